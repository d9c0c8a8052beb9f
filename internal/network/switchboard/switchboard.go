// Package switchboard works the network with no script. It admits the users of
// the PIXIT, and connects their calls, floors and messages through the MCPTT
// server's functions.
package switchboard

import (
	"fmt"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Board is the switchboard. It belongs to the network's goroutine.
type Board struct {
	*network.Network
	pixit *settings.PIXIT
	say   func(format string, names ...string)

	users        index[user]
	groups       index[group]
	bySubscriber map[*ims.Subscriber]*user
	legs         map[*media.Session]*leg
}

type user struct {
	settings.User
	subscriber *ims.Subscriber
	// client is nil unless the user is registered.
	client   *mcptt.Client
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

// New takes over a network that was opened with p. say is told what happens,
// as a format with a %s for each name.
func New(n *network.Network, p *settings.PIXIT, say func(format string, names ...string)) *Board {
	b := &Board{
		Network: n, pixit: p, say: say, bySubscriber: map[*ims.Subscriber]*user{}, legs: map[*media.Session]*leg{},
		users: index[user]{byID: map[string]*user{}}, groups: index[group]{byID: map[string]*group{}},
	}
	n.ServeUsers()
	for i, configured := range p.Users() {
		u := &user{User: configured, subscriber: n.Core.Subscribers[i]}
		b.users.add(u.ID, u)
		b.bySubscriber[u.subscriber] = u
	}
	for _, configured := range p.Groups() {
		g := &group{Group: configured}
		for _, id := range g.Members {
			g.members = append(g.members, b.users.find(id))
		}
		b.groups.add(g.ID, g)
	}
	n.Media.Scripted = true // by each call's arbiter
	n.Server.Conference = b.conference
	n.Server.Belongs = func(id, group string) bool { return b.groups.find(group).has(b.users.find(id)) }
	forget := n.Core.Deregistered
	n.Core.Deregistered = func(s *ims.Subscriber) {
		if u := b.bySubscriber[s]; u.client != nil {
			u.client, u.welcomed = nil, false
			say("%s is no longer registered", u.Name)
		}
		forget(s)
	}
	return b
}

// Targets returns the ID of every group and user.
func (b *Board) Targets() []string { return slices.Concat(b.groups.ids, b.users.ids) }

func (g *group) has(u *user) bool { return g != nil && slices.Contains(g.members, u) }

// played reports whether the network answers for the user.
func (u *user) played() bool { return u.Simulated && u.client == nil }

func (u *user) affiliated(g *group) bool { return u.client != nil && u.client.AffiliatedTo(g.ID) }

// Answer serves a request, and returns what that showed to be wrong with it.
func (b *Board) Answer(request *stack.Message) []verdict.Finding {
	u := b.bySubscriber[b.Core.Sender(request)]
	if request.Method() == "ACK" {
		if u != nil {
			b.Server.Answer(request)
			b.legOf(request).acknowledged()
		}
		return nil
	}
	var findings []verdict.Finding
	if u != nil {
		findings = b.Core.Inspect(request)
	}
	if request.Refusal != "" {
		b.Network.Answer(request)
		return append(findings, request.Protection...)
	}
	if protects := b.pixit.Security == settings.IPsec || b.pixit.Security == settings.SecurityTLS; protects && len(findings) > 0 {
		b.Server.Refuse(request, 403, stack.Content{}) // anyone could have sent it
		return findings
	}
	findings = append(findings, request.Protection...)
	refusal := b.admit(request, u)
	if refusal == nil {
		refusal = b.connect(request, u)
	}
	if refusal != nil {
		b.Server.Refuse(request, refusal.Status, refusal.Content(b.Composer))
		return append(findings, finding(request, refusal))
	}
	if request.Answered() == 0 && !b.legOf(request).awaits(request) {
		findings = append(findings, b.Network.Answer(request)...)
		b.welcome(u)
	}
	return findings
}

// connect serves a request that concerns other users, and leaves any other unanswered.
func (b *Board) connect(request *stack.Message, u *user) *mcptt.Refusal {
	switch method, outside := request.Method(), request.Dialog == nil && !request.Has("To/tag"); {
	case method == "INVITE" && outside && !mcptt.PreEstablishes(request.Message):
		return b.call(request, u)
	case method == "INVITE" && b.legOf(request) != nil:
		return b.legOf(request).reinvited(request)
	case method == "REFER":
		return b.refer(request, u)
	case method == "MESSAGE" && outside:
		return b.message(request, u)
	}
	return nil
}

func finding(request *stack.Message, r *mcptt.Refusal) verdict.Finding {
	f := verdict.Finding{Severity: verdict.Failure, Basis: verdict.Core, Path: r.Path, Expected: r.Expected, Got: "nothing", Reference: r.Reference}
	if n := request.First(r.Path); n != nil {
		f.Span = n.Span
		if f.Got = n.Value; n.Value == "" {
			f.Got = "this element"
		}
	}
	if f.Got += fmt.Sprintf(", so the request got %d", r.Status); r.Blameless {
		f.Severity = verdict.Warning
	}
	return f
}

// welcome does what follows a user's registration, and its service authorisation.
func (b *Board) welcome(u *user) {
	if u.subscriber.Binding == nil {
		return
	}
	if u.client == nil {
		u.client = b.Server.Client(u.subscriber)
		b.say("%s has registered from %s", u.Name, u.client.Binding.Flow().Remote.String())
		b.Server.Affiliate(u.client, slices.DeleteFunc(slices.Clone(b.groups.ids), func(id string) bool {
			return b.groups.byID[id].Explicit || !b.groups.byID[id].has(u)
		})...)
	}
	if u.welcomed || !u.client.Authorised {
		return
	}
	u.welcomed = true
	if period := b.pixit.Serve.LocationPeriod; period > 0 {
		const content = mcptt.ServingCell | mcptt.Coordinates
		b.Server.ConfigureLocation(u.client, mcptt.LocationConfiguration{
			Content: content, EmergencyContent: content, Triggers: []mcptt.Trigger{mcptt.Periodic}, Period: period,
		})
		b.Server.RequestLocation(u.client)
	}
	if mbms := b.pixit.Location; b.pixit.Serve.Announce {
		b.Server.Announce(u.client, mcptt.Bearer{TMGI: mbms.TMGI, ServiceAreas: []uint16{mbms.ServiceArea}, GeneralPurpose: true})
	}
}

// Close releases the calls that are in progress.
func (b *Board) Close() {
	for _, l := range b.legs {
		l.session.end()
	}
}
