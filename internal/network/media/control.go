package media

import (
	"fmt"
	"maps"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// spareCopies go with each message over a lossy link. A client asks again only
// for an answer, so it would never know of a lost Floor Taken or Floor Revoke.
const spareCopies = 2

// locationRelease is the first whose Floor Taken has a Location field.
const locationRelease = 15

// control is the state of a session's control channel.
type control struct {
	ssrc     uint32
	named    uint32 // what we ask the client to put in its messages, as mc_floor_ssrc
	granted  uint32 // the SSRC of the client's speech; 0 until it first asks for the floor
	priority uint8  // the highest that was negotiated
	terms    floorTerms
	queueing bool
	sequence uint16 // of Floor Taken and Floor Idle

	// pending is the message that the client last began to send on a timer,
	// with the time of each copy, and reply what was last sent since.
	pending string
	copies  []time.Time
	reply   []byte
	// releasing is true if pending is an implicit request that has followed a Floor Release.
	// The two come to different ports, so a copy of the release may still be on its way.
	releasing bool
	// What the client was last told: that another has the floor, and that it is queued.
	taken, queued bool
	// acknowledged is the subtype in the last Floor Ack, until another is asked for.
	acknowledged string
}

func (c *control) begin(name string, at time.Time) {
	c.pending, c.copies, c.reply, c.releasing = name, []time.Time{at}, nil, false
}

func (c *control) beginImplicitRequest() {
	releasing := c.pending == floor.Release
	c.begin(floor.Request, time.Now())
	c.releasing = releasing
}

// Copies returns when each copy of the client's last request or release came.
func (s *Session) Copies() []time.Time { return s.control.copies }

// Expect says that the user has called for a message, so that the next one of
// that name is no retransmission. Nothing in the message itself tells.
func (p *Pool) Expect(name string) {
	for _, s := range p.sessions {
		if s.control.pending == name {
			s.control.pending = ""
		}
		s.control.releasing = false
	}
}

// Receive takes in a datagram for the port of floor control. It acknowledges what
// asks for that, and answers a retransmission as before. RTCP reports and
// keep-alives give no message.
func (s *Session) Receive(packet transport.Packet) (messages []*Message) {
	if floor.IsKeepAlive(packet.Data) {
		return nil
	}
	for _, fields := range floor.Scan(packet.Data) {
		m := &Message{Message: fields, Session: s, Repeat: s.control.repeats(fields, packet.Time)}
		if !m.Repeat && floor.Name(fields) == floor.Release {
			s.speech.granted, s.control.queued = time.Time{}, false
		}
		if !s.closed {
			s.answer(m)
		}
		messages = append(messages, m)
	}
	return messages
}

// repeats notes a message, and reports whether it has come before.
func (c *control) repeats(m *field.Message, at time.Time) bool {
	const mostCopies = 1000
	name := floor.Name(m)
	if name == floor.Release && c.releasing && c.reply == nil {
		return true
	}
	switch name {
	case c.pending:
		if len(c.copies) < mostCopies {
			c.copies = append(c.copies, at)
		}
		return true
	case floor.Request, floor.Release, floor.QueuePositionRequest:
		c.begin(name, at)
		if sender, err := strconv.ParseUint(m.Text("MCPT/sender"), 10, 32); err == nil && c.granted == 0 {
			c.granted = uint32(sender)
		}
	case floor.Ack:
		before := c.acknowledged
		if subtype, err := strconv.Atoi(m.Text("MCPT/Message-Type")); err == nil {
			c.acknowledged = strconv.Itoa(subtype & 0x0f)
			return before == c.acknowledged
		}
	}
	return false
}

// answer sends what needs no step. A client that cannot be reached misses it,
// which only a case about the floor has to know.
func (s *Session) answer(m *Message) {
	name := floor.Name(m.Message)
	if m.Holds("MCPT/ack-required", "true") && !s.WithholdAcks {
		subtype, _ := strconv.Atoi(m.Text("MCPT/subtype")) // the scanner wrote it
		_ = s.Send("send-floor-ack", compose.Values{"acknowledged": {strconv.Itoa(subtype)}})
	}
	switch {
	case name == floor.Ack:
	case name == floor.Acknowledge:
		m.Repeat, s.standby.awaited = !s.standby.awaited, false
	case m.Repeat && s.control.reply != nil:
		_ = s.write(s.port+floorOffset, s.Floor, s.control.reply)
	}
}

// Send renders a control message and sends it. The error says why the client
// cannot be reached; a bad template goes to the composer's Failed.
func (s *Session) Send(template string, given compose.Values) error {
	c := &s.control
	indicator := s.Kind
	if c.queueing {
		indicator += " queueing"
	}
	values := compose.Values{
		"duration": {"128"}, "granted-party": {s.pool.pixit.UserB},
		"indicator": {indicator}, "priority": {strconv.Itoa(int(c.priority))},
		"sequence": {strconv.Itoa(int(c.sequence + 1))}, "talker": {strconv.FormatUint(uint64(s.speech.ssrc), 10)},
	}
	if values.Set("may-request", "1"); strings.Contains(s.Kind, "broadcast") {
		values.Set("may-request", "0")
	}
	if s.pool.pixit.Release >= locationRelease {
		values.Set("talker-location", "0") // not provided
	}
	if c.granted != 0 {
		values.Set("granted-ssrc", strconv.FormatUint(uint64(c.granted), 10))
	}
	maps.Copy(values, given)
	var lines []floor.Line
	for _, h := range s.pool.composer.Content(template, values).Headers {
		lines = append(lines, floor.Line(h))
	}
	if lines == nil {
		return nil // the composer has said why
	}
	data, err := floor.Build(c.ssrc, lines)
	if err != nil {
		s.pool.composer.Failed(fmt.Errorf("rendering %s: %w", template, err))
		return nil
	}
	m := floor.Scan(data)[0]
	s.sent(m)
	s.pool.lastSent = time.Now()
	if s.pool.pixit.Link.Lossy && floor.Name(m) != floor.Ack {
		for range spareCopies {
			_ = s.write(s.port+floorOffset, s.Floor, data) // the last write reports for all
		}
	}
	return s.write(s.port+floorOffset, s.Floor, data)
}

func (s *Session) sent(m *field.Message) {
	c := &s.control
	if m.Holds("MCPT/ack-required", "true") && m.Holds("MCPT/subtype", c.acknowledged) {
		c.acknowledged = ""
	}
	s.standby.awaited = s.standby.awaited || m.Has(floor.MCPC)
	if m.Has("MCPT/Sequence-Number") {
		c.sequence++
	}
	switch floor.Name(m) {
	case floor.Granted:
		c.reply, c.taken, c.queued = m.Raw, false, false
		s.speech.granted = time.Now()
	case floor.QueuePositionInfo:
		c.reply, c.taken, c.queued = m.Raw, true, true
	case floor.Idle:
		c.reply, c.taken, c.queued = m.Raw, false, false
	case floor.Taken:
		c.reply, c.taken = m.Raw, true
	case floor.Deny:
		c.reply, c.queued = m.Raw, false
	case floor.Revoke:
		c.reply = m.Raw
	}
}

// Told returns what the client was last told of the floor.
func (s *Session) Told() (taken, queued bool) { return s.control.taken, s.control.queued }

// LastSent returns when a control message was last sent.
func (p *Pool) LastSent() time.Time { return p.lastSent }
