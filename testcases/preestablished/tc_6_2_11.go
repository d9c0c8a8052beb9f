package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionPrivateManual = Case("6.2.11", "Private call on a pre-established session, manual commencement, no floor control, client terminated", func(s *Sim) {
	session := inSession(s, AnswersManually)

	s.Purpose(1)
	By("the network offers a private call by a re-INVITE")
	session.Carry(UserB, Manual, WithoutFloorControl)
	Rings(s, session, "180")
	WaitsForUser(s, session)

	s.Purpose(2)
	AnsweredByUser(s, session)
	connectByNetwork(s, session)

	s.Purpose(3)
	ReleaseByNetwork(s, session)
}).
	Covers("TS 24.379 6.2.3.2.1", "TS 24.379 8.4.1", "TS 24.379 11.1.1.2.2.2", "TS 24.380 9.2.2").
	Needs(preEstablished).Needs("pc_MCPTT_PrivateCallWithoutFloorControl").Needs("pc_MCPTT_AnswerModeSetting").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client rings, and leaves the re-INVITE to its user",
		"The client answers when the user does, and accepts the Connect",
		"The client accepts the release of the session, which ends the call",
	)
