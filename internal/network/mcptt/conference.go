package mcptt

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// conferenceOf returns the group call that a subscription follows (6.3.3.4), or nil.
func (s *Server) conferenceOf(sub *subscription) *session {
	if sub.event != classify.ConferenceEvent || sub.First == nil {
		return nil
	}
	return s.sessionNamed(sub.First.Message)
}

// sessionNamed returns the group call that a request names by a session
// identity or by its group, or nil.
func (s *Server) sessionNamed(request *field.Message) *session {
	uri := request.First("Request-URI")
	names := func(l *leg) bool { return uri.Is(l.call.LocalTarget) || uri.Is(l.call.Carried()) }
	for ms := range s.conferences {
		if uri.Is(ms.identity) || request.Holds(RequestURIPath, ms.kind.Group) || slices.ContainsFunc(ms.legs, names) {
			return ms
		}
	}
	return nil
}

// notifierOf returns our Contact for a subscription: that of a conference is the
// session identity as the subscriber knows it (10.1.3.3).
func (s *Server) notifierOf(request *stack.Message) string {
	if event(request) != classify.ConferenceEvent {
		return s.pixit.ServerURI
	}
	ms := s.sessionNamed(request.Message)
	if ms == nil {
		return s.pixit.ServerURI
	}
	for _, l := range ms.legs {
		if l.call.Client == s.Sender(request) {
			return cmp.Or(l.call.Carried(), l.call.LocalTarget)
		}
	}
	return ms.identity
}

func (s *Server) screenSubscriber(request *stack.Message, u *user) *Refusal {
	ms := s.sessionNamed(request.Message)
	switch {
	case request.Dialog != nil:
	case ms == nil:
		return policy(404, "137 the indicated group call does not exist", "Request-URI", "the session identity of a group call in progress")
	case !ms.group.has(u) && !ms.has(u):
		return policy(403, "138 subscription of conference events not allowed", "Request-URI", "a call of one of the user's groups")
	}
	return nil
}

// describeConference follows 6.3.3.4 and RFC 4575 5.
func (s *Server) describeConference(sub *subscription, values compose.Values) string {
	ms := s.conferenceOf(sub)
	if ms == nil {
		return ""
	}
	values.Set("user", sub.client.User).Set("entity", ms.kind.Group).Set("version", strconv.Itoa(sub.version+1)).Set("participant", ms.participants()...)
	return "send-conference-info"
}

// participants returns the MCPTT ID, or the alias, of each user in the call.
func (ms *session) participants() []string {
	var ids []string
	for _, l := range ms.legs {
		if id := cmp.Or(l.alias, l.user.ID); l.joined && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	for _, u := range ms.played {
		ids = append(ids, u.ID)
	}
	return ids
}

// tellSubscribers notifies those who follow a group call. If it is over, so are their subscriptions.
func (ms *session) tellSubscribers() {
	s := ms.server
	for _, sub := range s.subscriptions {
		if s.conferenceOf(sub) != ms {
			continue
		}
		if ms.over {
			sub.expires, sub.reason = time.Time{}, "noresource"
		}
		s.notify(sub, compose.Values{})
	}
}
