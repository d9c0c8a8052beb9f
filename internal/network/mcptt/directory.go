package mcptt

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// directory is the users and groups that the server serves.
type directory struct {
	users        index[user]
	groups       index[group]
	bySubscriber map[*ims.Subscriber]*user
	// alone is true in a test run, which has one client. The network plays every
	// other user, and sends nothing that a case or the client has not called for.
	alone bool
	// say is told what happens, as a format with a %s for each name.
	say func(format string, names ...string)
}

type user struct {
	settings.User
	subscriber *ims.Subscriber
	// client is nil unless the user is registered.
	client   *Client
	welcomed bool
	calls    int
}

type group struct {
	settings.Group
	members []*user
	session *session // nil while it has no call
}

// index finds a user or a group by any spelling of its ID.
type index[T user | group] struct {
	ids  []string
	byID map[string]*T
}

func (x *index[T]) add(id string, entry *T) { x.ids, x.byID[id] = append(x.ids, id), entry }

func (x *index[T]) find(id string) *T {
	if entry := x.byID[id]; entry != nil {
		return entry
	}
	if i := slices.IndexFunc(x.ids, func(own string) bool { return sipuri.Equal(own, id) }); i >= 0 {
		return x.byID[x.ids[i]]
	}
	return nil
}

// playAllButA gives the server the directory of a test run.
func (s *Server) playAllButA() {
	p := s.pixit
	both := []string{p.UserA, p.UserB}
	s.list([]settings.User{
		{ID: p.UserA, Name: "user A", Priority: 3, Alerts: true, Dispatcher: true}, {ID: p.UserB, Name: "user B", Priority: 2, Simulated: true},
	}, []settings.Group{
		{ID: p.GroupA, Members: both}, {ID: p.Services.GroupB, Members: both}, {ID: p.Documents.ChatGroup, Members: both, Type: "chat"},
	})
	s.alone, s.say = true, func(string, ...string) {}
}

// ServeUsers gives the server the directory of ss_users and ss_groups. The
// core's subscribers must be those users, in order.
func (s *Server) ServeUsers(say func(format string, names ...string)) {
	s.list(s.pixit.Users(), s.pixit.Groups())
	s.say = say
}

func (s *Server) list(users []settings.User, groups []settings.Group) {
	s.directory = directory{
		users: index[user]{byID: map[string]*user{}}, groups: index[group]{byID: map[string]*group{}}, bySubscriber: map[*ims.Subscriber]*user{},
	}
	for i, configured := range users {
		u := &user{User: configured}
		if s.users.add(u.ID, u); i < len(s.core.Subscribers) {
			u.subscriber = s.core.Subscribers[i]
			s.bySubscriber[u.subscriber] = u
		}
	}
	for _, configured := range groups {
		g := &group{Group: configured}
		for _, id := range g.Members {
			g.members = append(g.members, s.users.find(id))
		}
		s.groups.add(g.ID, g)
	}
}

// Targets returns the ID of every group and user.
func (s *Server) Targets() []string { return slices.Concat(s.groups.ids, s.users.ids) }

func (g *group) has(u *user) bool { return g != nil && slices.Contains(g.members, u) }

// played reports whether the network answers for the user.
func (u *user) played() bool { return u.Simulated && u.client == nil }

func (u *user) affiliated(g *group) bool { return u.client != nil && u.client.AffiliatedTo(g.ID) }

// Welcome does what follows a user's registration, and its service authorisation.
func (s *Server) Welcome(subscriber *ims.Subscriber) {
	u := s.bySubscriber[subscriber]
	if u == nil || subscriber.Binding == nil {
		return
	}
	arrived := u.client == nil
	if u.client = s.Client(subscriber); s.alone {
		return
	}
	if arrived {
		s.say("%s has registered from %s", u.Name, u.client.Binding.Flow().Remote.String())
		s.Affiliate(u.client, slices.DeleteFunc(slices.Clone(s.groups.ids), func(id string) bool {
			return s.groups.byID[id].Explicit || !s.groups.byID[id].has(u)
		})...)
	}
	if u.welcomed || !u.client.Authorised {
		return
	}
	u.welcomed = true
	if period := s.pixit.Serve.LocationPeriod; period > 0 {
		const content = ServingCell | Coordinates
		client, config := u.client, LocationConfiguration{Content: content, EmergencyContent: content, Triggers: []Trigger{Periodic}, Period: period}
		// A request that is sent at once can overtake the configuration, which is large enough to go over TCP.
		s.configureLocation(client, config, func(response *stack.Message) {
			if response != nil && response.Code() >= 200 && u.client == client {
				s.RequestLocation(client)
			}
		})
	}
	if mbms := s.pixit.Location; s.pixit.Serve.Announce {
		s.Announce(u.client, Bearer{TMGI: mbms.TMGI, ServiceAreas: []uint16{mbms.ServiceArea}, GeneralPurpose: true})
	}
}

// Close releases the calls that are in progress.
func (s *Server) Close() {
	for _, call := range s.calls {
		if call.leg != nil {
			call.leg.session.end()
		}
	}
}
