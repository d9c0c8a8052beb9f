package refclient

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	typePIDF    = "application/pidf+xml"
	typeFilter  = "application/simple-filter+xml"
	typeCommand = "application/vnd.3gpp.mcptt-affiliation-command+xml"
)

const (
	affiliateWrongGroup faultName = "affiliate-wrong-group"
	affiliateLatestOnly faultName = "affiliate-latest-only"
	leaveWithoutExpiry  faultName = "leave-without-expiry"
	alwaysOwnUser       faultName = "always-own-user"
	pidfOfOwnUser       faultName = "pidf-of-own-user"
	constantPublishID   faultName = "constant-p-id"
	keepLostGroups      faultName = "keep-lost-groups"
	ignoreStatus        faultName = "ignore-status"
	ignoreCommand       faultName = "ignore-command"
	swapCommandLists    faultName = "swap-command-lists"
)

// affiliationProcedure changes and reads affiliation status (TS 24.379 9.2.1).
func affiliationProcedure() procedure {
	return join(subscriptionProcedure(), procedure{
		actions: []action{
			{name: uppertester.Affiliate, run: func(d *device, p uppertester.Params) error { return d.changeAffiliation(p, true) }},
			{name: uppertester.Deaffiliate, run: func(d *device, p uppertester.Params) error { return d.changeAffiliation(p, false) }},
			{name: uppertester.AcceptCommand, run: (*device).acceptCommand},
		},
		handlers: []handler{{method: "MESSAGE", accepts: isCommand, serve: (*device).commandReceived}},
		faults: map[faultName]string{
			affiliateWrongGroup: "the PIDF names another group than the user chose (TS 24.379 9.2.1.2)",
			affiliateLatestOnly: "the PIDF has only the latest group, not all that are wanted (TS 24.379 9.2.1.2)",
			leaveWithoutExpiry:  "the PUBLISH that leaves the last group has Expires 4294967295 (TS 24.379 9.2.1.2)",
			alwaysOwnUser:       "a request about another user's affiliation names the client's own user (TS 24.379 9.2.1.2, 9.2.1.3)",
			pidfOfOwnUser:       "the PIDF for another user has the client's own user as its entity (TS 24.379 9.3.1)",
			constantPublishID:   "every PIDF has the same p-id (TS 24.379 9.2.1.2)",
			keepLostGroups:      "a group that a NOTIFY leaves out still counts as affiliated (TS 24.379 9.2.1.3)",
			ignoreStatus:        "the affiliation status in a NOTIFY is not read (TS 24.379 9.2.1.3)",
			ignoreCommand:       "an affiliation command that the user accepts leads to no PUBLISH (TS 24.379 9.2.1.5)",
			swapCommandLists:    "an affiliation command has the group in the wrong list (TS 24.379 9.2.1.4)",
		},
	})
}

type affiliation struct {
	users    map[string]*interest // by MCPTT ID
	commands []command            // that await the user's consent
}

// interest is what the client wants for one user, and what it has been told.
type interest struct {
	publication
	clientID   string
	wanted     []string
	affiliated []string
	known      bool // a NOTIFY has given affiliated
}

type command struct {
	Affiliate   []string `xml:"affiliate>group"`
	Deaffiliate []string `xml:"de-affiliate>group"`
}

func (d *device) interestOf(user string) *interest {
	if d.affiliation.users == nil {
		d.affiliation.users = map[string]*interest{}
	}
	in := d.affiliation.users[user]
	if in == nil {
		in = &interest{clientID: d.clientID}
		in.publication = publication{event: eventAffiliation, accept: typePIDF, state: func() []part {
			return []part{d.aboutUser(user), d.pidf(user, in)}
		}}
		d.affiliation.users[user] = in
	}
	return in
}

// aboutUser is the MCPTT-Info that says whose state a request is about.
func (d *device) aboutUser(user string) part {
	if d.has(alwaysOwnUser) {
		user = d.pixit.UserA
	}
	return info{wrappedURI("mcptt-request-uri", user)}.part()
}

func (d *device) changeAffiliation(params uppertester.Params, wanted bool) error {
	if err := d.needRegistration(); err != nil {
		return err
	}
	user, groups := cmp.Or(params.OtherUser, d.pixit.UserA), []string{cmp.Or(params.Target, d.pixit.GroupA)}
	change := command{Deaffiliate: groups}
	if wanted {
		change = command{Affiliate: groups}
	}
	if params.Negotiated {
		d.sendCommand(user, change)
	} else {
		d.applyCommand(user, change)
	}
	return nil
}

