package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorQueueCancel = Case("floor.queue-cancel", "The user leaves the floor's queue", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	AnotherUserTalks(s, call)
	RequestFloor(s)
	queueRequest(s, call, 1)
	LetGo(s)
	call.SendControl("send-floor-taken", Values{"may-request": {"1"}})
}).Needs(Queueing).Covers("TS 24.380 6.2.4.9")
