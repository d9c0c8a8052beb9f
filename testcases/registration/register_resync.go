package registration

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var registerResync = Case("register.resync", "Registration after a challenge with a stale sequence number", func(s *Sim) {
	s.ChallengeWithStaleSQN()
	s.Accept(SwitchOn(s))

	By("the challenge is stale, so the client asks for resynchronisation")
	refusal := s.Receive(REGISTER)
	s.Check(refusal).To(MatchTemplate("5.5.2.13-1", "RESYNC"))

	Register(s, refusal)
	s.Postamble(Authorise)
}).Needs("ss_auth", "aka").Covers("TS 24.229 5.1.1.5.3")
