package groupcall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var prearrangedEmergencyTerminated = Case("6.1.1.12", "Emergency group call, client terminated", func(s *Sim) {
	s.Preamble(AnswersAutomatically, Affiliated)

	s.Purpose(1)
	call := CalledWithFloor(s, "an emergency group call", GroupA, Emergency)
	By("the client tells its user what kind of call it is")
	s.User.ShouldSee(EmergencyCall, "TS 24.379 10.1.1.2.1.2")

	s.Purpose(2)
	ListenAndTalk(s, call)

	s.Purpose(3)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.6", "TS 24.379 10.1.1.2.1.2", "TS 24.380 6.2.4").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client answers the emergency group call, and tells its user",
		"The client listens, and then talks with the emergency bit in the Floor Indicator",
		"The client accepts the network's release of the call",
	)
