// Package mcptt is the MCPTT server of the simulated network (TS 24.379): what
// it knows of each client, what it answers and refuses, and who has the floor.
// procedures.go has the table of its handlers.
package mcptt

import (
	"cmp"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/keying"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Server is the MCPTT server.
type Server struct {
	// Store is the documents that clients subscribe to.
	Store *xcap.Store
	Keys  *keying.Service

	pixit    *settings.PIXIT
	stack    *stack.Stack
	core     *ims.Core
	media    *media.Pool
	composer compose.Composer

	clients       map[*ims.Subscriber]*Client
	calls         map[*stack.Dialog]*Call
	subscriptions map[*stack.Dialog]*subscription
	byMedia       map[*media.Session]*Call
	conferences   map[*session]bool // the group calls in progress
	directory
	simulated *Client // user B, once it has any state
}

// New returns a server for the subscribers of core.
func New(p *settings.PIXIT, s *stack.Stack, core *ims.Core, pool *media.Pool, composer compose.Composer) *Server {
	server := &Server{
		Store: xcap.New(p, composer), Keys: keying.New(p, composer),
		pixit: p, stack: s, core: core, media: pool, composer: composer,
		clients:       map[*ims.Subscriber]*Client{},
		calls:         map[*stack.Dialog]*Call{},
		subscriptions: map[*stack.Dialog]*subscription{},
		byMedia:       map[*media.Session]*Call{},
		conferences:   map[*session]bool{},
	}
	server.playAllButA()
	core.Deregistered, core.Changed = server.forget, server.registrationChanged
	return server
}

// Client is what the server knows of a user at one client, while it is registered.
type Client struct {
	*ims.Subscriber
	// User is the MCPTT ID, and ID the client's own.
	User, ID string
	// Authorised is true once the client has shown an access token (7.3).
	Authorised bool
	// AnswerMode is from the service settings: automatic or manual.
	AnswerMode string
	// Groups are those that the user is affiliated to.
	Groups []string

	publications    map[string]*publication // by entity tag
	profileIndex    string                  // from the service settings
	affiliatedUntil time.Time
	followUps       []followUp
	armed           bool // a location trigger is in force
	bearers         []Bearer
}

// Client returns the state of a subscriber.
func (s *Server) Client(subscriber *ims.Subscriber) *Client {
	c := s.clients[subscriber]
	if c == nil {
		c = &Client{Subscriber: subscriber, User: cmp.Or(subscriber.PIXIT, s.pixit).UserA, publications: map[string]*publication{}}
		s.clients[subscriber] = c
	}
	return c
}

// Sender returns the client that a request is from.
func (s *Server) Sender(request *stack.Message) *Client { return s.Client(s.core.Sender(request)) }

func (s *Server) forget(subscriber *ims.Subscriber) {
	if u := s.bySubscriber[subscriber]; u != nil && u.client != nil {
		u.client, u.welcomed = nil, false
		s.say("%s is no longer registered", u.Name)
	}
	c := s.Client(subscriber)
	for _, call := range s.Calls(c) {
		call.End()
	}
	for _, sub := range s.subscriptions {
		if sub.client == c {
			s.endSubscription(sub)
		}
	}
	for _, p := range c.publications {
		p.expiry.Stop()
	}
	delete(s.clients, subscriber)
	if len(s.clients) == 0 {
		s.simulated = nil
	}
}

// Authorise takes an access token from a REGISTER or a PUBLISH (7.3.2, 7.3.3).
func (s *Server) Authorise(request *stack.Message) {
	if info := request.First("body/mcptt-info"); info.Has("mcptt-access-token") {
		c := s.Sender(request)
		c.Authorised, c.ID = true, info.Text("mcptt-client-id")
	}
}

// Respond sends a response that has nothing of its own.
func (s *Server) Respond(request *stack.Message, status stack.Status) {
	s.stack.Respond(request, status, stack.Content{})
}

func (s *Server) respond(request *stack.Message, status stack.Status, template string, values compose.Values) {
	s.stack.Respond(request, status, s.composer.Content(template, values))
}

// acceptDialog starts a dialog that passes through the SIP core.
func (s *Server) acceptDialog(request *stack.Message, localTarget string) *stack.Dialog {
	d := s.stack.AcceptDialog(request, s.core.Peer(request))
	d.LocalTarget, d.RouteSet = localTarget, s.core.RouteSet(d.Peer)
	return d
}

// responseValues are those of every response that makes or refreshes a dialog.
func responseValues(request *stack.Message) compose.Values {
	values := compose.Values{"contact": {request.Dialog.LocalTarget}}
	if request == request.Dialog.First {
		recorded := slices.Clone(request.Dialog.RouteSet)
		slices.Reverse(recorded)
		values.Set("record-route", recorded...)
	}
	return values
}

// Send sends a request outside any dialog to a registered client.
func (s *Server) Send(c *Client, method, template string, values compose.Values, onResponse func(*stack.Message)) *stack.Outgoing {
	values.Set("user", c.User).Set("identity", c.PublicID)
	return s.stack.Send(s.newDialog(c), method, s.composer.Content(template, values), onResponse)
}

func (s *Server) newDialog(c *Client) *stack.Dialog {
	return stack.NewDialog(c.Binding, s.pixit.ServerURI, c.PublicID, c.Binding.Contact)
}
