package privatecall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateForcedTerminated = Case("6.2.6", "Emergency private call, forced automatic commencement, no floor control, client terminated", func(s *Sim) {
	s.Preamble(AnswersManually)

	s.Purpose(1)
	By("the network invites the client to an emergency private call with Priv-Answer-Mode")
	call := s.Invite(UserB, Emergency, ForcedAuto, WithoutFloorControl)
	AnsweredAtOnce(s, call)

	By("the client tells its user of the emergency")
	s.User.ShouldSee(EmergencyCall, "TS 24.379 11.1.1.2.1.2")

	s.Purpose(2)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.3.1.1", "TS 24.379 6.2.6", "TS 24.379 11.1.1.2.1.2", "TS 24.379 11.1.2.2").
	Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Needs("pc_MCPTT_ForcedAutoAnswer").
	Needs("pc_MCPTT_AnswerModeSetting").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client answers the emergency call without its user, although it is set to answer manually",
		"The client accepts the network's release",
	)
