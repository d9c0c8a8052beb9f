package registration

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var registerInitial = Case("register.initial", "Registration and service authorisation", func(s *Sim) {
	Register(s, SwitchOn(s))
	Authorise(s)
}).Covers("TS 24.379 7.2.1", "TS 24.379 7.2.2", "TS 24.229 5.1.1.2")
