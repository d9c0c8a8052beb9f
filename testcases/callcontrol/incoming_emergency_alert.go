package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingEmergencyAlert = Case("incoming.emergency-alert", "Incoming emergency group call with an alert", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to an emergency group call, with the caller's alert, organisation and location")
	call := s.Invite(GroupA, Emergency, WithAlert)
	AnsweredAtOnce(s, call)

	By("the client tells its user what kind of call it is")
	s.User.ShouldSee(EmergencyCall, "TS 24.379 10.1.1.2.1.2")
	s.User.ShouldSee(CallerAlert, "TS 24.379 10.1.1.2.1.2")

	ReleaseByNetwork(s, call)
}).Covers("TS 24.379 6.3.3.1.7", "TS 24.379 6.3.3.1.12", "TS 24.379 10.1.1.2.1.2")
