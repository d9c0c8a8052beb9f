package ss

import (
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// StartUp is the preamble of a case about what the device does by itself as it
// starts. Unlike Preamble, it leaves all that follows the procedure for the case.
func (s *Sim) StartUp(procedure Procedure) {
	s.x.Enter(reports.Preamble)
	procedure(s)
	s.x.Enter(reports.Body)
}

// Idle serves the client for ue_settle_time, so that what it does by itself as
// it starts is not taken for the result of a user action.
func (s *Sim) Idle() {
	if s.pixit.Driver != settings.DriverNone {
		s.await(s.pixit.Services.SettleTime, nil)
	}
}

// Grant accepts a PUBLISH for that lifetime in place of ss_granted_expires, and
// returns the time within which its refresh has to come.
func (s *Sim) Grant(publish *Message, lifetime time.Duration) time.Duration {
	s.x.Step()
	s.inspect(publish)
	if answered := publish.in.SIP.Answered(); answered != 0 {
		s.x.Stop(verdict.Inconc, "the %s came before its step and got %d, so it cannot get a lifetime of %s", publish, answered, lifetime)
	}
	s.network.Server.Publish(publish.in.SIP, lifetime)
	s.x.CheckNetwork()
	return lifetime + mcptt.Grace
}

// FollowUps returns what the network sent on accepting a request: the
// notifications for a SUBSCRIBE or a PUBLISH, or the receipt for an alert.
func (s *Sim) FollowUps(request *Message) []*Sent {
	return s.requests(s.network.Server.FollowUps(request.in.SIP))
}

func (s *Sim) requests(outgoing []*stack.Outgoing) []*Sent {
	sent := make([]*Sent, len(outgoing))
	for i, o := range outgoing {
		sent[i] = s.request(o)
	}
	return sent
}

// SendReceipt confirms an alert, or a cancellation, that got its 200 from Respond.
func (s *Sim) SendReceipt(alert *Message) *Sent {
	s.registeredClient()
	return s.request(s.network.Server.SendReceipt(alert.in.SIP))
}

// Subscribed reports whether the client follows that state of its own.
func (s *Sim) Subscribed(state State) bool {
	event := classify.AffiliationEvent
	if state == ServiceSettings {
		event = classify.SettingsEvent
	}
	return !s.cameEarly(SUBSCRIBE.Having("Event", event)) && s.network.Server.Subscribed(s.x.Client(), event)
}

// AnswerSetting returns the answer mode that the client has published, or "".
func (s *Sim) AnswerSetting() AnswerMode { return AnswerMode(s.x.Client().AnswerMode) }

// AffiliatedTo reports whether the user is affiliated to a group.
func (s *Sim) AffiliatedTo(group string) bool {
	return !s.cameEarly(PUBLISH.Having("Event", classify.AffiliationEvent)) && s.x.Client().AffiliatedTo(group)
}

// cameEarly serves what has come, and reports whether it has a request that a
// later step will take: with no upper tester, the user may act before being asked.
func (s *Sim) cameEarly(request Event) bool {
	s.x.Drain()
	return s.pixit.Driver == settings.DriverNone && s.Pending(request)
}

// SetAffiliation makes the network replace the groups of user A or B of its own
// accord, and returns the notifications that it sends.
func (s *Sim) SetAffiliation(user string, groups ...string) []*Sent {
	s.registeredClient()
	c := s.network.Server.User(user)
	if c == nil {
		s.x.Stop(verdict.Error, "the network has no user %s", user)
	}
	return s.requests(s.network.Server.Affiliate(c, groups...))
}

// Groups returns the groups that the user is affiliated to.
func (s *Sim) Groups() []string { return slices.Clone(s.x.Client().Groups) }
