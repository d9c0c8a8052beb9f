package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorDeny = Case("floor.deny", "A floor request is denied", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	AnotherUserTalks(s, call)
	RequestFloor(s)
	DenyFloor(s, call)
}).Covers("TS 24.380 6.2.4.4")
