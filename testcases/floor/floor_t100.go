package floor

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorT100 = Case("floor.t100", "A Floor Release that gets no answer", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	RequestFloor(s)
	GrantFloor(s, call)
	call.WithholdAcks()
	release := LetGo(s)

	By("the client repeats it on T100, up to C100")
	s.CheckRepeats(release)
}).Covers("TS 24.380 6.2.4.6", "TS 24.380 11.1.1", "TS 24.380 11.2.1")
