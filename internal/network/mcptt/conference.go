package mcptt

import (
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
)

// ConferenceEvent is the event package by which a client follows who is in a call.
const ConferenceEvent = "conference"

// Conference is a call, as its subscribers are told of it (6.3.3.4).
type Conference interface {
	// Entity returns the group's ID.
	Entity() string
	// Participants returns their MCPTT IDs.
	Participants() []string
}

func (s *Server) conferenceOf(sub *subscription) Conference {
	if sub.event != ConferenceEvent {
		return nil
	}
	if s.Conference == nil {
		return s.findConference(sub.First)
	}
	return s.Conference(sub.First)
}

// describeConference follows RFC 4575 5.
func (s *Server) describeConference(sub *subscription, values compose.Values) string {
	conference := s.conferenceOf(sub)
	if conference == nil {
		return ""
	}
	values.Set("entity", conference.Entity()).Set("version", strconv.Itoa(sub.version+1)).Set("participant", conference.Participants()...)
	return "send-conference-info"
}

// ConferenceChanged notifies a conference's subscribers. If it is over, so are their subscriptions.
func (s *Server) ConferenceChanged(conference Conference, over bool) {
	for _, sub := range s.subscriptions {
		if s.conferenceOf(sub) != conference {
			continue
		}
		if over {
			sub.expires, sub.reason = time.Time{}, "noresource"
		}
		s.notify(sub, compose.Values{})
	}
}
