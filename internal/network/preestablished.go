package network

import (
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// addSession adds what a REFER has to say of its pre-established session.
func (n *Network) addSession(c templates.Context, m *stack.Message) {
	if m.Method() != "REFER" {
		return
	}
	session := n.Server.SessionFor(m)
	if session == nil {
		return
	}
	callID, ours, theirs := session.Identifiers()
	c.Values["session-identity"], c.Values["session-call-id"] = []string{session.LocalTarget}, []string{callID}
	c.Values["session-tags"] = []string{ours, theirs}
	if call := session.Carried(); call != "" {
		c.Values["call-identity"] = []string{call}
	}
}
