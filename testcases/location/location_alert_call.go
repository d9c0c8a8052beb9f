package location

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationAlertCall = Case("location.alert-call", "The report in an emergency call's alert has the configured content", func(s *Sim) {
	s.Preamble(Registered)
	place := configureEmergencyContent(s)

	By("the user starts an emergency group call and raises an alert")
	s.User.Call(GroupA, Emergency, WithAlert)

	By("the INVITE reports the configured content")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("EMERGENCY-CALL"))
	s.Check(invite).To(MatchTemplate("location-report", "EMERGENCY-REPORT"))
	s.CheckPlace(invite, place)

	Connect(s, invite)
	ReleaseByUser(s)
}).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCoordinates").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 6.2.9.1")
