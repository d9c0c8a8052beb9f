package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertRejected = Case("alert.rejected", "Emergency alert that the network refuses (MEA 1)", func(s *Sim) {
	s.Preamble(Registered)

	for range 2 {
		alert := raiseAlert(s)
		By("the network answers 403")
		s.Respond(alert, 403, "", nil)
	}

	By("the user asks for an emergency call with an alert; the INVITE raises the alert")
	callWithAlert(s)
}).Needs("pc_emergency_alert").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 12.1.1.1")
