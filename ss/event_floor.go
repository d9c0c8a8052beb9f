package ss

import (
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// ControlMessage is a control message of the media plane, by its name in
// TS 24.380, such as "Acknowledge". A retransmission is not one.
func ControlMessage(name string) Event {
	return Event{name: name, path: floor.ProtocolOf(name), matches: func(m *Message) bool {
		return m.in.IsControl(name)
	}}
}

// The client's floor control messages.
var (
	FloorRequest              = ControlMessage(floor.Request).under("TS 24.380 6.2.4.3")
	FloorRelease              = ControlMessage(floor.Release).under("TS 24.380 6.2.4.5")
	FloorQueuePositionRequest = ControlMessage(floor.QueuePositionRequest).under("TS 24.380 6.2.4.9")
	FloorAck                  = ControlMessage(floor.Ack)
)

// Speech is the client's first RTP packet since it was last granted the floor.
// A packet that is not the negotiated payload is a finding.
func (c *Call) Speech() Event {
	return Event{name: "RTP", path: "RTP", matches: func(m *Message) bool {
		return m.in.Speech == history.TalkBurst && m.in.Session == c.call.Media && !m.Time().Before(c.call.Media.Granted())
	}}
}

var intrusion = Event{name: "speech without the floor", path: "RTP", matches: func(m *Message) bool { return m.in.Speech == history.Intrusion }}
