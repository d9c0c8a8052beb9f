package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorEmergency = Case("floor.emergency", "The Floor Indicator in an emergency call", func(s *Sim) {
	Talk(s, inIdleCall(s, EmergencyFloor, Emergency))
}).Covers("TS 24.380 8.2.3.15")
