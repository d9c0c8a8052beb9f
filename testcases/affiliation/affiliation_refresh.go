package affiliation

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationRefresh = Case("affiliation.refresh", "Refresh of an affiliation", func(s *Sim) {
	s.Preamble(Ready, unaffiliated)

	By("the user affiliates, and the network grants a short lifetime")
	s.User.Affiliate(GroupA)
	left := s.Grant(s.Receive(AffiliationChange), s.PIXIT.ShortExpires)

	By("the client refreshes the affiliation in time")
	refresh := s.Receive(AffiliationPublish.Within(left))
	if refresh.Has("body") {
		s.Check(refresh).To(Joining("OWN", s.PIXIT.GroupA))
	} else {
		s.Check(refresh).To(MatchTemplate("publish-affiliation", "not LEAVE-ALL"))
	}
	Notified(s, refresh)
}).Covers("TS 24.379 9.2.1.2", "RFC 3903 4.3").Needs("pc_MCPTT_Affiliation")
