package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var bodyOrder = Case("body.order", "The bodies after the SDP may come in any order", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to an emergency call whose location comes before its mcptt-info")
	call := s.InviteReordered(GroupA, Emergency, WithAlert)
	AnsweredAtOnce(s, call)

	By("the client tells its user what kind of call it is")
	s.User.ShouldSee(EmergencyCall, "TS 24.379 10.1.1.2.1.2")

	ReleaseByNetwork(s, call)
}).Covers("TS 24.379 6.5")
