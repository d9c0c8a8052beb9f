package mcptt

import (
	"cmp"
	"math"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// mostCalls bounds what one user can make the network hold.
const mostCalls = 1000

// order is a request for a call, as the controlling function has read it.
type order struct {
	Invitation
	caller *user
	// One of these is called.
	group  *group
	callee *user
}

// connect serves an INVITE that starts a call, or joins one.
func (s *Server) connect(request *stack.Message, u *user) *Refusal {
	invite := RelayInvite(Received(request.Message, u.subscriber.PublicID), s.pixit.ServerURI)
	o := u.order(request, invite)
	if refusal := s.screenOrder(&o, request); refusal != nil {
		return refusal
	}
	ms := s.sessionFor(o)
	if call := s.Admit(request, ms.identity); call != nil {
		l := ms.add(u, call)
		l.invite = request
		ms.enter(l, o)
	}
	ms.review()
	return nil
}

// connectReferred serves a REFER that starts a call on a pre-established session.
func (s *Server) connectReferred(request *stack.Message, u *user) *Refusal {
	carrier := s.SessionFor(request)
	if carrier == nil || !request.Has("referred") {
		return nil
	}
	invite, _ := InviteForRefer(Received(request.Message, u.subscriber.PublicID), s.pixit.ServerURI)
	o := u.order(request, invite)
	if refusal := s.screenOrder(&o, request); refusal != nil {
		return refusal
	}
	if s.refer(request) != nil {
		ms := s.sessionFor(o)
		ms.enter(ms.add(u, carrier), o)
		ms.review()
	}
	return nil
}

// order reads a client's INVITE or REFER, for which the participating function has made invite.
func (u *user) order(request *stack.Message, invite Relayed) order {
	return order{caller: u, Invitation: Invitation{
		Kind: classify.CallOf(request.Message), Commencement: classify.Commencement(request.Message),
		Origin: invite, Caller: u.ID, Alert: u.alertIn(invite),
	}}
}

// alertIn returns the alert in a request, if the user may raise one (TS 24.379 6.3.3.1.7 step 6c).
func (u *user) alertIn(request Relayed) *Whereabouts {
	if !u.Alerts {
		return nil
	}
	return AlertIn(request, u.subscriber.PIXIT.Services.Organisation)
}

// screenOrder finds whom an order calls, or says why it may not (TS 24.379 10.1.1.4.2, 11.1.1.4.2).
func (s *Server) screenOrder(o *order, request *stack.Message) (refusal *Refusal) {
	target, path := classify.Target(request.Message)
	const typePath = classify.SessionType
	switch kind := o.Kind.Type; {
	case o.caller.calls >= mostCalls:
		return policy(486, "103 maximum simultaneous MCPTT group calls reached", "From", "a user who has ended its earlier calls")
	case kind == callkind.Private:
		if o.callee = s.users.find(target); o.callee == nil {
			return policy(404, "145 unable to determine called party", path, "a user in ss_users")
		}
		if o.callee.client == nil && !o.callee.Simulated {
			return policy(480, "", path, "a user who is registered or simulated")
		}
		return nil
	case kind != callkind.Prearranged && kind != callkind.Chat:
		return policy(501, "", typePath, "prearranged, chat or private, which are the calls that serve connects")
	}
	if o.group, refusal = s.groupFor(o.caller, target, path); refusal != nil {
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
		s.affiliate(o.caller, g)
	case !o.caller.affiliated(g) && !s.impliesAffiliation(o.caller):
		return policy(403, "120 user is not affiliated to this group", path, "a group to which the user has affiliated")
	}
	return nil
}

// impliesAffiliation stands in, in a test run, for the implicit affiliation that
// serve makes at registration. It holds until the user's groups are first set.
func (s *Server) impliesAffiliation(u *user) bool {
	return s.alone && u.client != nil && u.client.affiliatedUntil.IsZero()
}

// enter brings a caller into the session, and invites the others if it is the first.
func (ms *session) enter(l *leg, o order) {
	l.urgency = o.Kind.Priority
	if ms.caller != nil {
		ms.server.say("%s joins the call of %s", l.user.Name, ms.name)
		ms.connect()
		if o.Kind.Priority == callkind.Emergency || o.Kind.Priority == callkind.ImminentPeril && ms.kind.Priority == callkind.Normal {
			ms.change(l.user, o.Kind.Priority, o.Alert)
		}
		return
	}
	ms.caller, o.Session, o.Media = l, ms.identity, l.call.Media
	ms.server.say("%s calls %s (%s, %s)", l.user.Name, ms.name, string(o.Kind.Type), string(o.Kind.Priority))
	if o.callee != nil {
		ms.invite(o.callee, o, InviteMember)
	} else {
		ms.inviteGroup(o)
	}
	if len(ms.played) > 0 || ms.kind.Type == callkind.Chat {
		ms.connect()
	} else if l.invite != nil {
		ms.server.Respond(l.invite, 100)
	}
}

// inviteGroup invites the affiliated members, which for a chat group takes an
// emergency, and then the groups of partner systems.
func (ms *session) inviteGroup(o order) {
	s, summons := ms.server, o.Kind.Type != callkind.Chat || o.Kind.Priority != callkind.Normal
	reachable := func(u *user, g *group) bool { return !ms.has(u) && (u.played() || summons && u.affiliated(g)) }
	for _, u := range ms.group.members {
		if reachable(u, ms.group) && ms.room() > 0 {
			ms.invite(u, o, InviteMember)
		}
	}
	for _, id := range ms.group.Includes {
		partner := s.groups.find(id)
		var members []string
		for _, u := range partner.members {
			if reachable(u, partner) {
				members = append(members, u.ID)
			}
		}
		ms.invitePartner(partner, members, o)
	}
	if o.Kind.Priority == callkind.Emergency {
		ms.tellOutsiders()
	}
}

// room returns how many more participants the call may have.
func (ms *session) room() int {
	return cmp.Or(ms.group.Limit, math.MaxInt) - len(ms.legs) - len(ms.played)
}

// invitePartner has a partner system invite its group's members, or name them.
func (ms *session) invitePartner(partner *group, members []string, o order) {
	s := ms.server
	invite, inviter := InvitePartner(s.composer, o.Invitation, partner.ID), InviteMember
	if partner.Partner == settings.PartnerLists {
		members = RefusedMembers(RefuseWithMembers(s.composer, invite, members), ms.room())
	} else {
		inviter = func(c compose.Composer, _ Invitation, user string) Relayed {
			return InviteAsNonControlling(c, invite, user)
		}
	}
	for _, id := range members {
		if u := s.users.find(id); u != nil {
			ms.invite(u, o, inviter)
		}
	}
}

// invite calls a user, with the INVITE that one of the functions makes.
func (ms *session) invite(u *user, o order, inviter func(compose.Composer, Invitation, string) Relayed) {
	s := ms.server
	if u.played() {
		ms.play(u)
		return
	}
	if o.Commencement != callkind.ForcedAuto && u.client.AnswerMode == "manual" {
		o.Commencement = callkind.Manual
	}
	if invite := ms.caller.invite; invite != nil { // the offer follows the caller's, which has had no answer yet
		o.Media.Learn(invite.First("body/sdp"))
	}
	var l *leg
	call := s.PassOn(u.client, o.Invitation, inviter(s.composer, o.Invitation, u.ID), func(response *stack.Message) { l.answered(response) })
	if call != nil {
		l = ms.add(u, call)
		l.ringing = s.stack.After(s.pixit.Serve.RingTime, func() { call.Release(nil) })
	}
}
