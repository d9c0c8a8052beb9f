package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingEmergency = Case("incoming.emergency", "Incoming emergency group call without an alert", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to an emergency group call, with alert-ind false and no location")
	call := s.Invite(GroupA, Emergency)
	AnsweredAtOnce(s, call)

	ReleaseByNetwork(s, call)
}).Covers("TS 24.379 6.2.6", "TS 24.379 6.3.3.1.7", "TS 24.379 10.1.1.2.1.2")
