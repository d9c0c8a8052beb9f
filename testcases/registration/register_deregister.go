package registration

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var registerDeregister = Case("register.deregister", "Deregistration at switch-off", func(s *Sim) {
	s.Preamble(Registered)

	By("the user switches the device off")
	s.User.PowerOff()

	By("the client deregisters")
	request := s.Receive(Deregistration)
	s.Check(request).To(MatchTemplate("5.5.2.13-1", "DEREGISTER"))
	s.Accept(request)
	Authenticate(s, func() bool { return !s.Registered() }, Deregistration, "DEREGISTER")
}).Covers("TS 24.229 5.1.1.6")
