package floor

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorT104 = Case("floor.t104", "A Floor Queue Position Request that gets no answer", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	AnotherUserTalks(s, call)
	RequestFloor(s)
	queueRequest(s, call, 1)
	request := askQueuePosition(s)

	By("the client repeats it on T104, up to C104")
	s.CheckRepeats(request)
	s.User.LeavePTT()
}).Needs(Queueing).Covers("TS 24.380 6.2.4.9", "TS 24.380 11.1.1", "TS 24.380 11.2.1")
