package network

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Answer answers a message as a working network does, unless it has had its
// answer. It returns what that showed to be wrong with the message.
func (n *Network) Answer(m *Message) []verdict.Finding { return n.answer(m, true) }

// Accept is Answer for a step of a case, which goes on for as long as the
// protocol can: the MCPTT server plays the other users, and refuses only what Inspect does.
func (n *Network) Accept(m *Message) []verdict.Finding { return n.answer(m, false) }

// Inspect refuses a request that SIP leaves no way to accept, unless it has had
// its answer, and reports whether it stands refused. That makes no finding:
// the step's table says whether the client was at fault.
func (n *Network) Inspect(m *Message) bool {
	if m.SIP != nil && m.SIP.Kind == stack.Request && m.SIP.Answered() == 0 {
		m.refuse(n.Server.Inspect(m.SIP))
	}
	return m.Refused != nil
}

func (m *Message) refuse(why []verdict.Finding) {
	if why != nil {
		m.Refused = new(why[0])
	}
}

func (n *Network) answer(m *Message, screen bool) []verdict.Finding {
	if m.answered {
		return nil
	}
	switch m.answered = true; {
	case m.Control != nil:
		n.Server.Arbitrate(m.Control)
	case m.HTTP != nil:
		n.Web.Answer(m.HTTP)
		return m.HTTP.Response.Findings
	case m.SIP != nil && m.SIP.Kind == stack.Request && m.SIP.Answered() == 0:
		return n.answerRequest(m, screen)
	}
	return nil
}

func (n *Network) answerRequest(m *Message, screen bool) []verdict.Finding {
	request := m.SIP
	switch {
	case request.Refusal != "":
		n.Server.Refuse(request, 403, n.Composer.Content("send-403-protection", compose.Values{"warning": {request.Refusal}}))
		return nil
	case screen && request.Exposed != nil: // anyone could have sent it
		n.Server.Refuse(request, 403, stack.Content{})
		return nil
	case screen:
		if why, dealtWith := n.Server.Screen(request); dealtWith {
			m.refuse(why)
			return why
		}
	case n.Inspect(m):
		return nil
	}
	sender := n.Core.Sender(request)
	findings, goodToken := n.checkToken(request)
	switch {
	case request.Class.Procedure == classify.Registration: // the SIP core knows nothing of tokens
		findings = append(n.Core.Register(request), findings...)
		if status := request.Answered(); (status == 401 || status.Success()) && goodToken {
			n.Server.Authorise(request) // a token may come before the challenge or after it
		}
	case goodToken:
		n.Server.Accept(request)
	default:
		n.Server.Refuse(request, 403, n.Composer.Content("send-403-authorisation", nil))
	}
	n.Server.Welcome(sender)
	return findings
}
