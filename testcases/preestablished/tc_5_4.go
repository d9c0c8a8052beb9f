package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionLife = Case("5.4", "Pre-established session: set-up, modification and release", func(s *Sim) {
	s.Preamble(Registered)

	s.Purpose(1)
	session := openSession(s)

	if s.PIXIT.PICS("pc_MCPTT_PreEstablishedModification") {
		s.Purpose(2)
		modifySessionByUser(s)
	}

	s.Purpose(3)
	By("the network modifies the session by a re-INVITE, and the client answers 200")
	Agreed(s, session.Refresh("INVITE"))

	s.Purpose(4)
	closeSessionByUser(s)

	s.Purpose(1)
	session = openSession(s)

	s.Purpose(5)
	ReleaseByNetwork(s, session)
}).
	Covers("TS 24.379 8.2.1", "TS 24.379 8.3.1", "TS 24.379 8.4.1").
	Needs(preEstablished).
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client sets up a pre-established session, with ICE candidates",
		"The client modifies the session",
		"The client accepts the network's modification",
		"The client releases the session",
		"The client accepts the network's release",
	)
