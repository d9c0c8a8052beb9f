package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var inviteEmergencyAlert = Case("invite.emergency-alert", "Emergency group call with an emergency alert", func(s *Sim) {
	s.Preamble(Registered)

	By("the user starts an emergency group call and raises an alert")
	s.User.Call(GroupA, Emergency, WithAlert)

	By("the INVITE carries alert-ind and a location report")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("EMERGENCY-CALL"))

	Connect(s, invite)
	ReleaseByUser(s)
}).Covers("TS 24.379 6.2.8.1.1", "TS 24.379 6.2.9.1")
