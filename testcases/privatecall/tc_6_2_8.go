package privatecall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateManualTerminated = Case("6.2.8", "Private call, manual commencement, no floor control, client terminated", func(s *Sim) {
	s.Preamble(AnswersManually)

	s.Purpose(1)
	By("the network invites the client to a manual private call without floor control")
	call := s.Invite(UserB, Manual, WithoutFloorControl)
	Rings(s, call, "180")
	WaitsForUser(s, call)

	s.Purpose(2)
	AnsweredByUser(s, call)

	s.Purpose(3)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.3.2.1", "TS 24.379 6.2.6", "TS 24.379 11.1.1.2.1.2", "TS 24.379 11.1.2.2").
	Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Needs("pc_MCPTT_AnswerModeSetting").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client rings, and waits for its user",
		"The client answers without floor control when the user accepts",
		"The client accepts the network's release",
	)
