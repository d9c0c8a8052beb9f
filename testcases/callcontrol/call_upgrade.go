package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callUpgrade = Case("call.upgrade", "The user raises and cancels a call's priority, with no alert", func(s *Sim) {
	s.Preamble(Registered)

	GroupCallByUser(s)

	UpgradeByUser(s, AnEmergency)
	DowngradeByUser(s, AnEmergency)

	UpgradeByUser(s, AnImminentPeril)
	DowngradeByUser(s, AnImminentPeril)

	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.8.1.1", "TS 24.379 6.2.8.1.3", "TS 24.379 6.2.8.1.9", "TS 24.379 6.2.8.1.11", "TS 24.379 10.1.1.2.1.3", "TS 24.379 10.1.1.2.1.4", "TS 24.379 10.1.1.2.1.5").
	Needs("pc_MCPTT_CallUpgrade")
