package switchboard

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// message serves a MESSAGE that is for other users. The server's ordinary answer
// follows, and relays an alert.
func (b *Board) message(request *stack.Message, u *user) *mcptt.Refusal {
	info := request.First("body/mcptt-info")
	target, command, text := info.Text("mcptt-request-uri"), request.First("body/affiliation-command"), request.First("body/text")
	switch {
	case info.Has("alert-ind") || info.Holds("emergency-ind", "false"):
		return b.alert(request, u)
	case text != nil && b.groups.find(target) != nil:
		g, refusal := b.groupFor(u, target, mcptt.RequestURIPath)
		if refusal != nil {
			return refusal
		}
		for _, member := range g.members {
			if member != u && member.affiliated(g) {
				b.Server.Deliver(member.client, mcptt.TextMessage(b.Composer, member.ID, string(request.Bytes(text))))
			}
		}
		return nil
	case text == nil && command == nil: // a report, which is for the network
		return nil
	}
	switch addressee := b.users.find(target); {
	case addressee == nil:
		return policy(404, "", mcptt.RequestURIPath, "a user in ss_users")
	case addressee.played():
	case addressee.client == nil:
		return policy(480, "", mcptt.RequestURIPath, "a user who is registered or simulated")
	case command != nil:
		values := compose.Values{"affiliate": command.Texts("affiliate/group"), "de-affiliate": command.Texts("de-affiliate/group")}
		b.Server.Send(addressee.client, "MESSAGE", "send-affiliation-command", values.Set("caller", u.ID), nil)
	default:
		b.Server.Deliver(addressee.client, mcptt.TextMessage(b.Composer, addressee.ID, string(request.Bytes(text))))
	}
	return nil
}

// alert admits an alert or its cancellation, which may end the group's emergency too (TS 24.379 12.1.3).
func (b *Board) alert(request *stack.Message, u *user) *mcptt.Refusal {
	info := request.First("body/mcptt-info")
	g, refusal := b.groupFor(u, info.Text("mcptt-request-uri"), mcptt.RequestURIPath)
	switch raised := info.Holds("alert-ind", "true"); {
	case refusal != nil:
		return refusal
	case raised && !u.Alerts:
		return policy(403, "100 function not allowed due to user authorisation", "body/mcptt-info/alert-ind", "no alert from a user with alerts: false")
	case raised:
		b.affiliate(u, g)
		b.say("%s raises an emergency alert to %s", u.Name, g.Name)
	case info.Holds("emergency-ind", "false") && g.session != nil && g.session.kind.Priority == callkind.Emergency:
		g.session.change(u, callkind.Normal, nil)
	}
	return nil
}

// notify sends a notice to some of a group's affiliated members. A private call has no group.
func (b *Board) notify(g *group, notice mcptt.Notice, wanted func(*user) bool) {
	if g == nil {
		return
	}
	notice.Group = g.ID
	for _, u := range g.members {
		if u.affiliated(g) && wanted(u) {
			b.Server.Deliver(u.client, mcptt.NotifyMember(b.Composer, notice, u.ID))
		}
	}
}
