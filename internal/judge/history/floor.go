package history

import (
	"slices"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// floorState is the floor control of one call, and the call control of a pre-established session.
type floorState struct {
	stream
	queueing [Network + 1]bool
	// seen is true once a control message has been read, and protected once one could not be.
	seen, protected bool
	// toAcknowledge holds the subtypes of the network's messages that want a Floor Ack.
	toAcknowledge []string
	// The Floor Ack and the Acknowledge that the client owes, or nil.
	ack, acknowledge *debt
}

// control takes in the control messages of a datagram, from either side.
func (h *History) control(m *Message, d *dialog) {
	h.dialogs.Get(d.key) // a call that is talked in is not forgotten
	s := &d.media
	if s.floor.seen = true; m.Sender == Client {
		h.owed.heard(d.key.client, m.Time)
		s.offer(m)
	}
	for _, control := range m.Media {
		switch name := floor.Name(control); {
		case m.Sender == Network:
			h.told(m, d, control)
		case name == floor.Release:
			s.speech.forbid(m.Time)
		case name == floor.Ack:
			s.floor.ack.settle()
		case name == floor.Acknowledge:
			s.floor.acknowledge.settle()
		}
	}
}

// offer gives the tables what a client's control messages must agree with.
func (s *mediaState) offer(m *Message) {
	// A message may have crossed a change of priority.
	if s.sure && m.Time.Sub(s.changed) >= m.Context.PIXIT.Floor.InFlight {
		m.value("floor-kind", s.kind.Indicator())
	}
	if f := &s.floor; f.ends[Client].IsValid() && f.ends[Network].IsValid() {
		m.value("floor-queueing", strconv.FormatBool(f.queueing[Client] && f.queueing[Network]))
	}
	if s.floor.toAcknowledge != nil {
		m.Context.Values["acknowledged-subtype"] = s.floor.toAcknowledge
	}
}

// told takes in one of the network's control messages.
func (h *History) told(m *Message, d *dialog, message *field.Message) {
	s, name := &d.media, floor.Name(message)
	if control := message.First(floor.MCPC); control != nil {
		if s.callControl(control, m.Time); control.Holds("ack-required", "true") {
			h.owed.again(&s.floor.acknowledge, m, d, name, floor.Acknowledge, floor.MCPC, "TS 24.380 9.2.2")
		}
	}
	control := message.First(floor.MCPT)
	if name == floor.Granted {
		s.speech.permit()
	}
	if indicator := control.First("Floor-Indicator"); indicator != nil && s.kind.Type != "" && s.asked == nil {
		s.sure = indicator.Holds(s.kind.Indicator(), "true")
	}
	if !control.Holds("ack-required", "true") {
		return
	}
	h.owed.again(&s.floor.ack, m, d, name, floor.Ack, floor.MCPT, "TS 24.380 8.2.2, 8.2.13")
	const ackBit = 0x10 // which a Floor Ack may keep or clear
	subtype, _ := strconv.Atoi(control.Text("subtype"))
	if plain := strconv.Itoa(subtype &^ ackBit); !slices.Contains(s.floor.toAcknowledge, plain) {
		s.floor.toAcknowledge = append(slices.Clip(s.floor.toAcknowledge), plain, strconv.Itoa(subtype|ackBit))
	}
}
