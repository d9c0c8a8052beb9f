// Package history follows a client's exchanges with a network, from the packets
// of both directions, and says what a table may know when it judges each of the
// client's messages. The same code serves a capture and our own live network.
// What a capture does not show, it leaves unknown.
package history

import (
	"hash/maphash"
	"net/netip"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/recent"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// What is remembered. docs/limits.md states the limits.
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
	// Fields is the SIP message. Otherwise Media has the control messages of a
	// datagram, or its RTP packet if Speech says that that is worth judging.
	Fields *field.Message
	Media  []*field.Message
	Speech Speech
	// Opened is true if Data is the plain text of what crossed the wire as SRTP.
	Opened bool
	// Sender is Other unless the message is to or from a client.
	Sender Side
	Repeat bool
	// Known is set for a client's message that is no repeat.
	Known

	method string // of the request, for a response
	status int    // 0 for a request
	callID string
	number string // in CSeq
	user   registrationKey
	stored *stored
}

// Known is what the judge is told of a client's message, besides its fields.
type Known struct {
	Context templates.Context
	Class   classify.Class
	// Noticed is what is wrong with it that no table can say.
	Noticed []verdict.Finding
	// SyntaxOnly marks a message that no table covers, such as the ACK of a refusal.
	SyntaxOnly bool
}

// History follows one capture, or one live network.
type History struct {
	pixit *settings.PIXIT
	// live is true if every packet is seen, and every item of the PIXIT holds.
	live          bool
	sides         sides
	targets       targets
	seed          maphash.Seed
	seen          *recent.Map[uint64, time.Time]
	open          *recent.Map[transactionKey, *stored]
	dialogs       *recent.Map[dialogKey, *dialog]
	registrations *recent.Map[registrationKey, *registration]
	streams       map[netip.AddrPort]*dialog // by either end of their speech or floor control
	cache         cache
	kms           *keys.Domain
	keys          *recent.Map[keyHolder, *keys.Client]
	owed          owed
	mapped        time.Time // when a capture last showed a call moved to an MBMS bearer, or off it

	strangers, protected capture.Tally
}

// New returns the history of a capture's clients at these addresses, where port
// 0 is any. With none, it finds the clients itself.
func New(p *settings.PIXIT, clients []netip.AddrPort) *History {
	h := &History{
		pixit: p, targets: configuredTargets(p), seed: maphash.MakeSeed(),
		sides:         sides{given: clients, known: recent.New[netip.AddrPort, Side](maxEndpoints)},
		seen:          recent.New[uint64, time.Time](maxRepeatable),
		open:          recent.New[transactionKey, *stored](maxOpenBytes),
		dialogs:       recent.New[dialogKey, *dialog](maxDialogBytes),
		registrations: recent.New[registrationKey, *registration](maxRegistrationBytes),
		kms:           keys.Captured(p),
		keys:          recent.New[keyHolder, *keys.Client](maxKeyHolders),
		streams:       map[netip.AddrPort]*dialog{},
		owed:          owed{responses: map[transactionKey]*debt{}, lastHeard: map[netip.Addr]time.Time{}},
	}
	h.dialogs.Forgotten = h.closeStreams
	return h
}

// Scan reads the payload if it is meant as SIP. Any goroutine may call it.
func (h *History) Scan(m *Message) {
	if m.Stream || capture.LooksLikeSIP(m.Data) {
		m.Fields = h.scan(m.Data, m.Stream)
	}
}

func (h *History) scan(data []byte, stream bool) *field.Message {
	return scan.SIP(data, scan.Options{Release: h.pixit.Release, Stream: stream})
}

// Follow takes in each scanned message of a capture, in order, and fills in the rest of it.
func (h *History) Follow(m *Message) {
	if m.Fields == nil {
		h.datagram(m)
		return
	}
	m.identify()
	if m.Sender = h.sides.sender(m); m.Sender == Other {
		if len(h.sides.given) == 0 {
			h.strangers.Add(m.Frame)
		}
		return
	}
	if m.Repeat = h.repeats(m); !m.Repeat && m.Sender == Client {
		h.newContext(m, h.settingsFor(m))
	}
	protection := h.unprotect(m)
	h.signalled(m)
	m.Noticed = append(m.Noticed, protection...)
}

// signalled takes in a SIP message whose sender is known.
func (h *History) signalled(m *Message) {
	h.owed.follow(m)
	switch {
	case m.Repeat, m.method == "":
	case m.status == 0:
		h.request(m)
	default:
		h.response(m)
	}
}

func (h *History) newContext(m *Message, p *settings.PIXIT) {
	m.Context = templates.Context{PIXIT: p, Live: h.live, Values: map[string][]string{}, Earlier: map[string]*field.Message{}}
}

// Warnings says what Follow had to leave out.
func (h *History) Warnings() []string {
	warnings := h.strangers.Warn(nil, "SIP that is neither from nor to a known client is not judged: --client names one")
	return h.protected.Warn(warnings, "floor control that is protected by SRTCP is not read")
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
func (h *History) earlier(m *Message, name string, k *stored) {
	if k != nil {
		m.Context.Earlier[name] = h.recall(k)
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
