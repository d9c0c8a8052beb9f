package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorListen = Case("floor.listen", "Another user's talk burst", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	AnotherUserTalks(s, call)
	call.SendControl("send-floor-idle", nil)
}).Covers("TS 24.380 6.2.4.3")
