package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionGroupManual = Case("6.1.1.7", "Prearranged group call on a pre-established session, manual commencement, client terminated", func(s *Sim) {
	session := inSession(s, AnswersManually)

	s.Purpose(1)
	By("the network offers a group call by a re-INVITE")
	session.Carry(GroupA, Manual)
	WaitsForUser(s, session)

	s.Purpose(2)
	AnsweredByUser(s, session)
	connectByNetwork(s, session)

	s.Purpose(3)
	leaveByUser(s)
}).
	Covers("TS 24.379 6.2.3.2.2", "TS 24.379 6.2.4.2", "TS 24.379 10.1.1.2.2.2", "TS 24.380 9.2.2").
	Needs(preEstablished).Needs("pc_MCPTT_AnswerModeSetting").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client leaves the re-INVITE to its user",
		"The client answers when the user does, and accepts the Connect",
		"The client leaves the call by REFER, which keeps the session",
	)
