package mcptt

import (
	"cmp"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// leg is one client's part in a session.
type leg struct {
	session *session
	user    *user
	call    *Call
	// invite is a caller's INVITE until it is answered, and ringing limits a callee's wait.
	invite  *stack.Message
	ringing *stack.Timer
	// joined is true once the client is known to be in the call.
	joined bool
	party  *arbiter.Participant // nil without floor control
	alias  string
	// early marks a caller on a pre-established session, which is ready before
	// anybody has answered. Its request for the floor waits in asked.
	early bool
	asked *arbiter.Claim
	// urgency is the priority that this user has asked for.
	urgency callkind.Priority
	// answering is true while the network answers what no step of a case has taken.
	answering bool
}

func (ms *session) add(u *user, call *Call) *leg {
	call.leg = &leg{session: ms, user: u, call: call}
	ms.legs = append(ms.legs, call.leg)
	u.calls++
	return call.leg
}

// legOf returns the leg that a message belongs to, or nil.
func (s *Server) legOf(m *stack.Message) *leg {
	if call := s.Call(m.Dialog); call != nil {
		return call.leg
	}
	return nil
}

func (l *leg) present() bool { return l != nil && l.call != nil && l.call.leg == l }

func (l *leg) awaits(request *stack.Message) bool { return l != nil && l.invite == request }

// leave takes the leg out of its session.
func (l *leg) leave() {
	if !l.present() {
		return
	}
	ms := l.session
	ms.legs = slices.DeleteFunc(ms.legs, func(other *leg) bool { return other == l })
	l.ringing.Stop()
	l.call.leg = nil
	l.user.calls--
	if l.invite != nil { // it has hung up early, or its registration has ended
		ms.server.Respond(l.invite, 487)
	}
	if l == ms.caller && (l.invite != nil || ms.kind.Broadcast) {
		ms.end()
	}
	if ms.review(); ms.over {
		return
	}
	if l.party != nil {
		ms.floor.Leave(l.party)
	}
	if l.joined {
		ms.tellSubscribers()
	}
}

// release puts the client out of a call that has ended.
func (l *leg) release() {
	switch invite := l.invite; {
	case invite != nil:
		l.invite = nil
		status, content := stack.Status(480), stack.Content{}
		if declined := l.session.declined; declined != nil {
			if status = declined.Code(); declined.Has("Warning") {
				content = stack.With(content, "Warning", stack.Verbatim(declined.Message, declined.First("Warning")))
			}
		}
		l.session.server.Refuse(invite, status, content)
	case l.call.PreEstablished():
		_ = l.call.Disconnect() // a client that cannot be reached finds out by itself
	default:
		l.call.Release(nil)
	}
	l.leave()
}

// answered takes a response to the INVITE that calls the client, or nil for none (TS 24.379 10.1.1.4.1.1).
func (l *leg) answered(response *stack.Message) {
	if !l.present() {
		return
	}
	ms := l.session
	if response == nil || response.Code() >= 300 {
		if response != nil && ms.group == nil && slices.Contains([]stack.Status{480, 486, 488, 603}, response.Code()) {
			ms.declined = response
		}
		l.leave()
		return
	}
	l.alias = Alias(l.alias, response.Message)
	if response.Code().Success() {
		l.ringing.Stop()
		l.ringing = nil
		ms.connect()
		l.join(nil)
	} else if response.Code() == 180 && ms.group == nil && ms.caller.invite != nil {
		ms.server.Ring(ms.caller.invite)
	}
}

// acknowledged takes the client's word that it has the answer to its request,
// and so is ready to hear of the floor. It accepts nil.
func (l *leg) acknowledged() {
	if l == nil || l.invite != nil || l.ringing != nil {
		return
	}
	var asks *arbiter.Claim
	if l.call.asksForFloor {
		l.call.asksForFloor, asks = false, new(l.claim(l.user.Priority))
	}
	l.join(asks)
}

// join puts the client among the participants, if it is not there yet, and makes its request for the floor.
func (l *leg) join(asks *arbiter.Claim) {
	ms := l.session
	if l.early = l == ms.caller && !ms.connected; l.early {
		l.asked = cmp.Or(asks, l.asked)
		return
	}
	switch {
	case l.party == nil && ms.kind.FloorControl && l.call.Media.Floor.IsValid():
		l.party = &arbiter.Participant{
			ID: cmp.Or(l.alias, l.user.ID), Queueing: l.call.Media.Queueing(), ListenOnly: ms.kind.Broadcast && l != ms.caller, Tell: l.tell,
		}
		ms.floor.Join(l.party, asks)
	case l.party != nil && asks != nil:
		ms.floor.Request(l.party, *asks)
	}
	if !l.joined {
		l.joined = true
		ms.tellSubscribers()
	}
	if l.follow(); ms.caller.early && ms.caller.present() {
		ms.caller.join(ms.caller.asked)
	}
}

// follow tells the client of the call's priority, if it has another.
func (l *leg) follow() {
	ms, pending := l.session, l.call.Invitation != nil && l.call.Invitation.Status == 0
	if l.joined && !pending && l.call.Kind.Priority != ms.kind.Priority {
		l.call.ChangePriority(ms.kind.Priority, ms.changer.ID, ms.alert)
	}
}

// Responded takes note of a client's response, which the network has dealt with.
func (s *Server) Responded(response *stack.Message) {
	if l := s.legOf(response); l != nil && response.Outgoing.Method == "INVITE" && response.Code().Success() {
		if l.session.server.alone { // the case has invited the client, and no leg waits for the answer
			l.join(nil)
		}
		l.follow() // the priority may have changed again meanwhile
	}
}

// reinvited serves a re-INVITE, which may change the call's priority.
func (s *Server) reinvited(request *stack.Message, _ *user) *Refusal {
	l := s.legOf(request)
	if l == nil {
		return nil
	}
	ms := l.session
	callID, ours, theirs := l.call.Identifiers()
	invite := RelayReinvite(Received(request.Message, l.user.subscriber.PublicID), s.pixit.ServerURI,
		Session{Identity: ms.identity, CallID: callID, FromTag: theirs, ToTag: ours})
	info, wanted := invite.Part(InfoType).Fields(), classify.Changed(ms.kind, request.Message)
	switch {
	case l.invite != nil:
		return &Refusal{Status: 500, Path: "Method", Expected: "no INVITE while the first awaits its answer", Reference: "RFC 3261 14.1"}
	case wanted.Priority == callkind.ImminentPeril && ms.kind.Priority == callkind.Emergency:
		return policy(403, "", "body/mcptt-info/imminentperil-ind", "no imminent peril while the call is an emergency")
	case s.AnswerCall(request) == nil || info == nil:
		return nil
	}
	if info.Holds("emergency-ind", "true") || info.Holds("imminentperil-ind", "true") {
		l.urgency = wanted.Priority
	}
	if info.Holds("emergency-ind", "false") && info.Holds("alert-ind", "false") {
		notice := Notice{Caller: l.user.ID, Cancelled: true, OriginatedBy: info.Text("originated-by")}
		s.notifyMembers(ms.group, notice, func(u *user) bool { return u != l.user })
	}
	ms.change(l.user, wanted.Priority, l.user.alertIn(invite))
	return nil
}
