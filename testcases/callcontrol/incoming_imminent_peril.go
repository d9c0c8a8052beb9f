package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingImminentPeril = Case("incoming.imminent-peril", "Incoming imminent peril group call", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to an imminent peril group call")
	call := s.Invite(GroupA, ImminentPeril)
	AnsweredAtOnce(s, call)

	By("the client tells its user what kind of call it is")
	s.User.ShouldSee(ImminentPerilCall, "TS 24.379 10.1.1.2.1.2")

	ReleaseByNetwork(s, call)
}).Covers("TS 24.379 10.1.1.2.1.2")
