package alert

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertConfirmPending = Case("alert.confirm-pending", "Emergency call while an alert awaits its response (MEA 2)", func(s *Sim) {
	// A client gives a MESSAGE up after 32 s (RFC 3261 17.1.2.2), and is then in MEA 1.
	const patience = 25 * time.Second
	s.Preamble(Registered)

	asked := time.Now()
	alert := raiseAlert(s)

	By("the network is slow, and the user asks for an emergency call with an alert")
	s.User.Call(GroupA, Emergency, WithAlert)
	invite := s.Optional(INVITE.Within(min(s.PIXIT.StepTimeout, patience/2)))
	if time.Since(asked) > patience {
		s.Inconclusive("the user's actions took so long that the alert may have timed out")
	}
	s.Accept(alert)

	By("the INVITE has no alert and no location")
	if invite == nil { // a client may finish one request before it starts the next
		invite = s.Receive(INVITE)
	}
	finishCallWithAlert(s, invite, "ALREADY-RAISED")
}).Needs("pc_emergency_alert").Covers("TS 24.379 6.2.8.1.1", "TS 24.379 12.1.1.1")
