package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertAlreadyRaised = Case("alert.already-raised", "Emergency call while an alert is up (MEA 3)", func(s *Sim) {
	s.Preamble(Registered, alertRaised)

	By("the user asks for an emergency call with an alert; the INVITE has no alert and no location")
	callWithAlert(s, "ALREADY-RAISED")
}).Needs("pc_emergency_alert").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 12.1.1.1")
