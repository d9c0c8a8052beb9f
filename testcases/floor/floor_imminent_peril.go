package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorImminentPeril = Case("floor.imminent-peril", "The Floor Indicator in an imminent peril call", func(s *Sim) {
	Talk(s, inIdleCall(s, ImminentPerilFloor, ImminentPeril))
}).Covers("TS 24.380 8.2.3.15")
