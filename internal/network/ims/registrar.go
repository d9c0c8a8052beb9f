package ims

import (
	"slices"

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

// Register answers a REGISTER (TS 24.229 5.4.1), and returns what kept it
// from agreeing on security, or what only the registrar can know to be wrong.
func (c *Core) Register(register *stack.Message) []verdict.Finding {
	s := c.Sender(register)
	defer c.retire(s, s.agreements())
	ch := s.challenge
	answer := ch.answerIn(register)
	switch {
	case c.pixit.Auth == settings.AuthNone:
		c.accept(s, register, nil)
	case answer != nil && ch.provenBy(answer) && (!ch.stale || !s.resynchronise(answer)):
		c.accept(s, register, ch)
		if ch.stale {
			return []verdict.Finding{credentials.AcceptedStale(answer)}
		}
	case answer != nil && !s.resynchronise(answer):
		s.challenge = nil
		c.stack.Respond(register, 403, stack.Content{})
	case answer == nil && s.Binding.continuedBy(register) && !s.Binding.doubted &&
		(c.Stranger == nil || s.Binding.source == register.Packet.Remote):
		c.accept(s, register, s.Binding.challenge)
	default:
		return c.challenge(s, register)
	}
	return nil
}

// continuedBy reports whether a REGISTER refreshes, removes or asks for
// bindings, and adds none. It has the credentials last accepted (TS 24.229
// 5.1.1.4.2), so a replay is told apart by its source, and refused for its CSeq.
func (b *Binding) continuedBy(register *stack.Message) bool {
	if b == nil {
		return false
	}
	answer := b.challenge.answerIn(register)
	adds := func(contact *field.Node) bool {
		return contact.Value != "*" && classify.LifetimeOf(register.Message, contact) > 0 &&
			!slices.ContainsFunc(b.Contacts, func(k *Bound) bool { return contact.Is(k.Contact) })
	}
	return answer != nil && b.challenge.provenBy(answer) && b.sharesCallID(register) &&
		register.Packet.Remote.Addr() == b.flow.Remote.Addr() && !slices.ContainsFunc(register.All("Contact"), adds)
}

func (c *Core) challenge(s *Subscriber, register *stack.Message) []verdict.Finding {
	ch := c.newChallenge(s)
	server, findings := c.agree(s, register, ch)
	values := compose.Values{"nonce": {ch.nonce}, "algorithm": {"AKAv1-MD5"}}
	if c.pixit.Auth == settings.AuthDigest {
		ch.algorithms = c.digestAlgorithms(register)
		values.Set("algorithm", ch.algorithms...)
	}
	if server != "" {
		values.Set("security-server", server)
	}
	c.stack.Respond(register, 401, c.composer.Content("send-401", values))
	s.challenge = ch
	return findings
}

// accept answers a REGISTER that has been authenticated.
func (c *Core) accept(s *Subscriber, register *stack.Message, passed *challenge) {
	s.challenge = nil
	if status := s.Binding.refusal(register); status != 0 {
		c.stack.Respond(register, status, stack.Content{})
		return
	}
	changed := c.update(s, register, passed)
	var content stack.Content
	if contacts := s.Binding.listed(); contacts != nil {
		content = c.composer.Content("send-200-register", compose.Values{
			"contact": contacts, "path": {c.names[0]}, "service-route": {c.ServiceRoute()}, "identity": s.PIXIT.Identities(),
		})
	}
	c.stack.Respond(register, 200, content)
	if changed {
		c.settle(s)
	}
}

// Deregister forgets a subscriber's registration and any challenge, without a word to its client.
func (c *Core) Deregister(s *Subscriber) {
	defer c.retire(s, s.agreements())
	if s.Binding != nil {
		for _, k := range s.Binding.Contacts {
			k.expiry.Stop()
		}
	}
	s.Binding, s.challenge = nil, nil
	if c.Deregistered != nil {
		c.Deregistered(s)
	}
}
