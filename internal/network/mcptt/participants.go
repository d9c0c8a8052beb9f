package mcptt

import (
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// simulatedConference is a group call whose other participant is user B.
type simulatedConference struct{ call *Call }

func (c simulatedConference) Entity() string { return c.call.Kind.Group }

func (c simulatedConference) Participants() []string {
	return []string{c.call.Client.User, c.call.server.pixit.UserB}
}

// findConference returns the group call whose session identity a SUBSCRIBE is to, or nil.
func (s *Server) findConference(subscribe *field.Message) Conference {
	for _, call := range s.calls {
		if call.Kind.Group != "" && sipuri.Equal(call.LocalTarget, subscribe.Text("Request-URI")) {
			return simulatedConference{call}
		}
	}
	return nil
}
