package affiliation

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationNotify = Case("affiliation.notify", "Affiliation status that the network changes", func(s *Sim) {
	s.Preamble(Ready, subscribed(AffiliationStatus))

	By("the network affiliates the user, and the client takes the status from the NOTIFY")
	Taken(s, s.SetAffiliation(s.PIXIT.UserA, s.PIXIT.GroupA)...)
	s.User.Sees(AffiliationShown, "TS 24.379 9.2.1.3", GroupA)

	By("the network de-affiliates the user, and the client takes that too")
	Taken(s, s.SetAffiliation(s.PIXIT.UserA)...)
	// A client that still wants the group may ask for it again at once.
	if again := s.Optional(AffiliationChange.Within(s.PIXIT.Silence)); again != nil {
		Notified(s, again)
	}
	if !s.AffiliatedTo(s.PIXIT.GroupA) {
		s.User.Sees(NoAffiliationShown, "TS 24.379 9.2.1.3", GroupA)
	}
}).Covers("TS 24.379 9.2.1.3").Needs("pc_MCPTT_AffiliationSubscription")
