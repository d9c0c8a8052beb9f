package alert

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var messageAlert = Case("message.alert", "Emergency alert", func(s *Sim) {
	s.Preamble(Registered)

	s.Accept(raiseAlert(s))
}).Needs("pc_emergency_alert").Covers("TS 24.379 12.1.1.1")
