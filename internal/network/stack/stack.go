// Package stack is the simulator's SIP transactions and dialogs. One goroutine
// owns a Stack: it feeds it the received packets in order and runs its tasks.
package stack

import (
	"crypto/rand"
	"log/slog"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// RFC 3261 17.1.1.1.
const (
	t1 = 500 * time.Millisecond
	t2 = 4 * time.Second
	// lifetime is how long a message may be repeated.
	lifetime = 64 * t1
	// TwoRepeats is how long after a message over UDP its third copy is sent.
	TwoRepeats = 3 * t1
)

// maxEnded is how many ended transactions are kept to absorb repeats. Under a
// flood the oldest go early, so memory is bounded.
const maxEnded = 20000

// Stack is the transaction and dialog state of one network.
type Stack struct {
	// Protection, if it is set, sees each message that is received or sent.
	Protection Protection

	transport *transport.Layer
	release   int
	logger    *slog.Logger
	tasks     chan func()
	closed    chan struct{}
	workers   sync.WaitGroup

	servers map[serverKey]*serverTransaction
	invites map[sequenceKey]*serverTransaction // for their ACKs
	clients map[sequenceKey]*Outgoing
	ended   []ended
	// connecting holds the requests that wait behind one that waits for a TCP connection.
	connecting map[transport.Flow][]*Outgoing
	dialogs    map[dialogKey]*Dialog

	lastReply       time.Time
	fragmented      *Outgoing
	fragmentedReply largeReply
}

// Protection protects the bodies that pass between the network and its clients.
type Protection interface {
	// Open may replace the fields of a message that has yet to reach its transaction.
	Open(*Message)
	ProtectRequest(to Peer, content Content) Content
	ProtectResponse(request *Message, content Content) Content
}

// sequenceKey names a request by what its ACK and its responses must repeat.
// It is a copy, so it does not keep a whole message in memory.
type sequenceKey string

func sequence(callID, number, method string) sequenceKey {
	return sequenceKey(callID + "\n" + number + "\n" + method)
}

func sequenceOf(m *field.Message, method string) sequenceKey {
	return sequence(m.Text("Call-ID"), strings.TrimLeft(m.Text("CSeq"), "0"), method)
}

type ended struct {
	until  time.Time
	forget func()
}

// New returns a stack that sends through layer, and reads messages as a client
// of that 3GPP release may write them.
func New(layer *transport.Layer, release int) *Stack {
	return &Stack{
		transport:  layer,
		release:    release,
		logger:     slog.New(slog.DiscardHandler),
		tasks:      make(chan func(), 256),
		closed:     make(chan struct{}),
		servers:    map[serverKey]*serverTransaction{},
		invites:    map[sequenceKey]*serverTransaction{},
		clients:    map[sequenceKey]*Outgoing{},
		connecting: map[transport.Flow][]*Outgoing{},
		dialogs:    map[dialogKey]*Dialog{},
	}
}

// Kind says what a received packet turned out to be.
type Kind uint8

// The kinds.
const (
	Request        Kind = iota
	Response            // to a request of ours
	Stray               // a response or an ACK that belongs to no transaction
	Retransmission      // already dealt with
	KeepAlive
	Unreadable // neither a request nor a response
)

// Message is a received SIP message.
type Message struct {
	*field.Message
	Packet transport.Packet
	Kind   Kind
	// Dialog is the dialog that the message belongs to or has made, if any.
	Dialog *Dialog
	// Class is the kind of a Request. The history sets it before the request is answered.
	Class classify.Class
	// Outgoing is the request that a Response answers.
	Outgoing *Outgoing
	// ReplyTo is where the responses to a Request go.
	ReplyTo transport.Flow
	// Protection is what is wrong with the message's keys, signatures and
	// encryption. Refusal is the warning to refuse it with, if it cannot be trusted.
	Protection []verdict.Finding
	Refusal    string
	// Exposed says why a request should have come in ESP or TLS, and did not.
	Exposed []verdict.Finding
	// Overtaken marks a request whose dialog has had a later one (RFC 3261 12.2.2),
	// and Unmatched a PRACK that names no response that awaits one.
	Overtaken, Unmatched bool

	transaction *serverTransaction
}

// Method returns the method of a request, or "".
func (m *Message) Method() string { return m.Text("Method") }

// BehindNAT reports whether a request came from another address than its Via gives.
func (m *Message) BehindNAT() bool {
	own, err := netip.ParseAddr(m.First("Via").Text("sent-by/host"))
	return err == nil && own != m.Packet.Remote.Addr().WithZone("")
}

// Receive scans a packet and passes it through the transaction layer. The
// caller answers a Request; a Response has reached its Outgoing's callback.
func (s *Stack) Receive(packet transport.Packet) *Message {
	if IsKeepAlive(packet.Data) {
		if pong := pongFor(packet); pong != nil {
			_ = s.transport.Send(packet.Flow, pong) // the peer may have gone
		}
		return &Message{Message: &field.Message{Raw: packet.Data}, Packet: packet, Kind: KeepAlive}
	}
	m := &Message{Message: scan.SIP(packet.Data, scan.Options{Release: s.release, Stream: packet.Protocol != transport.UDP}), Packet: packet}
	if s.Protection != nil && m.Has("body") {
		s.Protection.Open(m)
	}
	switch {
	case readable(m.First("Method")):
		s.receiveRequest(m)
	case readable(m.First("Status-Code")):
		s.receiveResponse(m)
	default:
		m.Kind = Unreadable
	}
	return m
}

func readable(n *field.Node) bool { return n != nil && !n.Broken }

// pongFor returns the answer to a keep-alive, or nil (RFC 5626 3.5.1, 8).
func pongFor(ping transport.Packet) []byte {
	if ping.Protocol != transport.UDP {
		if len(ping.Data) == len("\r\n\r\n") {
			return []byte("\r\n")
		}
		return nil
	}
	request := &stun.Message{Raw: ping.Data}
	if request.Decode() != nil || request.Type != stun.BindingRequest {
		return nil
	}
	seenAs := &stun.XORMappedAddress{IP: ping.Remote.Addr().AsSlice(), Port: int(ping.Remote.Port())}
	response, err := stun.Build(request, stun.BindingSuccess, seenAs, stun.Fingerprint)
	if err != nil {
		return nil
	}
	return response.Raw
}

// IsKeepAlive recognises line ends and other filler, and STUN (RFC 5626 3.5).
func IsKeepAlive(data []byte) bool {
	const stunCookie = "\x21\x12\xa4\x42"
	if len(data) >= 20 && data[0] == 0 && string(data[4:8]) == stunCookie {
		return true
	}
	return len(data) <= 8 && strings.Trim(string(data), "\r\n \x00") == ""
}

// keep calls forget once repeats of an ended transaction can no longer come.
func (s *Stack) keep(forget func()) {
	now := time.Now()
	for len(s.ended) > 0 && (len(s.ended) >= maxEnded || now.After(s.ended[0].until)) {
		s.ended[0].forget()
		s.ended[0] = ended{}
		s.ended = s.ended[1:]
	}
	s.ended = append(s.ended, ended{now.Add(lifetime), forget})
}

// LastReply returns when we last sent over UDP something whose arrival the
// client does not confirm: an ACK, or a final response other than an INVITE's 2xx.
func (s *Stack) LastReply() time.Time { return s.lastReply }

func (s *Stack) replied(flow transport.Flow) {
	if flow.Protocol == transport.UDP {
		s.lastReply = time.Now()
	}
}

// Quiet stops every retransmission, so that one case's loose ends do not reach
// into the next. Repeats from the client are still recognised.
func (s *Stack) Quiet() {
	s.fragmented, s.fragmentedReply = nil, largeReply{}
	for _, t := range s.invites {
		t.repeat.Stop()
	}
	for _, o := range s.clients {
		if o.Status == 0 {
			o.onResponse, o.next = nil, nil
			o.end(timedOut)
		}
	}
}

// Close ends every transaction and waits for the stack's goroutines.
func (s *Stack) Close() {
	close(s.closed)
	s.Quiet()
	s.workers.Wait()
}

// NewToken returns a random tag, Call-ID or entity tag.
func NewToken() string { return strings.ToLower(rand.Text()[:16]) }
