package switchboard

import (
	"cmp"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// leg is one client's part in a session.
type leg struct {
	session *session
	user    *user
	call    *mcptt.Call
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
	// urgency is the priority that this user has asked for, and changed when the leg's last did.
	urgency callkind.Priority
	changed time.Time
}

func (s *session) add(u *user, call *mcptt.Call) *leg {
	l := &leg{session: s, user: u, call: call}
	s.legs, s.board.legs[call.Media] = append(s.legs, l), l
	u.calls++
	call.Ended = func() {
		if l.ringing == nil || call.Invitation.Status == 0 { // or else answered is about to hear why
			l.leave()
		}
	}
	return l
}

// legOf returns the leg that a message belongs to, or nil.
func (b *Board) legOf(m *stack.Message) *leg {
	if call := b.Server.Call(m.Dialog); call != nil {
		return b.legs[call.Media]
	}
	return nil
}

func (l *leg) present() bool { return l != nil && l.session.board.legs[l.call.Media] == l }

func (l *leg) awaits(request *stack.Message) bool { return l != nil && l.invite == request }

// leave takes the leg out of its session.
func (l *leg) leave() {
	if !l.present() {
		return
	}
	s := l.session
	delete(s.board.legs, l.call.Media)
	s.legs = slices.DeleteFunc(s.legs, func(other *leg) bool { return other == l })
	l.ringing.Stop()
	l.call.Ended = nil
	l.user.calls--
	if l.invite != nil { // it has hung up early, or its registration has ended
		s.board.Server.Respond(l.invite, 487)
	}
	if l == s.caller && (l.invite != nil || s.kind.Broadcast) {
		s.end()
	}
	if s.review(); s.over {
		return
	}
	if l.party != nil {
		s.floor.Leave(l.party)
	}
	if l.joined {
		s.participantsChanged()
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
		l.session.board.Server.Refuse(invite, status, content)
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
	s := l.session
	if response == nil || response.Code() >= 300 {
		if response != nil && s.group == nil && slices.Contains([]stack.Status{480, 486, 488, 603}, response.Code()) {
			s.declined = response
		}
		l.leave()
		return
	}
	l.alias = mcptt.Alias(l.alias, response.Message)
	if response.Code().Success() {
		l.ringing.Stop()
		l.ringing = nil
		s.connect()
		l.join(nil)
	} else if response.Code() == 180 && s.group == nil && s.caller.invite != nil {
		s.board.Server.Ring(s.caller.invite)
	}
}

// acknowledged takes the client's word that it has the answer to its request,
// and so is ready to hear of the floor. It accepts nil.
func (l *leg) acknowledged() {
	if l == nil || l.invite != nil || l.ringing != nil {
		return
	}
	var asks *arbiter.Claim
	if l.call.Media.Implicit {
		l.call.Media.Implicit, asks = false, new(l.claim(l.user.Priority))
	}
	l.join(asks)
}

// join puts the client among the participants, if it is not there yet, and makes its request for the floor.
func (l *leg) join(asks *arbiter.Claim) {
	s := l.session
	if l.early = l == s.caller && !s.connected; l.early {
		l.asked = cmp.Or(asks, l.asked)
		return
	}
	switch {
	case l.party == nil && s.kind.FloorControl && l.call.Media.Floor.IsValid():
		l.party = &arbiter.Participant{
			ID: cmp.Or(l.alias, l.user.ID), Queueing: l.call.Media.Queueing(), ListenOnly: s.kind.Broadcast && l != s.caller, Tell: l.tell,
		}
		s.floor.Join(l.party, asks)
	case l.party != nil && asks != nil:
		s.floor.Request(l.party, *asks)
	}
	if !l.joined {
		l.joined = true
		s.participantsChanged()
	}
	if l.follow(); s.caller.early && s.caller.present() {
		s.caller.join(s.caller.asked)
	}
}

// follow tells the client of the call's priority, if it has another.
func (l *leg) follow() {
	s, pending := l.session, l.call.Invitation != nil && l.call.Invitation.Status == 0
	if l.joined && !pending && l.call.Kind.Priority != s.kind.Priority {
		l.changed = time.Now()
		l.call.ChangePriority(s.kind.Priority, s.changer.ID, s.alert)
	}
}

// Responded takes note of a client's response, which the network has dealt with.
func (b *Board) Responded(response *stack.Message) {
	if l := b.legOf(response); l != nil && response.Outgoing.Method == "INVITE" && response.Code().Success() {
		if !l.changed.IsZero() {
			l.changed = time.Now()
		}
		l.follow() // the priority may have changed again meanwhile
	}
}

// reinvited serves a re-INVITE, which may change the call's priority.
func (l *leg) reinvited(request *stack.Message) *mcptt.Refusal {
	s, b := l.session, l.session.board
	callID, ours, theirs := l.call.Identifiers()
	invite := mcptt.RelayReinvite(mcptt.Received(request.Message, l.user.subscriber.PublicID), b.pixit.ServerURI,
		mcptt.Session{Identity: s.identity, CallID: callID, FromTag: theirs, ToTag: ours})
	info, wanted := invite.Part(mcptt.InfoType).Fields(), s.kind
	wanted.Change(info)
	switch {
	case l.invite != nil:
		return &mcptt.Refusal{Status: 500, Path: "Method", Expected: "no INVITE while the first awaits its answer", Reference: "RFC 3261 14.1"}
	case wanted.Priority == callkind.ImminentPeril && s.kind.Priority == callkind.Emergency:
		return policy(403, "", "body/mcptt-info/imminentperil-ind", "no imminent peril while the call is an emergency")
	case b.Server.AnswerCall(request) == nil || info == nil:
		return nil
	}
	if l.changed = time.Now(); info.Holds("emergency-ind", "true") || info.Holds("imminentperil-ind", "true") {
		l.urgency = wanted.Priority
	}
	if info.Holds("emergency-ind", "false") && info.Holds("alert-ind", "false") {
		notice := mcptt.Notice{Caller: l.user.ID, Cancelled: true, OriginatedBy: info.Text("originated-by")}
		b.notify(s.group, notice, func(u *user) bool { return u != l.user })
	}
	s.change(l.user, wanted.Priority, l.user.alertIn(invite))
	return nil
}
