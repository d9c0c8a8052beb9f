package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertEmergencyState = Case("alert.emergency-state", "Group call by a user whom an alert has put in an emergency", func(s *Sim) {
	s.Preamble(Registered, alertRaised)

	By("the user starts an ordinary group call; the INVITE is that of an emergency call")
	s.User.Call(GroupA)
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("EMERGENCY-CALL"))

	Connect(s, invite)
	ReleaseByUser(s)
}).Needs("pc_emergency_alert").Covers("TS 24.379 10.1.1.2.1.1", "TS 24.379 12.1.1.1", "TS 24.379 G.1")
