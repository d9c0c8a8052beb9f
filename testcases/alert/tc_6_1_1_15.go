package alert

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertOriginated = Case("6.1.1.15", "Emergency alert and its cancellation, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	confirmAlert(s, raiseAlert(s))

	s.Purpose(2)
	confirmAlert(s, cancelAlert(s))
}).Needs("pc_emergency_alert").Modelled(SecondHand, Unconfirmed).Purposes(
	"The client sends an emergency alert with its location, and accepts the receipt",
	"The client cancels the alert, and accepts the receipt",
).Covers("TS 24.379 12.1.1.1", "TS 24.379 12.1.1.2")
