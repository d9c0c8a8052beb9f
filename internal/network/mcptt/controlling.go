package mcptt

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// This file is the controlling function, which holds a call together.

// InviteMember invites a user to a call (10.1.1.4.1.1), which may be an
// emergency call (6.3.3.1.7).
func InviteMember(c compose.Composer, i Invitation, user string) Relayed {
	values := compose.Values{}.Set("contact", i.Session).Set("session-expires", seconds(usualInterval)).Set("user", user)
	describeKind(i.Kind, c.PIXIT, values, i.Caller, callkind.Normal, i.Alert)
	switch i.Commencement {
	case callkind.ForcedAuto:
		values.Set("priv-answer-mode", "Auto")
	case callkind.Manual:
		values.Set("answer-mode", "Manual")
	default:
		values.Set("answer-mode", "Auto")
	}
	if i.Reliable {
		values.Set("require", "100rel")
	}
	if i.Reversed {
		values.Set("part-order", "reversed")
	}
	out := rendered(c, c.PIXIT.ServerURI, "send-invite", values)
	out.copyParts(i.Origin, SDPType)
	out.copyHeaders(i.Origin, "Privacy")
	emergency := i.Kind.Priority == callkind.Emergency
	if emergency {
		i.Alert.locate(&out)
	}
	if caller := i.Origin.Header("P-Asserted-Identity"); caller != "" {
		out.support("100rel")
		if out.add("Referred-By", caller); emergency {
			out.set("P-Asserted-Identity", caller)
		}
	}
	return out
}

// InvitePartner invites a group that a partner system owns (10.1.1.4.1.2).
func InvitePartner(c compose.Composer, i Invitation, group string) Relayed {
	out := InviteMember(c, i, group)
	out.URI = "sip:non-controlling@" + sipuri.HostOf(group)
	out.set("P-Asserted-Identity", "<"+c.PIXIT.ServerURI+">")
	return out
}

// describeKind adds the values of the mcptt-info, the location and the
// Resource-Priority, for a call whose priority was another before.
func describeKind(k callkind.Kind, p *settings.PIXIT, values compose.Values, caller string, before callkind.Priority, alert *Whereabouts) {
	values.Set("caller", caller).Set("session-type", string(k.Type)).Set("group", k.Group)
	if k.Broadcast {
		values.Set("broadcast", "true")
	}
	switch {
	case k.Priority == callkind.Emergency: // 6.3.3.1.7 step 6
		values.Set("priority", p.Priority.Emergency).Set("emergency", "true").Set("alert", "false")
		alert.describe(p, values)
	case k.Priority == callkind.ImminentPeril:
		values.Set("priority", p.Priority.ImminentPeril).Set("imminent-peril", "true")
	case before == callkind.Emergency:
		values.Set("priority", p.Priority.Normal).Set("emergency", "false")
	case before == callkind.ImminentPeril:
		values.Set("priority", p.Priority.Normal).Set("imminent-peril", "false")
	}
}

// Whereabouts is where a user who raised an alert is, and whom the user works for.
type Whereabouts struct {
	// For a user whom the simulator plays, these are as location-info writes them.
	Cell, Longitude, Latitude string
	// Organisation is by default ss_organisation.
	Organisation string
	// Report is the location body that a client sent, or nil.
	Report *Part
}

// AlertIn returns the emergency alert that a request raises, or nil.
func AlertIn(request Relayed, organisation string) *Whereabouts {
	if !request.Part(InfoType).Fields().Holds("alert-ind", "true") {
		return nil
	}
	return &Whereabouts{Organisation: organisation, Report: WithoutLocationOrders(request).Part(LocationType)}
}

// describe is 6.3.3.1.12 steps 1 to 3. It accepts nil, which is no alert.
func (w *Whereabouts) describe(p *settings.PIXIT, values compose.Values) {
	if w != nil {
		values.Set("alert", "true").Set("organisation", cmp.Or(w.Organisation, p.Services.Organisation)).
			Set("location", w.Cell+w.Longitude).Set("cell", w.Cell).Set("longitude", w.Longitude).Set("latitude", w.Latitude)
	}
}

// locate is 6.3.3.1.12 step 4. It accepts nil.
func (w *Whereabouts) locate(out *Relayed) {
	if w != nil && w.Report != nil {
		out.put(*w.Report)
	}
}

// Notice is a change in a group's emergency, or in a user's alert.
type Notice struct {
	// Caller is the MCPTT ID of the user who made the change.
	Caller, Group string
	// Emergency is the group's new state, or nil if it has not changed.
	Emergency *bool
	// Alert is one that is raised. Cancelled ends the caller's, or that of OriginatedBy.
	Alert        *Whereabouts
	Cancelled    bool
	OriginatedBy string
}

// NotifyMember makes the MESSAGE that tells a member of a change (6.3.3.1.11, 6.3.3.1.12).
func NotifyMember(c compose.Composer, n Notice, user string) Relayed {
	values := compose.Values{}.Set("user", user).Set("caller", n.Caller).Set("group", n.Group).Set("originated-by", n.OriginatedBy)
	if n.Emergency != nil {
		values.Set("emergency", strconv.FormatBool(*n.Emergency))
	}
	if n.Cancelled {
		values.Set("alert", "false")
	}
	n.Alert.describe(c.PIXIT, values)
	out := rendered(c, c.PIXIT.ServerURI, "send-alert", values)
	n.Alert.locate(&out)
	return out
}

// TextMessage makes the MESSAGE that shows a user a text (6.3.3.1.4).
func TextMessage(c compose.Composer, user, text string) Relayed {
	return rendered(c, c.PIXIT.ServerURI, "send-text", compose.Values{"user": {user}, "text": {text}})
}

// Alias returns an invited user's anonymous MCPTT ID: the one that it has, or a
// new one if its 183 or 200 asks for privacy, or else "" (10.1.1.4.1.1).
func Alias(cached string, response *field.Message) string {
	if cached == "" && response.Holds("Privacy", "id") {
		return "sip:anonymous-" + stack.NewToken() + "@anonymous.invalid"
	}
	return cached
}

// RefusedMembers returns the users to invite one by one, if a response says that
// a partner system will not (10.1.1.4.1.1). It returns no more than there is room for.
func RefusedMembers(response Relayed, room int) []string {
	_, text, _ := strings.Cut(response.Header("Warning"), `"`)
	if response.Status != 403 || !strings.HasPrefix(text, "128 ") || response.Header("P-Refused-URI-List") == "" {
		return nil
	}
	var users []string
	for _, user := range response.Part(ResourceListsType).Fields().Texts("list/entry/@uri") {
		if len(users) < room && !slices.ContainsFunc(users, func(listed string) bool { return sipuri.Equal(listed, user) }) {
			users = append(users, user)
		}
	}
	return users
}
