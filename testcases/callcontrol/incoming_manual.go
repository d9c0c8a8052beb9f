package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingManual = Case("incoming.manual", "Incoming group call, answered by the user", func(s *Sim) {
	s.Preamble(AnswersManually)

	By("the network invites the client to a group call with manual commencement")
	call := s.Invite(GroupA, Manual)
	WaitsForUser(s, call)

	AnsweredByUser(s, call)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.3.2.2", "TS 24.379 6.3.2.2.3", "TS 24.379 10.1.1.2.1.2").
	Needs("pc_MCPTT_AnswerModeSetting")
