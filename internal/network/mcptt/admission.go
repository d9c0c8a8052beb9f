package mcptt

import (
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// policy is a refusal that follows from the network's settings or state, which
// the client may not know.
func policy(status stack.Status, warning, path, expected string) *Refusal {
	return &Refusal{Status: status, Warning: warning, Path: path, Expected: expected, Reference: "docs/serve.md", Blameless: true}
}

// admit makes the checks that every procedure shares. It refuses a request from
// a stranger, or one in which a user acts as another.
func (s *Server) admit(request *stack.Message, u *user, h handler) *Refusal {
	switch procedure := request.Class.Procedure; {
	case u == nil && procedure == classify.Registration:
		return policy(403, "", "To", "the identity of a user in ss_users")
	case u == nil:
		return policy(403, "", "From", "a client that has registered from this address and port")
	case procedure == classify.Registration, procedure == classify.Cancellation:
		return nil
	}
	for _, header := range []string{"From", "P-Preferred-Identity"} {
		if request.Dialog == nil && s.core.Borrowed(u.subscriber, request.First(header)) {
			return &Refusal{Status: 403, Path: header, Expected: u.subscriber.PublicID + ", which the client registered", Reference: "TS 24.229 5.1.2A.1.1"}
		}
	}
	if refusal := ownID(request, u, "body/mcptt-info/mcptt-calling-user-id"); refusal != nil {
		return refusal
	}
	if h.authorised && s.pixit.SignIn.On && !s.Client(u.subscriber).Authorised {
		return policy(404, "141 user unknown to the participating function", "From", "a user whose service has been authorised")
	}
	return RefuseAnnouncement(request)
}

func (s *Server) screenCancel(cancel *stack.Message, u *user) *Refusal {
	if invite, _ := s.stack.Cancelled(cancel); invite != nil && s.legOf(invite) != nil && s.legOf(invite).user != u {
		return policy(403, "", "Call-ID", "a call of the user's own")
	}
	return nil
}

func (*Server) screenSettings(request *stack.Message, u *user) *Refusal {
	return ownID(request, u, RequestURIPath)
}

// ownID refuses a request that names another user where it must name its sender.
func ownID(request *stack.Message, u *user, path string) *Refusal {
	if named := request.Text(path); named == "" || sipuri.Equal(named, u.ID) {
		return nil
	}
	return &Refusal{Status: 403, Path: path, Expected: u.ID + ", the user of this registration", Reference: "TS 24.379 7.3", item: "ss_users"}
}

// groupFor returns the group at path, if the user is one of its members.
func (s *Server) groupFor(u *user, id, path string) (*group, *Refusal) {
	switch g := s.groups.find(id); {
	case g == nil:
		return nil, policy(404, "113 group document does not exist", path, "a group in ss_groups")
	case !g.has(u):
		return nil, policy(403, "116 user is not part of the MCPTT group", path, "a group that has "+u.Name+" as a member")
	default:
		return g, nil
	}
}
