package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingUpgrade = Case("incoming.upgrade", "The network raises and cancels a call's priority", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	call := groupCallByNetwork(s)

	UpgradeByNetwork(s, call, AnEmergencyWithAlert, InPrearrangedCall)
	DowngradeByNetwork(s, call, InPrearrangedCall)

	UpgradeByNetwork(s, call, AnImminentPeril, InPrearrangedCall)
	DowngradeByNetwork(s, call, InPrearrangedCall)

	ReleaseByUser(s)
}).Covers("TS 24.379 6.3.3.1.12", "TS 24.379 10.1.1.2.1.6")
