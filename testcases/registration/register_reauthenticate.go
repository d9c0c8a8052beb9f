package registration

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var registerReauthenticate = Case("register.reauthenticate", "A refresh of the registration is challenged", func(s *Sim) {
	left := s.ChallengeRefresh()
	Register(s, SwitchOn(s))

	By("the registration is short, and the client refreshes it in time")
	refresh := s.Receive(REGISTER.Within(left))
	s.Check(refresh).To(MatchTemplate("5.5.2.13-1", "not INITIAL", "not DEREGISTER"))
	s.Accept(refresh)

	By("the network authenticates the client again, which under IPsec brings new SAs")
	answer := s.Receive(REGISTER)
	s.Check(answer).To(MatchTemplate("5.5.2.13-1", "not INITIAL", "not DEREGISTER"))
	s.Accept(answer)
	s.Postamble(Authorise)
}).Needs("ss_auth", "aka").Covers("TS 24.229 5.1.1.4", "TS 24.229 5.1.1.5.1")
