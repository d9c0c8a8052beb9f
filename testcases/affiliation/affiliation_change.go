package affiliation

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationJoinAndLeave = Case("affiliation.change", "Affiliation to a group, and de-affiliation", func(s *Sim) {
	s.Preamble(Ready, unaffiliated)

	Affiliate(s)
	deaffiliate(s)
}).Covers("TS 24.379 9.2.1.2").Needs("pc_MCPTT_Affiliation")
