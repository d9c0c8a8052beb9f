package mcptt

import (
	"cmp"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// session is one call, with all of its participants.
type session struct {
	server          *Server
	identity, name  string
	kind            callkind.Kind
	group           *group // nil in a private call, and in one of a case's own
	caller          *leg
	legs            []*leg
	played          []*user              // the simulated members
	listener        *arbiter.Participant // the last of them
	floor           arbiter.Floor
	limit           *stack.Timer
	connected, over bool

	// changer is the user who last set the priority, with alert.
	changer *user
	alert   *Whereabouts
	told    []*user // of an emergency, by MESSAGE
	// declined is a private call's callee's refusal, or nil.
	declined *stack.Message
}

// sessionFor returns the call that an order joins, or a new one.
func (s *Server) sessionFor(o order) *session {
	if o.group != nil && o.group.session != nil {
		return o.group.session
	}
	ms := s.newSession(SessionIdentity(s.pixit.ServerURI), o.Kind, o.caller)
	ms.group, ms.alert, ms.limit = o.group, o.Alert, s.stack.After(s.pixit.Serve.LongestCall, ms.end)
	if o.group != nil {
		o.group.session, ms.name = ms, o.group.Name
	} else {
		ms.name = o.callee.Name
	}
	return ms
}

func (s *Server) newSession(identity string, kind callkind.Kind, caller *user) *session {
	ms := &session{server: s, identity: identity, kind: kind, changer: caller}
	ms.floor = arbiter.Floor{LongestTalk: s.pixit.Serve.LongestTalk, LongestPause: s.pixit.Serve.LongestPause, After: s.afterOnFloor}
	if kind.Group != "" {
		s.conferences[ms] = true
	}
	return ms
}

// playOthers puts a call that a case has made or accepted in a session of its
// own, in which the network plays user B. The floor is then arbitrated as in any other.
func (c *Call) playOthers(byClient bool) {
	s := c.server
	u := s.bySubscriber[c.Client.Subscriber]
	if c.leg != nil || u == nil {
		return
	}
	ms := s.newSession(cmp.Or(c.Carried(), c.LocalTarget), c.Kind, u)
	ms.caller, ms.connected = &leg{}, true
	if l := ms.add(u, c); byClient {
		ms.caller = l
	}
	ms.play(s.users.find(s.pixit.UserB))
}

// play adds a simulated member, who only listens.
func (ms *session) play(u *user) {
	ms.played, ms.listener = append(ms.played, u), &arbiter.Participant{ID: u.ID, Tell: func(arbiter.Message) {}}
	ms.floor.Join(ms.listener, nil)
}

func (ms *session) has(u *user) bool {
	return slices.Contains(ms.played, u) || slices.ContainsFunc(ms.legs, func(l *leg) bool { return l.user == u })
}

// connect answers the callers who wait for somebody to be there.
func (ms *session) connect() {
	ms.connected = true
	for _, l := range ms.legs {
		if invite := l.invite; invite != nil {
			l.invite = nil
			ms.server.AnswerCall(invite)
		}
	}
}

// review ends a call that has nobody left to talk to.
func (ms *session) review() {
	present := slices.ContainsFunc(ms.legs, func(l *leg) bool { return l.ringing == nil })
	if !present || ms.kind.Type != callkind.Chat && len(ms.legs)+len(ms.played) < 2 {
		ms.end()
	}
}

func (ms *session) end() {
	if ms.over {
		return
	}
	ms.over = true
	ms.limit.Stop()
	ms.floor.Close()
	ms.server.say("the call of %s has ended", ms.name)
	ms.tellSubscribers()
	if delete(ms.server.conferences, ms); ms.group != nil {
		ms.group.session = nil
	}
	for _, l := range slices.Clone(ms.legs) {
		l.release()
	}
	if ms.kind.Priority == callkind.Emergency {
		ms.kind.Priority, ms.alert = callkind.Normal, nil
		ms.tellOutsiders()
	}
}

// change gives the call another priority, and tells those in it and outside it.
func (ms *session) change(by *user, priority callkind.Priority, alert *Whereabouts) {
	before := ms.kind.Priority
	if priority == before {
		if alert != nil {
			ms.server.notifyMembers(ms.group, Notice{Caller: by.ID, Alert: alert}, func(u *user) bool { return u != by })
		}
		return
	}
	ms.server.say("%s sets the call of %s to %s", by.Name, ms.name, string(priority))
	if ms.kind.Priority, ms.changer, ms.alert = priority, by, alert; priority != callkind.Emergency {
		ms.alert = nil
	}
	for _, l := range ms.legs {
		if l.user != by || priority == callkind.Normal {
			l.urgency = callkind.Normal
		}
		l.follow()
	}
	if priority == callkind.Emergency || before == callkind.Emergency {
		ms.tellOutsiders()
	}
}

// tellOutsiders tells the affiliated members who are not in the call of the
// group's emergency, or of its end (TS 24.379 6.3.3.1.11).
func (ms *session) tellOutsiders() {
	notice := Notice{Caller: ms.changer.ID, Emergency: new(ms.kind.Priority == callkind.Emergency), Alert: ms.alert}
	ms.server.notifyMembers(ms.group, notice, func(u *user) bool {
		if ms.over { // those who were in the call know that it has ended
			return slices.Contains(ms.told, u)
		}
		if !ms.has(u) && !slices.Contains(ms.told, u) {
			ms.told = append(ms.told, u)
		}
		return !ms.has(u)
	})
}
