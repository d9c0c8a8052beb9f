package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingReliable = Case("incoming.reliable", "Incoming group call with a reliable 183 and PRACK", func(s *Sim) {
	s.Preamble(AnswersManually)

	By("the network invites the client to a manual group call, and requires 100rel")
	call := s.InviteReliably(GroupA, Manual)
	Rings(s, call, "183")

	By("the network sends PRACK, and the client answers 200")
	for _, prack := range call.PRACKs() {
		Agreed(s, prack)
	}

	AnsweredByUser(s, call)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.3.2.2", "TS 24.379 10.1.1.4.1.1", "RFC 3262 3").
	Needs("pc_MCPTT_AnswerModeSetting").
	Needs("pc_MCPTT_Reliable183")
