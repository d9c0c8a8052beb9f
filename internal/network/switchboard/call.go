package switchboard

import (
	"cmp"
	"math"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// mostCalls bounds what one user can make the network hold.
const mostCalls = 1000

const calleePath = "body/resource-lists/list/entry/@uri"

// order is a request for a call, as the controlling function has read it.
type order struct {
	mcptt.Invitation
	caller *user
	// One of these is called.
	group  *group
	callee *user
}

// call serves an INVITE that starts a call, or joins one.
func (b *Board) call(request *stack.Message, u *user) *mcptt.Refusal {
	invite := mcptt.RelayInvite(mcptt.Received(request.Message, u.subscriber.PublicID), b.pixit.ServerURI)
	o := b.read(invite, u)
	o.Kind.FloorControl = request.Has("body/sdp/application") || !request.Has("body/sdp")
	target, path := o.Kind.Group, mcptt.RequestURIPath
	if o.Kind.Type == callkind.Private {
		target, path = request.Text(calleePath), calleePath
	}
	if refusal := b.accept(&o, target, path); refusal != nil {
		return refusal
	}
	s := b.sessionFor(o)
	if call := b.Server.Admit(request, s.identity); call != nil {
		l := s.add(u, call)
		l.invite = request
		s.enter(l, o)
	}
	s.review()
	return nil
}

// refer serves a REFER, which starts a call on a pre-established session or leaves one.
func (b *Board) refer(request *stack.Message, u *user) *mcptt.Refusal {
	carrier := b.Server.SessionFor(request)
	if carrier == nil || !request.Has("referred") {
		return nil
	}
	var o order
	leaves := mcptt.Leaves(request.Message)
	if !leaves {
		invite, target := mcptt.InviteForRefer(mcptt.Received(request.Message, u.subscriber.PublicID), b.pixit.ServerURI)
		o = b.read(invite, u)
		if refusal := b.accept(&o, target, "referred"); refusal != nil {
			return refusal
		}
	}
	if before := b.legs[carrier.Media]; before != nil {
		before.leave()
	}
	if b.Server.Refer(request) != nil && !leaves {
		o.Kind.FloorControl = carrier.Kind.FloorControl
		s := b.sessionFor(o)
		s.enter(s.add(u, carrier), o)
		s.review()
	}
	return nil
}

func (b *Board) read(invite mcptt.Relayed, u *user) order {
	o, info := order{caller: u}, invite.Part(mcptt.InfoType).Fields()
	o.Origin, o.Caller, o.Alert = invite, u.ID, u.alertIn(invite)
	o.Kind.Start(info)
	o.Kind.Change(info)
	if o.Kind.Type == "" { // the template has said so
		if o.Kind.Type = callkind.Prearranged; invite.Part(mcptt.ResourceListsType) != nil {
			o.Kind.Type, o.Kind.Group = callkind.Private, ""
		}
	}
	asks := func(header, mode string) bool { return strings.HasPrefix(strings.ToLower(invite.Header(header)), mode) }
	switch {
	case asks("Priv-Answer-Mode", "auto"):
		o.Commencement = callkind.ForcedAuto
	case asks("Answer-Mode", "manual"):
		o.Commencement = callkind.Manual
	}
	return o
}

// alertIn returns the alert in a request, if the user may raise one (TS 24.379 6.3.3.1.7 step 6c).
func (u *user) alertIn(request mcptt.Relayed) *mcptt.Whereabouts {
	if !u.Alerts {
		return nil
	}
	return mcptt.AlertIn(request, u.subscriber.PIXIT.Services.Organisation)
}

// accept finds whom an order calls, or says why it may not (TS 24.379 10.1.1.4.2, 11.1.1.4.2).
func (b *Board) accept(o *order, target, path string) (refusal *mcptt.Refusal) {
	const typePath = "body/mcptt-info/session-type"
	switch kind := o.Kind.Type; {
	case o.caller.calls >= mostCalls:
		return policy(486, "103 maximum simultaneous MCPTT group calls reached", "From", "a user who has ended its earlier calls")
	case kind == callkind.Private:
		if o.callee = b.users.find(target); o.callee == nil {
			return policy(404, "145 unable to determine called party", path, "a user in ss_users")
		}
		if o.callee.client == nil && !o.callee.Simulated {
			return policy(480, "", path, "a user who is registered or simulated")
		}
		return nil
	case kind != callkind.Prearranged && kind != callkind.Chat:
		return policy(501, "", typePath, "prearranged, chat or private, which are the calls that serve connects")
	}
	if o.group, refusal = b.groupFor(o.caller, target, path); refusal != nil {
		return refusal
	}
	g, actual := o.group, callkind.Type(o.group.Type)
	if o.Kind.Group = g.ID; g.session != nil {
		actual = g.session.kind.Type
	}
	switch {
	case actual == callkind.Prearranged && o.Kind.Type != actual:
		return policy(404, "117 the group identity indicated in the request is a prearranged group", typePath, string(actual))
	case actual == callkind.Chat && o.Kind.Type != actual:
		return policy(404, "118 the group identity indicated in the request is a chat group", typePath, string(actual))
	case g.session != nil && g.session.room() <= 0:
		return policy(486, "122 too many participants", path, "a group whose call is below its limit")
	case o.Kind.Type == callkind.Chat || o.Kind.Priority != callkind.Normal:
		b.affiliate(o.caller, g)
	case !o.caller.affiliated(g):
		return policy(403, "120 user is not affiliated to this group", path, "a group to which the user has affiliated")
	}
	return nil
}

// enter brings a caller into the session, and invites the others if it is the first.
func (s *session) enter(l *leg, o order) {
	l.urgency = o.Kind.Priority
	if s.caller != nil {
		s.board.say("%s joins the call of %s", l.user.Name, s.name)
		s.connect()
		if o.Kind.Priority == callkind.Emergency || o.Kind.Priority == callkind.ImminentPeril && s.kind.Priority == callkind.Normal {
			s.change(l.user, o.Kind.Priority, o.Alert)
		}
		return
	}
	s.caller, o.Session, o.Media = l, s.identity, l.call.Media
	s.board.say("%s calls %s (%s, %s)", l.user.Name, s.name, string(o.Kind.Type), string(o.Kind.Priority))
	if o.callee != nil {
		s.invite(o.callee, o, mcptt.InviteMember)
	} else {
		s.inviteGroup(o)
	}
	if len(s.played) > 0 || s.kind.Type == callkind.Chat {
		s.connect()
	} else if l.invite != nil {
		s.board.Server.Respond(l.invite, 100)
	}
}

// inviteGroup invites the affiliated members, which for a chat group takes an
// emergency, and then the groups of partner systems.
func (s *session) inviteGroup(o order) {
	b, summons := s.board, o.Kind.Type != callkind.Chat || o.Kind.Priority != callkind.Normal
	reachable := func(u *user, g *group) bool { return !s.has(u) && (u.played() || summons && u.affiliated(g)) }
	for _, u := range s.group.members {
		if reachable(u, s.group) && s.room() > 0 {
			s.invite(u, o, mcptt.InviteMember)
		}
	}
	for _, id := range s.group.Includes {
		partner := b.groups.find(id)
		var members []string
		for _, u := range partner.members {
			if reachable(u, partner) {
				members = append(members, u.ID)
			}
		}
		s.invitePartner(partner, members, o)
	}
	if o.Kind.Priority == callkind.Emergency {
		s.tellOutsiders()
	}
}

// room returns how many more participants the call may have.
func (s *session) room() int {
	return cmp.Or(s.group.Limit, math.MaxInt) - len(s.legs) - len(s.played)
}

// invitePartner has a partner system invite its group's members, or name them.
func (s *session) invitePartner(partner *group, members []string, o order) {
	b := s.board
	invite, inviter := mcptt.InvitePartner(b.Composer, o.Invitation, partner.ID), mcptt.InviteMember
	if partner.Partner == settings.PartnerLists {
		members = mcptt.RefusedMembers(mcptt.RefuseWithMembers(b.Composer, invite, members), s.room())
	} else {
		inviter = func(c compose.Composer, _ mcptt.Invitation, user string) mcptt.Relayed {
			return mcptt.InviteAsNonControlling(c, invite, user)
		}
	}
	for _, id := range members {
		if u := b.users.find(id); u != nil {
			s.invite(u, o, inviter)
		}
	}
}

// invite calls a user, with the INVITE that one of the functions makes.
func (s *session) invite(u *user, o order, inviter func(compose.Composer, mcptt.Invitation, string) mcptt.Relayed) {
	b := s.board
	if u.played() {
		s.played = append(s.played, u)
		s.floor.Join(&arbiter.Participant{ID: u.ID, Tell: func(arbiter.Message) {}}, nil)
		return
	}
	if o.Commencement != callkind.ForcedAuto && u.client.AnswerMode == "manual" {
		o.Commencement = callkind.Manual
	}
	if invite := s.caller.invite; invite != nil { // the offer follows the caller's, which has had no answer yet
		o.Media.Learn(invite.First("body/sdp"))
	}
	var l *leg
	call := b.Server.PassOn(u.client, o.Invitation, inviter(b.Composer, o.Invitation, u.ID), func(response *stack.Message) { l.answered(response) })
	if call != nil {
		l = s.add(u, call)
		l.ringing = b.Stack.After(b.pixit.Serve.RingTime, func() { call.Release(nil) })
	}
}
