package ims

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// Serve replaces the one subscriber of a test run with one for each of the
// users, and has Sender tell them apart.
func (c *Core) Serve(users []*settings.PIXIT) {
	c.Subscribers, c.Stranger = nil, &Subscriber{PIXIT: c.pixit}
	for _, user := range users {
		c.Subscribers = append(c.Subscribers, newSubscriber(user))
	}
}

// Sender returns the subscriber that a message is from. A test run has one
// device, so a wrong identity is left for the templates to report. After Serve,
// it is the one whom a REGISTER is for, or the one registered where any other
// message came from, or else Stranger.
func (c *Core) Sender(m *stack.Message) *Subscriber {
	if c.Stranger == nil {
		return c.Subscribers[0]
	}
	if c.latest.message != m {
		c.latest.message, c.latest.sender = m, c.identify(m)
	}
	return c.latest.sender
}

func (c *Core) identify(m *stack.Message) *Subscriber {
	method, own, found := m.Method(), m.First("From"), c.Stranger
	if method == "" || method == "REGISTER" {
		own = m.First("To")
	}
	for _, s := range c.Subscribers {
		switch b := s.Binding; {
		case method == "REGISTER":
			if s.named(own) {
				return s
			}
		case b == nil || b.source.Addr() != m.Packet.Remote.Addr():
		case m.Dialog != nil:
			if m.Dialog.Peer == stack.Peer(b) && (m.Packet.Protocol != transport.UDP || method == "" || b.carried(m)) {
				return s
			}
		case b.carried(m):
			if found = s; s.named(own) { // one client may register several users
				return s
			}
		}
	}
	if found == c.Stranger && method != "REGISTER" {
		return c.onOtherTransport(m, own)
	}
	return found
}

// onOtherTransport knows a client by its host and its registered identity, if it
// has changed transport or connected anew, since its ports then say nothing.
func (c *Core) onOtherTransport(m *stack.Message, own *field.Node) *Subscriber {
	for _, s := range c.Subscribers {
		switch b := s.Binding; {
		case b == nil || b.source.Addr() != m.Packet.Remote.Addr():
		case m.Packet.Protocol == transport.UDP && b.flow.Protocol == transport.UDP:
		case m.Dialog != nil:
			if m.Dialog.Peer == stack.Peer(b) {
				return s
			}
		case s.named(own) || s.named(m.First("P-Preferred-Identity")):
			return s
		}
	}
	return c.Stranger
}

// carried reports whether a message from the binding's host came from its
// client. A large request may open a connection from any port (RFC 3261 18.1.1).
func (b *Binding) carried(m *stack.Message) bool {
	listening := b.fresh.Remote.Port()
	if port := m.Packet.Remote.Port(); port == b.source.Port() || port == listening {
		return true
	}
	own := func(address *field.Node) bool { return address != nil && scan.Port(address) == listening }
	return m.Packet.Protocol != transport.UDP && (own(m.First("Via/sent-by")) || own(m.First("Contact/uri")))
}

func (s *Subscriber) named(header *field.Node) bool {
	return header.Is(s.PIXIT.ClientID) || slices.ContainsFunc(s.PIXIT.Identities(), header.Is)
}

// Borrowed reports whether a header holds the identity of a subscriber other than s.
func (c *Core) Borrowed(s *Subscriber, header *field.Node) bool {
	if header == nil || s.named(header) {
		return false
	}
	return slices.ContainsFunc(c.Subscribers, func(other *Subscriber) bool { return other.named(header) })
}
