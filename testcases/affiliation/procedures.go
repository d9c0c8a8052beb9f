package affiliation

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// unaffiliated is the preamble for a client that may affiliate by itself.
func unaffiliated(s *Sim) {
	leave := func(group Option, id string) {
		if s.AffiliatedTo(id) {
			By("the user leaves a group that the client has joined by itself")
			s.User.Deaffiliate(group)
			Notified(s, s.Receive(AffiliationChange))
		}
	}
	leave(GroupA, s.PIXIT.GroupA)
	leave(GroupB, s.PIXIT.GroupB)
}

// leaving matches a PUBLISH that de-affiliates from a group. See Joining.
func leaving(whose, group string, conditions ...string) *TemplateMatcher {
	return MatchTemplate("publish-affiliation", append(conditions, whose, "LEAVES")...).With("left", group)
}

// leavingGroupA wants Expires 0 unless the client has joined another group by itself.
func leavingGroupA(s *Sim) *TemplateMatcher {
	if len(s.Groups()) > 1 {
		return leaving("OWN", s.PIXIT.GroupA)
	}
	return leaving("OWN", s.PIXIT.GroupA, "LEAVE-ALL")
}

func deaffiliate(s *Sim) {
	By("the user leaves the group, and the client sends PUBLISH")
	s.User.Deaffiliate(GroupA)
	Changed(s, leavingGroupA(s))
}

// fetchStatus checks and answers the SUBSCRIBE of a fetch. The condition
// whose, OWN or USER-B, names the user whose status is asked for.
func fetchStatus(s *Sim, whose string) {
	event, template := Subscription(AffiliationStatus)
	request := s.Receive(event)
	s.Check(request).To(MatchTemplate(template, whose, "not IN-DIALOG", "EXPIRES-0"))

	By("the network notifies the status once, and the client answers")
	Notified(s, request)
}

// command has user B send an affiliation command for group A, which the user
// obeys. The group goes in the command's list "affiliate" or "de-affiliate".
func command(s *Sim, list string, expected *TemplateMatcher) {
	By("user B asks the user to " + list + ", and the client answers")
	Taken(s, s.Send("MESSAGE", "send-affiliation-command", Values{"caller": {s.PIXIT.UserB}, list: {s.PIXIT.GroupA}}))

	By("the user agrees, and the client sends PUBLISH")
	s.User.AcceptAffiliationCommand()
	Changed(s, expected)
}

// commandMessage is any MESSAGE but a location report or an MBMS listening status.
var commandMessage = MESSAGE.Where("with an affiliation command", func(m *Message) bool {
	return m.Has("body/affiliation-command") || !m.Has("body/location-info") && !m.Has("body/mbms-usage-info")
})

// subscribed is the preamble to a client that follows a state.
func subscribed(state State) Procedure {
	return func(s *Sim) {
		if !s.Subscribed(state) {
			Subscribe(s, state)
		}
	}
}
