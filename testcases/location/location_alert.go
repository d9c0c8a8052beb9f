package location

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationAlert = Case("location.alert", "An alert's report has the content configured for emergencies", func(s *Sim) {
	s.Preamble(Registered)
	place := configureEmergencyContent(s)

	By("the user raises an emergency alert")
	s.User.Alert(GroupA)

	By("the MESSAGE reports the configured content")
	alert := s.Receive(AlertMessage)
	s.Check(alert).To(MatchTemplate("message-alert", "not CANCEL-ALERT"))
	s.Check(alert).To(MatchTemplate("location-report", "EMERGENCY-REPORT"))
	s.CheckPlace(alert, place)
	s.Accept(alert)
}).Needs("pc_emergency_alert").Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCoordinates").Covers("TS 24.379 6.2.9.1", "TS 24.379 12.1")
