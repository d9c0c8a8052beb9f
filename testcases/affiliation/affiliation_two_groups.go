package affiliation

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationTwoGroups = Case("affiliation.two-groups", "Affiliation to a second group", func(s *Sim) {
	s.Preamble(Ready, unaffiliated, Affiliate)
	a, b := s.PIXIT.GroupA, s.PIXIT.GroupB

	By("the user affiliates to a second group, and the PUBLISH lists both")
	s.User.Affiliate(GroupB)
	Changed(s, Joining("OWN", b, "KEEPS").With("kept", a))

	By("the user leaves the first, and the PUBLISH lists the second, with a new p-id")
	s.User.Deaffiliate(GroupA)
	Changed(s, leaving("OWN", a, "KEEPS", "not LEAVE-ALL").With("kept", b))
}).Covers("TS 24.379 9.2.1.2").Needs("pc_MCPTT_Affiliation").Needs("pc_MCPTT_MultipleAffiliation")
