package mcptt

import (
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// passText passes a text on to a user, or to the affiliated members of a group.
func (s *Server) passText(request *stack.Message, u *user) *Refusal {
	target, text := request.Text(RequestURIPath), string(request.Bytes(request.First("body/text")))
	deliver := func(to *user) { s.Deliver(to.client, TextMessage(s.composer, to.ID, text)) }
	if s.groups.find(target) == nil {
		return s.passTo(target, deliver)
	}
	g, refusal := s.groupFor(u, target, RequestURIPath)
	if refusal != nil {
		return refusal
	}
	for _, member := range g.members {
		if member != u && member.affiliated(g) {
			deliver(member)
		}
	}
	return nil
}

// passCommand passes an affiliation command on to its user (9.2.2.2.8).
func (s *Server) passCommand(request *stack.Message, u *user) *Refusal {
	command := request.First("body/affiliation-command")
	return s.passTo(request.Text(RequestURIPath), func(to *user) {
		values := compose.Values{"affiliate": command.Texts("affiliate/group"), "de-affiliate": command.Texts("de-affiliate/group")}
		s.Send(to.client, "MESSAGE", "send-affiliation-command", values.Set("caller", u.ID), nil)
	})
}

// passTo delivers a message to a user's client. A simulated user needs no delivery.
func (s *Server) passTo(id string, deliver func(*user)) *Refusal {
	switch addressee := s.users.find(id); {
	case addressee == nil:
		return policy(404, "", RequestURIPath, "a user in ss_users")
	case addressee.played():
	case addressee.client == nil:
		return policy(480, "", RequestURIPath, "a user who is registered or simulated")
	default:
		deliver(addressee)
	}
	return nil
}
