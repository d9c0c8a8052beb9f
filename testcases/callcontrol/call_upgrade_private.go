package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callUpgradePrivate = Case("call.upgrade-private", "The user makes a private call an emergency call, and cancels that", func(s *Sim) {
	s.Preamble(Registered)

	Connect(s, Dial(s, "a private call", []string{"PRIVATE-CALL"}, UserB))

	UpgradeByUser(s, AnEmergency, "PRIVATE-CALL")
	DowngradeByUser(s, AnEmergency, "PRIVATE-CALL")

	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.8.3", "TS 24.379 11.1.1.2.1.4", "TS 24.379 11.1.1.2.1.5").
	Needs("pc_MCPTT_PrivateCallUpgrade")
