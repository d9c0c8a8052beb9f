package ims

import (
	"fmt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// sipsPort is the port of a URI that names none, over TLS (RFC 3261 19.1.2).
const sipsPort = 5061

func offersTLS(register *stack.Message) bool { return register.Has("Security-Client[=tls]") }

// inspectTLS finds what is wrong with the way that a request came under
// ss_security: tls. A client may use TLS from the start, or ask for it in a
// REGISTER in the clear and use it from the challenge on (RFC 3329 2.3.1).
func (c *Core) inspectTLS(s *Subscriber, request *stack.Message) []verdict.Finding {
	asks := request.Method() == "REGISTER" && offersTLS(request) && c.pixit.Auth != settings.AuthNone &&
		!s.answersChallenge(request) && !s.Binding.continuedBy(request)
	if asks || request.Packet.Protocol == transport.TLS {
		return nil
	}
	return wrongWay("TLS", "RFC 3329 2.3.1; ss_security", fmt.Sprintf("the request over TLS, to port %d", c.pixit.TLSPort),
		fmt.Sprintf("it came in the clear, over %s", request.Packet.Protocol))
}
