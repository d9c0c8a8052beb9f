package floor

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorAck = Case("floor.ack", "Floor control messages that ask for an acknowledgement", func(s *Sim) {
	const granted, taken, deny, idle = 1, 2, 3, 5
	call := inIdleCall(s, NormalFloor)
	RequestFloor(s)

	By("the client acknowledges Floor Granted")
	call.SendControl("send-floor-granted", withAck)
	acknowledges(s, granted)
	LetGo(s)

	By("the client acknowledges Floor Idle and Floor Taken")
	call.SendControl("send-floor-idle", withAck)
	acknowledges(s, idle)
	call.SendControl("send-floor-taken", withAck)
	acknowledges(s, taken)
	RequestFloor(s)

	By("the client acknowledges Floor Deny")
	call.SendControl("send-floor-deny", Values{"ack": {"true"}, "cause": {"1"}})
	acknowledges(s, deny)
	s.User.LeavePTT()
}).Covers("TS 24.380 8.2.2", "TS 24.380 8.2.13")
