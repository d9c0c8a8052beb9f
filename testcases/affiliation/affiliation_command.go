package affiliation

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationCommand = Case("affiliation.command", "Affiliation at another user's request", func(s *Sim) {
	s.Preamble(Ready, unaffiliated)

	command(s, "affiliate", Joining("OWN", s.PIXIT.GroupA))
	command(s, "de-affiliate", leavingGroupA(s))
}).Covers("TS 24.379 9.2.1.5").Needs("pc_MCPTT_Affiliation")
