package ss

import (
	"maps"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Sent is a request that the network has sent to the client.
type Sent struct{ outgoing *stack.Outgoing }

// Send sends the client a request outside any dialog, rendered from a send
// template. Besides values, the template may use ${user}, the client's MCPTT
// ID, and ${identity}, its public user identity.
func (s *Sim) Send(method, template string, values Values) *Sent {
	return s.request(s.network.Server.Send(s.registeredClient(), method, template, copyOf(values), nil))
}

func copyOf(values Values) compose.Values {
	copied := compose.Values{}
	maps.Copy(copied, values)
	return copied
}

// registeredClient ends the case if there is no client to send a request to.
func (s *Sim) registeredClient() *mcptt.Client {
	s.x.LetRepliesArrive()
	if !s.Registered() {
		s.x.Stop(verdict.Inconc, "the client is not registered, so the network cannot send it a request")
	}
	return s.x.Client()
}

func (s *Sim) request(outgoing *stack.Outgoing) *Sent {
	s.x.Step()
	s.x.CheckNetwork()
	return &Sent{outgoing}
}

// Final is the client's final response to the request.
func (r *Sent) Final() Event {
	return Response(r.outgoing.Method).Where("", func(m *Message) bool { return r.answeredBy(m) })
}

// answeredBy passes over a 422 or a 491 after which the network asks again, and
// takes the responses to that retry instead.
func (r *Sent) answeredBy(response *Message) bool {
	return response.in.SIP.Outgoing == r.latest() && !r.latest().Retried
}

func (r *Sent) latest() *stack.Outgoing {
	o := r.outgoing
	for o.Retry != nil {
		o = o.Retry
	}
	return o
}
