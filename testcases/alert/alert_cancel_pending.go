package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertCancelPending = Case("alert.cancel-pending", "Emergency call while a cancellation awaits its receipt (MEA 4)", func(s *Sim) {
	s.Preamble(Registered, alertRaised)

	cancellation := cancelAlert(s)
	By("the network answers 200, and holds the receipt back")
	s.Respond(cancellation, 200, "", nil)

	By("the user asks for an emergency call with an alert; the INVITE has no alert and no location")
	callWithAlert(s, "ALREADY-RAISED")

	By("the network sends the receipt, which the client answers")
	Taken(s, s.SendReceipt(cancellation))
}).Needs("pc_emergency_alert").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 12.1.1.2")
