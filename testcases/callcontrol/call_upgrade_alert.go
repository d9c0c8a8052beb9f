package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callUpgradeAlert = Case("call.upgrade-alert", "The user upgrades an incoming call, with an alert and a location", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	call := groupCallByNetwork(s)
	UpgradeByUser(s, AnEmergencyWithAlert)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.8.1.1", "TS 24.379 6.2.9.1", "TS 24.379 10.1.1.2.1.3").
	Needs("pc_MCPTT_CallUpgrade")
