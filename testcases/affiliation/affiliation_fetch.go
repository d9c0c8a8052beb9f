package affiliation

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationFetch = Case("affiliation.fetch", "Fetch of the affiliation status", func(s *Sim) {
	s.Preamble(Affiliated)

	By("the user fetches the status, and the SUBSCRIBE has Expires 0")
	s.User.FetchAffiliation()
	fetchStatus(s, "OWN")
	s.User.Sees(AffiliationShown, "TS 24.379 9.2.1.3", GroupA)
}).Covers("TS 24.379 9.2.1.3").Needs("pc_MCPTT_AffiliationFetch")
