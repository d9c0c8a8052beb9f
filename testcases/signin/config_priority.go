package signin

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var configPriority = Case("config.priority", "Emergency call with the priority of a changed service configuration", func(s *Sim) {
	s.Preamble(Registered)
	changeBack := changeEmergencyPriority(s)
	Fetch(s, ServiceConfiguration)

	By("the user starts an emergency group call")
	s.User.Call(GroupA, Emergency)

	By("the INVITE has the Resource-Priority that is now served")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("EMERGENCY-CALL"))

	Connect(s, invite)
	ReleaseByUser(s)
	s.Postamble(changeBack)
}).Needs("pc_configuration").Covers("TS 24.379 6.2.8.1.15", "TS 24.484 8.4")
