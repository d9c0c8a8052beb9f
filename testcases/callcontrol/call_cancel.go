package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callCancel = Case("call.cancel", "The user gives up a private call while it rings", func(s *Sim) {
	s.Preamble(Registered)
	s.Ring(Dial(s, "a private call with manual commencement", []string{"PRIVATE-CALL", "MANUAL"}, UserB, Manual))

	By("the user hangs up, and the client sends CANCEL")
	s.User.HangUp()
	cancel := s.Receive(CANCEL)
	s.Check(cancel).To(MatchTemplate("cancel-from-ue"))

	By("the network ends the INVITE with 487, and the client acknowledges")
	s.Accept(cancel)
	s.Receive(Request("ACK")) // not the event ACK, which matches only the ACK for a 2xx
}).
	Covers("TS 24.379 6.2.5.1", "RFC 3261 9.1").
	Needs("pc_MCPTT_CallCancel")
