package floor

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorT101 = Case("floor.t101", "A Floor Request that gets no answer", func(s *Sim) {
	inIdleCall(s, NormalFloor)
	request := RequestFloor(s)

	By("the client repeats it on T101, up to C101")
	s.CheckRepeats(request)
	s.User.LeavePTT()
}).Covers("TS 24.380 6.2.4.4", "TS 24.380 11.1.1", "TS 24.380 11.2.1")
