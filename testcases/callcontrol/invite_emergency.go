package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var inviteEmergency = Case("invite.emergency", "Emergency group call without an alert", func(s *Sim) {
	s.Preamble(Registered)

	By("the user starts an emergency group call and raises no alert")
	s.User.Call(GroupA, Emergency)

	By("the INVITE carries emergency-ind, and needs no location")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("EMERGENCY-CALL"))

	Connect(s, invite)
	ReleaseByUser(s)
}).Covers("TS 24.379 6.2.8.1.1", "TS 24.379 6.2.8.1.2")
