package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// Affiliated is the preamble to a registered client whose user is affiliated to
// group A. Where the user cannot ask for that, the network does it implicitly.
func Affiliated(s *Sim) {
	Ready(s)
	switch {
	case s.AffiliatedTo(s.PIXIT.GroupA):
	case s.PIXIT.PICS("pc_MCPTT_Affiliation"):
		Affiliate(s)
	default:
		By("the network affiliates the user to the group")
		Taken(s, s.SetAffiliation(s.PIXIT.UserA, s.PIXIT.GroupA)...)
	}
}

// AffiliationPublish is any PUBLISH about affiliation, and AffiliationChange one
// that is no mere refresh.
var (
	AffiliationPublish = PUBLISH.Where("about affiliation", func(m *Message) bool {
		return m.Has("Event[=presence]") || m.Has("body/pidf")
	})
	AffiliationChange = AffiliationPublish.Where("", notRefresh)
)

// Joining matches a PUBLISH that affiliates to a group. The condition whose,
// OWN or USER-B, names the user who joins.
func Joining(whose, group string, conditions ...string) *TemplateMatcher {
	return MatchTemplate("publish-affiliation", append(conditions, whose, "JOINS", "not LEAVE-ALL")...).With("joined", group)
}

// Changed checks and accepts the client's next change of affiliation.
func Changed(s *Sim, expected *TemplateMatcher) *Message {
	request := s.Receive(AffiliationChange)
	s.Check(request).To(expected)
	Notified(s, request)
	return request
}

// Affiliate has the user affiliate to group A.
func Affiliate(s *Sim) {
	By("the user affiliates to the group, and the client sends PUBLISH")
	s.User.Affiliate(GroupA)
	Changed(s, Joining("OWN", s.PIXIT.GroupA))
}