func (d *device) applyCommand(user string, change command) {
	in := d.interestOf(user)
	if d.has(affiliateLatestOnly) {
		in.wanted = nil
	}
	in.wanted = slices.DeleteFunc(slices.Clone(in.wanted), func(group string) bool {
		return slices.Contains(change.Affiliate, group) || slices.Contains(change.Deaffiliate, group)
	})
	in.wanted = append(in.wanted, change.Affiliate...)
	if len(in.wanted) > 0 || d.has(leaveWithoutExpiry) {
		d.publish(&in.publication)
	} else {
		d.unpublish(&in.publication, d.aboutUser(user))
	}
}

func (d *device) pidf(user string, in *interest) part {
	if d.has(pidfOfOwnUser) {
		user = d.pixit.UserA
	}
	id := token()
	if d.has(constantPublishID) {
		id = "1"
	}
	var groups strings.Builder
	for _, group := range in.wanted {
		fmt.Fprintf(&groups, `<mcptt:affiliation group="%s"/>`, escape(d.misdirect(affiliateWrongGroup, group)))
	}
	return xmlPart(typePIDF, fmt.Sprintf(`<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:mcptt="urn:3gpp:ns:mcpttPresInfo:1.0" entity="%s">
 <tuple id="%s"><status>%s</status></tuple>
 <mcptt:p-id>%s</mcptt:p-id>
</presence>`, escape(user), escape(in.clientID), groups.String(), id))
}

// ownTupleFilter limits notifications to this client (TS 24.379 9.3.2).
func (d *device) ownTupleFilter() part {
	return xmlPart(typeFilter, fmt.Sprintf(`<filter-set xmlns="urn:ietf:params:xml:ns:simple-filter">
 <ns-bindings><ns-binding prefix="pidf" urn="urn:ietf:params:xml:ns:pidf"/></ns-bindings>
 <filter id="own"><what><include>//pidf:presence/pidf:tuple[@id="%s"]</include></what></filter>
</filter-set>`, escape(d.clientID)))
}

// statusNotified takes the server's word for a user's groups.
func (d *device) statusNotified(user string, document []byte) {
	var presence struct {
		Tuples []struct {
			ID     string `xml:"id,attr"`
			Groups []struct {
				ID     string `xml:"group,attr"`
				Status string `xml:"status,attr"`
			} `xml:"status>affiliation"`
		} `xml:"tuple"`
	}
	if d.has(ignoreStatus) || xml.Unmarshal(document, &presence) != nil {
		return
	}
	in := d.interestOf(user)
	in.known = true
	if !d.has(keepLostGroups) {
		in.affiliated = nil
	}
	for _, tuple := range presence.Tuples {
		if user != d.pixit.UserA {
			in.clientID = tuple.ID
		}
		for _, group := range tuple.Groups {
			if group.Status == "affiliated" && tuple.ID == in.clientID {
				in.affiliated = append(in.affiliated, group.ID)
			}
		}
	}
	if !d.busy() { // otherwise a PUBLISH may have overtaken this state
		in.wanted = in.affiliated
	}
}

// showsStatus reports whether the user would see that status for a group.
func (d *device) showsStatus(params uppertester.Params, affiliated bool) bool {
	in := d.interestOf(cmp.Or(params.OtherUser, d.pixit.UserA))
	return in.known && slices.Contains(in.affiliated, cmp.Or(params.Target, d.pixit.GroupA)) == affiliated
}

// sendCommand asks another user to change affiliation (9.2.1.4).
func (d *device) sendCommand(user string, change command) {
	list := "de-affiliate"
	if (change.Affiliate != nil) != d.has(swapCommandLists) {
		list = "affiliate"
	}
	m, _ := d.serviceRequest("MESSAGE")
	m.add("Accept-Contact", acceptContact(icsiTag))
	m.setBody(d.aboutUser(user), xmlPart(typeCommand, fmt.Sprintf(
		`<command-list xmlns="urn:3gpp:ns:affiliationCommand:1.0"><%[1]s><group>%[2]s</group></%[1]s></command-list>`,
		list, escape(first(slices.Concat(change.Affiliate, change.Deaffiliate))))))
	d.request(m, func(response *message) {
		if !response.succeeded() {
			d.trouble = response.refusal("MESSAGE")
		}
	})
}

func isCommand(tx *serverTx) bool { return tx.request.part(typeCommand) != nil }

// commandReceived keeps a command until the user agrees to it (9.2.1.5).
func (d *device) commandReceived(tx *serverTx) {
	var received command
	if xml.Unmarshal(tx.request.part(typeCommand), &received) != nil {
		d.respond(tx, tx.response(400, "Bad Request"))
		return
	}
	d.respond(tx, tx.response(200, "OK"))
	if !d.has(ignoreCommand) {
		d.affiliation.commands = append(d.affiliation.commands, received)
	}
}

func (d *device) acceptCommand(uppertester.Params) error {
	if pending := d.affiliation.commands; len(pending) > 0 {
		d.affiliation.commands = pending[1:]
		d.applyCommand(d.pixit.UserA, pending[0])
	}
	return nil
}
