package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingDecline = Case("incoming.decline", "Incoming private call, declined by the user", func(s *Sim) {
	s.Preamble(AnswersManually)

	By("the network invites the client to a private call with manual commencement")
	call := s.Invite(UserB, Manual)
	Rings(s, call, "180")

	DeclinedByUser(s, call)
}).
	Covers("TS 24.379 4.4", "TS 24.379 6.2.3.2.1", "TS 24.379 11.1.1.2.1.2").
	Needs("pc_MCPTT_AnswerModeSetting")
