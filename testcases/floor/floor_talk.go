package floor

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorTalk = Case("floor.talk", "Request the floor, talk and release it", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	Talk(s, call)

	By("the client has fallen silent")
	call.CheckSilent()
}).Covers("TS 24.380 6.2.4.3", "TS 24.380 6.2.4.4", "TS 24.380 6.2.4.5", "RFC 4867 4")
