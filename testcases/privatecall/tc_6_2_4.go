package privatecall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateAutoTerminated = Case("6.2.4", "Private call, automatic commencement, no floor control, client terminated", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	s.Purpose(1)
	By("the network invites the client to a private call without floor control")
	call := s.Invite(UserB, WithoutFloorControl)
	AnsweredAtOnce(s, call)

	s.Purpose(2)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.2", "TS 24.379 6.2.3.1.1", "TS 24.379 6.2.6", "TS 24.379 11.1.1.2.1.2", "TS 24.379 11.1.2.2").
	Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client answers the call without its user, and without floor control",
		"The client accepts the network's release",
	)
