package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionGroupTerminated = Case("6.1.1.6", "Prearranged group call on a pre-established session, automatic commencement, client terminated", func(s *Sim) {
	session := inSession(s, AnswersAutomatically)
	s.ControlFloor(GrantByMessage)

	s.Purpose(1)
	By("user B calls the group")
	session.Carry(GroupA)
	connectByNetwork(s, session)

	s.Purpose(2)
	AnotherUserTalks(s, session)
	session.SendControl("send-floor-idle", nil)
	Talk(s, session)

	s.Purpose(3)
	disconnectByNetwork(s, session)
}).
	Covers("TS 24.379 10.1.1.2.2.2", "TS 24.380 6.2.4", "TS 24.380 9.2.2").
	Needs(preEstablished).
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client accepts the Connect without its user",
		"The client listens, and then requests and releases the floor",
		"The client accepts the Disconnect",
	)
