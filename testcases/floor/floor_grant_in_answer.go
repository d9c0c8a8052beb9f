package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorGrantInAnswer = Case("floor.grant-in-answer", "Implicit floor request, granted in the SDP answer", func(s *Sim) {
	s.Preamble(Registered)
	call := CallToTalk(s, GrantInAnswer)
	if !call.HasFloor() {
		s.Inconclusive("the offer has no mc_granted, so the answer cannot grant the floor")
	}
	GrantFloor(s, call)
	ReleaseFloor(s, call)
}).Needs(ImplicitRequests).Covers("TS 24.380 6.2.4.2", "TS 24.380 14.2.4", "TS 24.380 14.3.4")
