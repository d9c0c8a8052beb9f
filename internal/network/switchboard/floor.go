package switchboard

import (
	"net/netip"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Heard is a client's message on the media plane, with what judging it needs.
type Heard struct {
	*media.Message
	Sender *ims.Subscriber
	Values map[string][]string
}

// ReceiveMedia serves a packet from a media port: it passes speech on to the
// listeners, and floor control to the call's arbiter. One that is not from the
// port's own client is dropped.
func (b *Board) ReceiveMedia(packet transport.Packet) []Heard {
	session, speech := b.Media.SessionAt(packet)
	l := b.legs[session]
	if l == nil { // a call's late packets, or a pre-established session between calls
		if session != nil && session.FromClient(packet, netip.Addr{}) {
			b.Media.Receive(packet)
		}
		return nil
	}
	if !session.FromClient(packet, l.call.Peer.Flow().Remote.Addr()) {
		return nil
	}
	if speech {
		l.speak(packet.Data)
	}
	var heard []Heard
	for _, m := range b.Media.Receive(packet) {
		if m.Kind == media.Retransmission || speech && !l.session.kind.FloorControl {
			continue
		}
		values := session.Values()
		if pending := l.call.Invitation; time.Since(l.changed) < b.pixit.Floor.InFlight || pending != nil && pending.Status == 0 {
			delete(values, "floor-kind") // the message may have crossed a change of priority
		}
		if heard = append(heard, Heard{m, l.user.subscriber, values}); !speech {
			l.control(m)
		}
	}
	return heard
}

// speak relays a packet from the user who has the floor, or from either party to a call that has none.
func (l *leg) speak(data []byte) {
	s, packet := l.session, l.call.Media.ReadSpeech(data)
	if packet == nil || l.invite != nil || l.ringing != nil || s.kind.FloorControl && !s.floor.Hear(l.party) {
		return
	}
	for _, listener := range s.legs {
		if listener != l && listener.joined {
			listener.call.Media.Relay(l.call.Media, packet, data)
		}
	}
}

func (l *leg) control(m *media.Message) {
	name, arbitrated := floor.Name(m.Message), &l.session.floor
	switch {
	case m.Holds("MCPC", "Acknowledge") && m.Holds("MCPC/Reason-Code", "0"):
		l.acknowledged()
	case m.Holds("MCPC", "Acknowledge"):
		l.release()
	case l.invite != nil || l.ringing != nil: // it will ask again
	case name == floor.Request:
		priority := l.user.Priority
		if asked, err := strconv.ParseUint(m.Text("MCPT/Floor-Priority"), 10, 8); err == nil {
			priority = min(priority, uint8(asked))
		}
		l.call.Media.Implicit = false
		l.join(new(l.claim(priority)))
	case name == floor.Release && l.early:
		l.asked = nil
	case name == floor.Release && l.party != nil:
		arbitrated.Release(l.party)
	case name == floor.QueuePositionRequest && l.party != nil:
		arbitrated.Position(l.party)
	}
	l.call.Media.Settle()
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
	values, template := compose.Values{}, "send-floor-idle"
	switch m.Name {
	case floor.Granted:
		template = "send-floor-granted"
		values.Set("priority", strconv.Itoa(int(m.Priority))).Set("duration", strconv.Itoa(min(int(l.session.floor.LongestTalk.Seconds()), 0xffff)))
		l.session.board.say("%s has the floor", l.user.Name)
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
	l.call.Media.Settle()
}
