package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertNotAuthorised = Case("alert.not-authorised", "Emergency call by a user who may not raise alerts", func(s *Sim) {
	s.Preamble(Registered, func(s *Sim) {
		By("the user loses the right to raise alerts")
		SetRight(s, AlertRight, false, s.User.ForbidAlerts)
	})
	defer s.Postamble(func(s *Sim) {
		By("the user gets the right back")
		SetRight(s, AlertRight, true, s.User.AllowAlerts)
	})

	By("the user asks for an emergency call with an alert; the INVITE has no alert and no location")
	callWithAlert(s, "NOT-AUTHORISED")

	By("the user asks for an alert alone, and the client sends none")
	s.User.TryAlert(GroupA)
	s.Silence(s.PIXIT.Silence, "TS 24.379 12.1.1.1", MESSAGE.Having("body/mcptt-info/alert-ind", "true"))
}).Needs("pc_emergency_alert").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 12.1.1.1").Needs("pc_MCPTT_AlertAuthorisation")
