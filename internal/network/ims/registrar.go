package ims

import (
	"net/netip"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/credentials"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Subscriber is one IMS subscription.
type Subscriber struct {
	PublicID string
	// PIXIT is the settings in which the subscriber is user A.
	PIXIT *settings.PIXIT
	// Binding is the present registration, or nil.
	Binding *Binding

	algorithm aka.Algorithm
	sqn       uint64
	password  string
	challenge *challenge         // awaiting its answer
	retired   []*esp.Association // the latest that were in force, oldest first
}

func newSubscriber(p *settings.PIXIT) *Subscriber {
	return &Subscriber{PublicID: p.PublicID, PIXIT: p, algorithm: credentials.Algorithm(p), sqn: p.SQN, password: p.Password}
}

// Binding is a registration, and the way to its client.
type Binding struct {
	route
	Contact string
	Expires time.Time
	// Register is the latest REGISTER that was accepted.
	Register *field.Message

	source    netip.AddrPort // of Register
	challenge *challenge     // the one that it passed, if any
	expiry    *stack.Timer
	doubted   bool // so its refresh is challenged
}

// Register answers a REGISTER (TS 24.229 5.4.1), and returns what kept it
// from agreeing on security.
func (c *Core) Register(register *stack.Message) []verdict.Finding {
	s := c.Sender(register)
	defer c.retire(s, s.agreements())
	answer := s.challenge.answerIn(register)
	switch {
	case c.pixit.Auth == settings.AuthNone:
		c.bind(s, register, nil)
	case answer != nil && credentials.Proves(answer, s.challenge.secret):
		c.bind(s, register, s.challenge)
	case answer != nil && !s.resynchronise(answer):
		s.challenge = nil
		c.stack.Respond(register, 403, stack.Content{})
	case answer == nil && s.Binding.continuedBy(register) && !s.Binding.doubted &&
		(c.Stranger == nil || s.Binding.source == register.Packet.Remote):
		c.bind(s, register, s.Binding.challenge)
	default:
		return c.challenge(s, register)
	}
	return nil
}

// continuedBy reports whether a REGISTER refreshes or removes the binding. It
// has the credentials last accepted (TS 24.229 5.1.1.4.2), so a replay is told
// apart by its source and its CSeq.
func (b *Binding) continuedBy(register *stack.Message) bool {
	if b == nil {
		return false
	}
	answer := b.challenge.answerIn(register)
	last, _ := strconv.ParseUint(b.Register.Text("CSeq"), 10, 32)
	next, _ := strconv.ParseUint(register.Text("CSeq"), 10, 32)
	return answer != nil && credentials.Proves(answer, b.challenge.secret) && next > last &&
		register.Text("Call-ID") == b.Register.Text("Call-ID") &&
		register.Packet.Remote.Addr() == b.flow.Remote.Addr() &&
		(register.First("Contact").Is(b.Contact) || register.Text("Contact") == "*")
}

func (c *Core) challenge(s *Subscriber, register *stack.Message) []verdict.Finding {
	ch := c.newChallenge(s)
	server, findings := c.agree(s, register, ch)
	values := compose.Values{"nonce": {ch.nonce}, "algorithm": {"AKAv1-MD5"}}
	if c.pixit.Auth == settings.AuthDigest {
		values.Set("algorithm", "MD5")
	}
	if server != "" {
		values.Set("security-server", server)
	}
	c.stack.Respond(register, 401, c.composer.Content("send-401", values))
	s.challenge = ch
	return findings
}

func (c *Core) bind(s *Subscriber, register *stack.Message, passed *challenge) {
	s.challenge = nil
	contact := register.First("Contact")
	granted := min(classify.Lifetime(register.Message), c.pixit.GrantedExpires)
	if contact != nil && granted == 0 {
		c.stack.Respond(register, 200, stack.Content{})
		c.Deregister(s)
		return
	}
	if contact != nil && !contact.Broken { // without one it is a query
		if s.Binding == nil {
			s.Binding = &Binding{}
		} else if c.Stranger != nil && s.Binding.Register.Text("Call-ID") != register.Text("Call-ID") {
			c.Deregistered(s) // the client has restarted, or another has taken its place
		}
		s.Binding.source = register.Packet.Remote
		var a *agreement
		if passed != nil {
			a = passed.agreement
		}
		b, lifetime := s.Binding, time.Duration(granted)*time.Second
		b.route, b.challenge = c.routeTo(register, a), passed
		b.Contact, b.Register, b.Expires = contact.Value, register.Message, time.Now().Add(lifetime)
		b.expiry.Stop()
		b.expiry = c.stack.After(lifetime, func() { c.Deregister(s) })
		if b.doubted = c.Challenges == Repeated; b.doubted { // the case judges whether the refresh is in time
			c.Challenges, b.Expires = Ordinary, time.Now().Add(min(lifetime, c.pixit.Services.ShortExpires))
		}
	}
	values := compose.Values{"path": {c.names[0]}, "service-route": {c.ServiceRoute()}, "identity": {s.PublicID}}
	if b := s.Binding; b != nil {
		values.Set("contact", b.listed())
	}
	c.stack.Respond(register, 200, c.composer.Content("send-200-register", values))
}

// listed returns the binding as a 200 lists it: with the client's parameters
// and the lifetime that is left (RFC 3261 10.3 step 8).
func (b *Binding) listed() string {
	text := "<" + b.Contact + ">"
	contact := b.Register.First("Contact")
	for _, parameter := range stack.Parameters(stack.Verbatim(b.Register, contact)) {
		if !parameter.Named("expires") {
			text += ";" + string(parameter)
		}
	}
	return text + ";expires=" + strconv.Itoa(int(time.Until(b.Expires).Round(time.Second).Seconds()))
}

// Deregister forgets a subscriber's registration and any challenge.
func (c *Core) Deregister(s *Subscriber) {
	defer c.retire(s, s.agreements())
	if s.Binding != nil {
		s.Binding.expiry.Stop()
	}
	s.Binding, s.challenge = nil, nil
	if c.Deregistered != nil {
		c.Deregistered(s)
	}
}
