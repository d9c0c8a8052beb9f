// Package history follows a client's exchanges with some other network, from
// the packets alone, and says what they show that bears on judging each of the
// client's messages. What the packets do not show, it leaves unknown.
package history

import (
	"hash/maphash"
	"net/netip"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/recent"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// What is remembered. docs/check.md states the limits.
const (
	maxEndpoints         = 8192
	maxRepeatable        = 16384
	maxOpenBytes         = 3 << 20
	maxDialogBytes       = 10 << 20
	maxRegistrationBytes = 4 << 20
	overhead             = 512 // what an entry weighs beyond its messages

	// repeatsFor is how long a message may be retransmitted: 64*T1, and a margin.
	repeatsFor = 40 * time.Second
)

// Message is a payload and what is known of it.
type Message struct {
	capture.Payload
	// Fields is the SIP message, or else Controls are the floor control messages.
	Fields   *field.Message
	Controls []*field.Message
	// Sender is Other unless the message is to or from a client.
	Sender Side
	Repeat bool
	// The rest is set for a client's message that is no repeat.
	Context templates.Context
	// Noticed is what is wrong with it that no table can say.
	Noticed []verdict.Finding
	// Untabled marks the ACK of a refusal, which the ACK's table does not cover.
	Untabled bool

	method string // of the request, for a response
	status int    // 0 for a request
	callID string
	number string // in CSeq
	kept   *kept
}

// Observer follows one capture.
type Observer struct {
	pixit         *settings.PIXIT
	sides         sides
	targets       targets
	seed          maphash.Seed
	seen          *recent.Map[uint64, time.Time]
	open          *recent.Map[transactionKey, *kept]
	dialogs       *recent.Map[dialogKey, *dialog]
	registrations *recent.Map[registrationKey, *registration]
	floors        map[netip.AddrPort]*dialog // by either end
	shelf         shelf

	strangers, protected capture.Tally
}

// New returns an observer of the clients at these addresses, where port 0 is
// any. With none, it finds the clients itself.
func New(p *settings.PIXIT, clients []netip.AddrPort) *Observer {
	o := &Observer{
		pixit: p, targets: configuredTargets(p), seed: maphash.MakeSeed(),
		sides:         sides{given: clients, known: recent.New[netip.AddrPort, Side](maxEndpoints)},
		seen:          recent.New[uint64, time.Time](maxRepeatable),
		open:          recent.New[transactionKey, *kept](maxOpenBytes),
		dialogs:       recent.New[dialogKey, *dialog](maxDialogBytes),
		registrations: recent.New[registrationKey, *registration](maxRegistrationBytes),
		floors:        map[netip.AddrPort]*dialog{},
	}
	o.dialogs.Forgotten = o.closeFloor
	return o
}

// Scan reads the payload if it is meant as SIP. Any goroutine may call it.
func (o *Observer) Scan(m *Message) {
	if m.Stream || capture.LooksLikeSIP(m.Data) {
		m.Fields = o.scan(m.Data, m.Stream)
	}
}

func (o *Observer) scan(data []byte, stream bool) *field.Message {
	return scan.SIP(data, scan.Options{Release: o.pixit.Release, Stream: stream})
}

// Follow takes in each scanned message, in the capture's order, and fills in the rest of it.
func (o *Observer) Follow(m *Message) {
	if m.Fields == nil {
		o.datagram(m)
		return
	}
	m.identify()
	if m.Sender = o.sides.sender(m); m.Sender == Other {
		if len(o.sides.given) == 0 {
			o.strangers.Add(m.Frame)
		}
		return
	}
	if m.Repeat = m.method != "" && o.repeats(m); m.Repeat {
		return
	}
	if m.Sender == Client {
		o.newContext(m)
	}
	switch {
	case m.method == "":
	case m.status == 0:
		o.request(m)
	default:
		o.response(m)
	}
}

func (o *Observer) newContext(m *Message) {
	m.Context = templates.Context{PIXIT: o.settingsFor(m), Values: map[string][]string{}, Earlier: map[string]*field.Message{}}
}

// Warnings says what Follow had to leave out.
func (o *Observer) Warnings() []string {
	warnings := o.strangers.Warn(nil, "SIP that is neither from nor to a known client is not judged: --client names one")
	return o.protected.Warn(warnings, "floor control that is protected by SRTCP is not read")
}

func (m *Message) identify() {
	f := m.Fields
	m.method, m.callID, m.number = f.Text("Method"), f.Text("Call-ID"), strings.TrimLeft(f.Text("CSeq"), "0")
	if code := f.First("Status-Code"); code != nil && !code.Broken {
		m.method = f.Text("CSeq/method")
		for _, digit := range code.Value {
			m.status = 10*m.status + int(digit-'0')
		}
	}
}

// client returns the client's end of a message.
func (m *Message) client() netip.AddrPort {
	if m.Sender == Client {
		return m.From
	}
	return m.To
}

func (m *Message) success() bool { return m.status/100 == 2 }

// value gives the templates a value, if it is known.
func (m *Message) value(name, value string) {
	if value != "" {
		m.Context.Values[name] = []string{value}
	}
}

// earlier gives the templates an earlier message, if it was seen.
func (o *Observer) earlier(m *Message, name string, k *kept) {
	if k != nil {
		m.Context.Earlier[name] = o.recall(k)
	}
}

// owned returns the values of a header without keeping their whole message in
// memory, or nil if one is unreadable.
func owned(f *field.Message, header string) []string {
	values := []string{}
	for _, n := range f.Children {
		if n.Name != header {
			continue
		}
		if n.Broken {
			return nil
		}
		values = append(values, strings.Clone(n.Value))
	}
	return values
}
