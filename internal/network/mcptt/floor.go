package mcptt

import (
	"net/netip"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// ClientOf returns the client of a media session, and the host from which it signals. Once the call has ended it is nil.
func (s *Server) ClientOf(session *media.Session) (*ims.Subscriber, netip.Addr) {
	if call := s.byMedia[session]; call != nil {
		return call.Client.Subscriber, call.Peer.Flow().Remote.Addr()
	}
	return nil, netip.Addr{}
}

// Speak passes a packet of speech on to the listeners, if its sender may talk.
func (s *Server) Speak(session *media.Session, data []byte) {
	if call := s.byMedia[session]; call != nil && call.leg != nil && !s.media.Scripted {
		call.leg.speak(data)
	}
}

// Arbitrate answers a client's control message. While a case plays the floor
// control server, the arbiter goes on from what the case has told the client.
func (s *Server) Arbitrate(m *media.Message) {
	call := s.byMedia[m.Session]
	if call == nil || call.leg == nil {
		return
	}
	l := call.leg
	if !s.media.Scripted {
		l.control(m)
		m.Session.Settle()
		return
	}
	if l.join(nil); l.party != nil {
		switch taken, queued := m.Session.Told(); {
		case m.Session.Permitted():
			l.session.floor.Resume(l.party)
		case queued:
			l.session.floor.Resume(l.session.listener, l.party)
		case taken:
			l.session.floor.Resume(l.session.listener)
		default:
			l.session.floor.Resume(nil)
		}
	}
	l.answering = !m.Has(floor.MCPC)
	l.control(m)
	l.answering = false
}

// afterOnFloor runs the arbiter's timers, except while a case plays its part.
func (s *Server) afterOnFloor(delay time.Duration, task func()) (stop func()) {
	return s.stack.After(delay, func() {
		if !s.media.Scripted {
			task()
		}
	}).Stop
}

// speak relays a packet from the user who has the floor, or from either party to a call that has none.
func (l *leg) speak(data []byte) {
	ms, packet := l.session, l.call.Media.ReadSpeech(data)
	if packet == nil || l.invite != nil || l.ringing != nil || ms.kind.FloorControl && !ms.floor.Hear(l.party) {
		return
	}
	for _, listener := range ms.legs {
		if listener != l && listener.joined {
			listener.call.Media.Relay(l.call.Media, packet, data)
		}
	}
}

func (l *leg) control(m *media.Message) {
	name, arbitrated := floor.Name(m.Message), &l.session.floor
	switch {
	case name == floor.Acknowledge && m.Holds("MCPC/Reason-Code", "0"):
		l.acknowledged()
	case name == floor.Acknowledge:
		l.release()
	case l.invite != nil || l.ringing != nil: // it will ask again
	case name == floor.Request:
		priority := l.user.Priority
		if asked, err := strconv.ParseUint(m.Text("MCPT/Floor-Priority"), 10, 8); err == nil {
			priority = min(priority, uint8(asked))
		}
		l.call.asksForFloor = false
		l.join(new(l.claim(priority)))
	case name == floor.Release && l.early:
		l.asked = nil
	case name == floor.Release && l.party != nil:
		arbitrated.Release(l.party)
	case name == floor.QueuePositionRequest && l.party != nil:
		arbitrated.Position(l.party)
	}
}

func (l *leg) claim(priority uint8) arbiter.Claim {
	claim := arbiter.Claim{Priority: priority}
	switch {
	case l.urgency == callkind.Emergency:
		claim.Class = arbiter.Emergency
	case l.urgency == callkind.ImminentPeril:
		claim.Class = arbiter.ImminentPeril
	case l.user.Preempts:
		claim.Class = arbiter.Preemptive
	}
	return claim
}

// tell sends the client one of the arbiter's messages.
func (l *leg) tell(m arbiter.Message) {
	scripted := l.session.server.media.Scripted
	if scripted && !l.answering {
		return
	}
	values, template := compose.Values{}, "send-floor-idle"
	switch m.Name {
	case floor.Granted:
		template = "send-floor-granted"
		values.Set("priority", strconv.Itoa(int(m.Priority))).Set("duration", strconv.Itoa(min(int(l.session.floor.LongestTalk.Seconds()), 0xffff)))
		l.session.server.say("%s has the floor", l.user.Name)
	case floor.Taken:
		template = "send-floor-taken"
		if values.Set("granted-party", m.Talker); l.party.ListenOnly {
			values.Set("may-request", "0")
		}
	case floor.Deny:
		template = "send-floor-deny"
	case floor.Revoke:
		template = "send-floor-revoke"
	case floor.QueuePositionInfo:
		template = "send-floor-queue-position-info"
		values.Set("position", strconv.Itoa(m.Position)).Set("priority", strconv.Itoa(int(m.Priority)))
	}
	_ = l.call.Media.Send(template, values.Set("cause", strconv.Itoa(int(m.Cause)))) // a client that cannot be reached misses it
	if !scripted {                                                                   // a case says itself when the user has asked anew
		l.call.Media.Settle()
	}
}
