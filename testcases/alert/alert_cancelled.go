package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertAfterCancellation = Case("alert.cancelled", "Emergency call after an alert is cancelled (MEA 1)", func(s *Sim) {
	s.Preamble(Registered, alertRaised)

	confirmAlert(s, cancelAlert(s))

	By("the user asks for an emergency call with an alert; the INVITE raises a new alert")
	callWithAlert(s)
}).Needs("pc_emergency_alert").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 12.1.1.2")
