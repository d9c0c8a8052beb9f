package ims

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
)

// sipsPort is the port of a URI that names none, over TLS (RFC 3261 19.1.2).
const sipsPort = 5061

func offersTLS(register *stack.Message) bool { return register.Has("Security-Client[=tls]") }

// inspectTLS finds what is wrong with the way that a request came under ss_security: tls.
func (c *Core) inspectTLS(s *Subscriber, request *stack.Message) []verdict.Finding {
	if request.Packet.Protocol == transport.TLS {
		return nil
	}
	bound := request.Method() == "REGISTER" && (s.answersChallenge(request) || s.Binding.continuedBy(request))
	return history.OutsideTLS(c.pixit, request.Message, bound, request.Packet.Protocol == transport.TCP, c.pixit.TLSPort)
}
