package history

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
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
	// mayDecline is true from a Connect until the client accepts it.
	mayDecline bool
	copies     copies
}

// copies are those of a client's control message, with no other message between them.
type copies struct {
	name        string
	count       int
	first, last time.Time
}

// repeated holds the copies to the timer and the counter that the PIXIT gives. A
// user can add Floor Requests and a client that leaves can add a Floor Release,
// so the first are only timed, and the second only counted.
func (c *copies) repeated(m *Message, name string) {
	switch {
	case name != c.name:
		*c = copies{name, 1, m.Time, m.Time}
		return
	case m.Time.Sub(c.last) < amrwb.FrameTime: // the capture or the link has doubled it
		return
	}
	c.count, c.last = c.count+1, m.Time
	p, f := m.Context.PIXIT, verdict.Finding{Severity: verdict.Failure, Basis: verdict.Core}
	shortest := p.Floor.Request.Timer * time.Duration((c.count-1)*(100-p.Floor.Tolerance)) / 100
	switch took := m.Time.Sub(c.first); {
	case p.Link.Lossy:
		return
	case name == floor.Request && isSet(p, "ue_t101") && c.count <= p.Floor.Request.Limit && took+p.Floor.Delay < shortest:
		f.Path, f.Reference, f.Expected = "MCPT/T101", "TS 24.380 6.2.4.4", fmt.Sprintf("copies of the %s %s apart (ue_t101)", name, p.Floor.Request.Timer)
		f.Got = fmt.Sprintf("copy %d only %s after the first", c.count, took.Round(time.Millisecond))
	case name == floor.Release && isSet(p, "ue_c100") && c.count > p.Floor.Release.Limit && c.count <= p.Floor.Release.Limit+2:
		if c.count == p.Floor.Release.Limit+1 { // the counter may leave out the first copy
			f.Severity, f.Basis = verdict.Warning, verdict.Unconfirmed
		}
		f.Path, f.Reference, f.Expected = "MCPT/C100", "TS 24.380 6.2.4.6", fmt.Sprintf("the %s %d times in all (ue_c100)", name, p.Floor.Release.Limit)
		f.Got = fmt.Sprintf("%d or more", c.count)
	default:
		return
	}
	m.Noticed = append(m.Noticed, f)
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
		name := floor.Name(control)
		if m.Sender == Client && !h.live { // our own network answers, unless a case times the copies
			s.floor.copies.repeated(m, name)
		}
		switch {
		case m.Sender == Network:
			s.floor.copies = copies{}
			h.told(m, d, control)
		case name == floor.Release:
			s.speech.forbid(m.Time)
		case name == floor.Ack:
			s.floor.ack.settle()
		case name == floor.Acknowledge:
			s.floor.acknowledge.settle()
			s.floor.mayDecline = s.floor.mayDecline && !control.Holds("MCPC/Reason-Code", "0")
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
	if d := s.floor.acknowledge; d != nil && !d.settled && !s.floor.mayDecline {
		m.value("disconnected", "true")
	}
	if s.floor.toAcknowledge != nil {
		m.Context.Values["acknowledged-subtype"] = s.floor.toAcknowledge
	}
}

// told takes in one of the network's control messages.
func (h *History) told(m *Message, d *dialog, message *field.Message) {
	s, name := &d.media, floor.Name(message)
	if control := message.First(floor.MCPC); control != nil {
		s.floor.mayDecline = s.floor.mayDecline || !control.Is("Disconnect")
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
