package ss

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
)

// HTTP is any HTTP request whose path starts with prefix.
func HTTP(prefix string) Event {
	return httpEvent("HTTP request for "+prefix, func(r *web.Request) bool { return strings.HasPrefix(r.Path(), prefix) })
}

func httpEvent(name string, test func(*web.Request) bool) Event {
	return Event{name: name, path: "Request-URI", matches: func(m *Message) bool { return m.in.HTTP != nil && test(m.in.HTTP) }}
}

// Status returns the final status with which the network has answered a
// request, over SIP or HTTP, or 0.
func (m *Message) Status() int {
	switch {
	case m.in.HTTP != nil && m.in.HTTP.Response != nil:
		return m.in.HTTP.Response.Status
	case m.in.IsRequest():
		return int(m.in.SIP.Answered())
	}
	return 0
}

// acceptHTTP ends the case if the service refused the request for a fault.
func (s *Sim) acceptHTTP(m *Message) {
	if len(m.in.HTTP.Faults) > 0 || verdict.Of(m.in.HTTP.Response.Findings) == verdict.Fail {
		s.x.Refused("the client's " + m.String() + " was refused")
	}
}
