package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorImplicitRequest = Case("floor.implicit-request", "Implicit floor request, granted by Floor Granted", func(s *Sim) {
	s.Preamble(Registered)
	call := CallToTalk(s, GrantByMessage)
	GrantFloor(s, call)
	ReleaseFloor(s, call)
}).Needs(ImplicitRequests).Covers("TS 24.380 6.2.4.2", "TS 24.380 14.2.5")
