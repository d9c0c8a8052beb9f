package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingGroup = Case("incoming.group", "Incoming group call, answered automatically", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	groupCallByNetwork(s)
	ReleaseByUser(s)
}).Covers("TS 24.379 6.2.2", "TS 24.379 6.2.3.1", "TS 24.379 6.2.4.1", "TS 24.379 6.3.2.2.3", "TS 24.379 10.1.1.2.1.2", "TS 24.379 10.1.1.4.1.1")
