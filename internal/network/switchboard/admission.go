package switchboard

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// policy is a refusal that follows from the network's settings or state, which
// the client may not know.
func policy(status stack.Status, warning, path, expected string) *mcptt.Refusal {
	return &mcptt.Refusal{Status: status, Warning: warning, Path: path, Expected: expected, Reference: "docs/serve.md", Blameless: true}
}

// admit refuses a request from a stranger, or one in which a user acts as another.
func (b *Board) admit(request *stack.Message, u *user) *mcptt.Refusal {
	method, event := request.Method(), mcptt.Event(request)
	switch {
	case u == nil && method == "REGISTER":
		return policy(403, "", "To", "the identity of a user in ss_users")
	case u == nil:
		return policy(403, "", "From", "a client that has registered from this address and port")
	case method == "CANCEL":
		if invite, _ := b.Stack.Cancelled(request); invite != nil && b.legOf(invite) != nil && b.legOf(invite).user != u {
			return policy(403, "", "Call-ID", "a call of the user's own")
		}
		return nil
	case method == "REGISTER":
		return nil
	}
	for _, header := range []string{"From", "P-Preferred-Identity"} {
		if request.Dialog == nil && b.Core.Borrowed(u.subscriber, request.First(header)) {
			return &mcptt.Refusal{Status: 403, Path: header, Expected: u.subscriber.PublicID + ", which the client registered", Reference: "TS 24.229 5.1.2A.1.1"}
		}
	}
	if refusal := ownID(request, u, "body/mcptt-info/mcptt-calling-user-id"); refusal != nil {
		return refusal
	}
	switch {
	case event == mcptt.Settings:
		return ownID(request, u, mcptt.RequestURIPath)
	case b.pixit.SignIn.On && !u.client.Authorised && (event == mcptt.Affiliation || slices.Contains([]string{"INVITE", "MESSAGE", "REFER"}, method)):
		return policy(404, "141 user unknown to the participating function", "From", "a user whose service has been authorised")
	case event == mcptt.Affiliation && (method == "PUBLISH" || method == "SUBSCRIBE"):
		return b.admitAffiliation(request, u)
	case event == mcptt.ConferenceEvent && method == "SUBSCRIBE" && request.Dialog == nil:
		return b.admitSubscriber(request, u)
	}
	return mcptt.RefuseAnnouncement(request)
}

// ownID refuses a request that names another user where it must name its sender.
func ownID(request *stack.Message, u *user, path string) *mcptt.Refusal {
	if named := request.Text(path); named == "" || sipuri.Equal(named, u.ID) {
		return nil
	}
	return &mcptt.Refusal{Status: 403, Path: path, Expected: u.ID + ", the user of this registration", Reference: "TS 24.379 7.3"}
}

func (b *Board) admitAffiliation(request *stack.Message, u *user) *mcptt.Refusal {
	from := mcptt.Requester{User: u.ID, Identity: u.subscriber.PublicID, Dispatcher: u.Dispatcher}
	if refusal := mcptt.RefuseAffiliation(request, from, b.pixit.ServerURI); refusal != nil {
		return refusal
	}
	if named := request.Text(mcptt.RequestURIPath); named != "" {
		if subject := b.users.find(named); subject == nil || subject.client == nil {
			return policy(404, "141 user unknown to the participating function", mcptt.RequestURIPath, "a registered user")
		}
	}
	return nil
}

func (b *Board) admitSubscriber(request *stack.Message, u *user) *mcptt.Refusal {
	s := b.sessionNamed(request.Message)
	switch {
	case s == nil:
		return policy(404, "137 the indicated group call does not exist", "Request-URI", "the session identity of a group call in progress")
	case !s.group.has(u) && !s.has(u):
		return policy(403, "138 subscription of conference events not allowed", "Request-URI", "a call of one of the user's groups")
	}
	return nil
}

// groupFor returns the group at path, if the user is one of its members.
func (b *Board) groupFor(u *user, id, path string) (*group, *mcptt.Refusal) {
	switch g := b.groups.find(id); {
	case g == nil:
		return nil, policy(404, "113 group document does not exist", path, "a group in ss_groups")
	case !g.has(u):
		return nil, policy(403, "116 user is not part of the MCPTT group", path, "a group that has "+u.Name+" as a member")
	default:
		return g, nil
	}
}

// affiliate makes a member affiliated, as an emergency or a chat call does (TS 24.379 9.1).
func (b *Board) affiliate(u *user, g *group) {
	if !u.affiliated(g) {
		b.Server.Affiliate(u.client, append(u.client.Groups, g.ID)...)
	}
}
