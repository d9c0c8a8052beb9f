package mcptt

import (
	"cmp"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// simulatedClientID is the MCPTT client ID of a user whom the simulator plays.
const simulatedClientID = "urn:uuid:00000000-0000-4000-8000-00000000000b"

// User returns the state of the user with an MCPTT ID, or nil. User B, unless
// registered, is simulated and has no Subscriber.
func (s *Server) User(id string) *Client {
	for _, c := range s.clients {
		if c.Binding != nil && sipuri.Equal(c.User, id) {
			return c
		}
	}
	if !sipuri.Equal(id, s.pixit.UserB) {
		return nil
	}
	if s.simulated == nil {
		s.simulated = &Client{User: s.pixit.UserB, ID: simulatedClientID}
	}
	return s.simulated
}

// subject returns the user whose state a PUBLISH or a SUBSCRIBE is about. Only
// affiliation can be another's. A user who is not known counts as the sender, so
// that a client that misnames itself gets a finding and goes on.
func (s *Server) subject(request *stack.Message) *Client {
	if event(request) != classify.AffiliationEvent {
		return s.Sender(request)
	}
	return cmp.Or(s.User(request.Text("body/mcptt-info/mcptt-request-uri")), s.Sender(request))
}

// AffiliatedTo reports whether the user is affiliated to a group.
func (c *Client) AffiliatedTo(group string) bool {
	return slices.ContainsFunc(c.Groups, func(own string) bool { return sipuri.Equal(own, group) })
}

// Affiliate replaces a user's groups without a request from the client, as an
// implicit affiliation or a dispatcher does, and returns the notifications.
func (s *Server) Affiliate(c *Client, groups ...string) []*stack.Outgoing {
	c.Groups, c.affiliatedUntil = groups, time.Now().Add(s.usualLifetime())
	return s.notifyAll(c, classify.AffiliationEvent, compose.Values{})
}

// storeAffiliation follows 9.2.2.2.3: a PIDF has all of the groups that are wanted.
func (s *Server) storeAffiliation(c *Client, request *stack.Message, lifetime time.Duration) {
	c.affiliatedUntil = time.Now().Add(lifetime)
	switch {
	case lifetime == 0:
		c.Groups = nil
	case request.Has("body/pidf"):
		c.Groups = request.Texts("body/pidf/tuple/status/affiliation/@group")
		if !s.alone { // a case may use groups that the directory does not have
			c.Groups = slices.DeleteFunc(c.Groups, func(group string) bool { return !s.groups.find(group).has(s.users.find(c.User)) })
		}
	}
}

// describeAffiliation follows 9.2.2.2.5.
func (*Server) describeAffiliation(sub *subscription, values compose.Values) string {
	c := sub.subject
	values.Set("user", c.User).Set("client", cmp.Or(c.ID, "unknown")).
		Set("group", c.Groups...).Set("until", c.affiliatedUntil.UTC().Format(time.RFC3339))
	return "send-pidf"
}

func (s *Server) screenAffiliation(request *stack.Message, u *user) *Refusal {
	from := Requester{User: u.ID, Identity: u.subscriber.PublicID, Dispatcher: u.Dispatcher}
	if refusal := RefuseAffiliation(request, from, s.pixit.ServerURI); refusal != nil {
		return refusal
	}
	if named := request.Text(RequestURIPath); named != "" {
		if subject := s.users.find(named); subject == nil || subject.client == nil {
			return policy(404, "141 user unknown to the participating function", RequestURIPath, "a registered user")
		}
	}
	return nil
}

// affiliate makes a member affiliated, as an emergency or a chat call does (TS 24.379 9.1).
func (s *Server) affiliate(u *user, g *group) {
	if !u.affiliated(g) {
		s.Affiliate(u.client, append(u.client.Groups, g.ID)...)
	}
}
