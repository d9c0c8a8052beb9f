package groupcall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var chatImminentPerilTerminated = Case("6.1.2.10", "Imminent peril chat group call, client terminated", func(s *Sim) {
	s.Preamble(AnswersAutomatically, Affiliated)

	s.Purpose(1)
	call := CalledWithFloor(s, "an imminent peril chat group call", Chat, ImminentPeril)
	By("the client tells its user what kind of call it is")
	s.User.ShouldSee(ImminentPerilCall, "TS 24.379 10.1.2.2.1.6")

	s.Purpose(2)
	ListenAndTalk(s, call)

	s.Purpose(3)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.6", "TS 24.379 10.1.2.2.1.6", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_ChatGroupCall").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client answers the imminent peril chat group call, and tells its user",
		"The client listens, and then talks with the imminent peril bit in the Floor Indicator",
		"The client accepts the network's release of the call",
	)
