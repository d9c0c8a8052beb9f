package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingCancel = Case("incoming.cancel", "Incoming private call, cancelled while it rings", func(s *Sim) {
	s.Preamble(AnswersManually)

	By("the network invites the client to a private call with manual commencement")
	call := s.Invite(UserB, Manual)
	Rings(s, call, "180")

	By("the network sends CANCEL, and the client answers 200")
	Agreed(s, call.Cancel())

	By("the client ends the INVITE with 487")
	s.Check(FinalResponse(s, call.Invitation())).To(MatchTemplate("5.5.2.19.8-1"))
}).
	Covers("TS 24.379 6.2.3.2.1", "RFC 3261 9.2").
	Needs("pc_MCPTT_AnswerModeSetting")
