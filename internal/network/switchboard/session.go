package switchboard

import (
	"cmp"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// session is one call, with all of its participants.
type session struct {
	board           *Board
	identity, name  string
	kind            mcptt.Kind
	group           *group // nil in a private call
	caller          *leg
	legs            []*leg
	played          []*user // the simulated members, who only listen
	floor           arbiter.Floor
	limit           *stack.Timer
	connected, over bool

	// changer is the user who last set the priority, with alert.
	changer *user
	alert   *mcptt.Whereabouts
	told    []*user // of an emergency, by MESSAGE
	// declined is a private call's callee's refusal, or nil.
	declined *stack.Message
}

// sessionFor returns the call that an order joins, or a new one.
func (b *Board) sessionFor(o order) *session {
	if o.group != nil && o.group.session != nil {
		return o.group.session
	}
	s := &session{board: b, identity: mcptt.SessionIdentity(b.pixit.ServerURI), kind: o.Kind, group: o.group, changer: o.caller, alert: o.Alert}
	s.floor = arbiter.Floor{LongestTalk: b.pixit.Serve.LongestTalk, LongestPause: b.pixit.Serve.LongestPause, After: b.after}
	s.limit = b.Stack.After(b.pixit.Serve.LongestCall, s.end)
	if o.group != nil {
		o.group.session, s.name = s, o.group.Name
	} else {
		s.name = o.callee.Name
	}
	return s
}

func (b *Board) after(delay time.Duration, task func()) (stop func()) {
	return b.Stack.After(delay, task).Stop
}

func (s *session) has(u *user) bool {
	return slices.Contains(s.played, u) || slices.ContainsFunc(s.legs, func(l *leg) bool { return l.user == u })
}

// connect answers the callers who wait for somebody to be there.
func (s *session) connect() {
	s.connected = true
	for _, l := range s.legs {
		if invite := l.invite; invite != nil {
			l.invite = nil
			s.board.Server.AnswerCall(invite)
		}
	}
}

// review ends a call that has nobody left to talk to.
func (s *session) review() {
	present := slices.ContainsFunc(s.legs, func(l *leg) bool { return l.ringing == nil })
	if !present || s.kind.Type != callkind.Chat && len(s.legs)+len(s.played) < 2 {
		s.end()
	}
}

func (s *session) end() {
	if s.over {
		return
	}
	s.over = true
	s.limit.Stop()
	s.floor.Close()
	s.board.say("the call of %s has ended", s.name)
	if s.group != nil {
		s.board.Server.ConferenceChanged(s, true)
		s.group.session = nil
	}
	for _, l := range slices.Clone(s.legs) {
		l.release()
	}
	if s.kind.Priority == callkind.Emergency {
		s.kind.Priority, s.alert = callkind.Normal, nil
		s.tellOutsiders()
	}
}

// change gives the call another priority, and tells those in it and outside it.
func (s *session) change(by *user, priority callkind.Priority, alert *mcptt.Whereabouts) {
	before := s.kind.Priority
	if priority == before {
		if alert != nil {
			s.board.notify(s.group, mcptt.Notice{Caller: by.ID, Alert: alert}, func(u *user) bool { return u != by })
		}
		return
	}
	s.board.say("%s sets the call of %s to %s", by.Name, s.name, string(priority))
	if s.kind.Priority, s.changer, s.alert = priority, by, alert; priority != callkind.Emergency {
		s.alert = nil
	}
	for _, l := range s.legs {
		if l.user != by || priority == callkind.Normal {
			l.urgency = callkind.Normal
		}
		l.follow()
	}
	if priority == callkind.Emergency || before == callkind.Emergency {
		s.tellOutsiders()
	}
}

// tellOutsiders tells the affiliated members who are not in the call of the
// group's emergency, or of its end (TS 24.379 6.3.3.1.11).
func (s *session) tellOutsiders() {
	notice := mcptt.Notice{Caller: s.changer.ID, Emergency: new(s.kind.Priority == callkind.Emergency), Alert: s.alert}
	s.board.notify(s.group, notice, func(u *user) bool {
		if s.over { // those who were in the call know that it has ended
			return slices.Contains(s.told, u)
		}
		if !s.has(u) && !slices.Contains(s.told, u) {
			s.told = append(s.told, u)
		}
		return !s.has(u)
	})
}

// Entity returns the group's ID.
func (s *session) Entity() string { return s.group.ID }

// Participants returns the MCPTT ID, or the alias, of each user in the call.
func (s *session) Participants() []string {
	var ids []string
	for _, l := range s.legs {
		if id := cmp.Or(l.alias, l.user.ID); l.joined && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	for _, u := range s.played {
		ids = append(ids, u.ID)
	}
	return ids
}

func (s *session) participantsChanged() {
	if s.group != nil {
		s.board.Server.ConferenceChanged(s, false)
	}
}

func (b *Board) conference(subscribe *field.Message) mcptt.Conference {
	if s := b.sessionNamed(subscribe); s != nil {
		return s
	}
	return nil
}

// sessionNamed returns the group call that a request names by a session
// identity or by its group, or nil.
func (b *Board) sessionNamed(request *field.Message) *session {
	uri := request.First("Request-URI")
	names := func(l *leg) bool { return uri.Is(l.call.LocalTarget) || uri.Is(l.call.Carried()) }
	for _, g := range b.groups.byID {
		if s := g.session; s != nil && (uri.Is(s.identity) || request.Holds(mcptt.RequestURIPath, g.ID) || slices.ContainsFunc(s.legs, names)) {
			return s
		}
	}
	return nil
}
