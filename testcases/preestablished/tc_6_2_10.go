package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionPrivateTerminated = Case("6.2.10", "Private call on a pre-established session, automatic commencement, no floor control, client terminated", func(s *Sim) {
	session := inSession(s, AnswersAutomatically)

	s.Purpose(1)
	By("user B makes a private call without floor control")
	session.Carry(UserB, WithoutFloorControl)
	connectByNetwork(s, session)

	s.Purpose(2)
	disconnectByNetwork(s, session)
}).
	Covers("TS 24.379 11.1.1.2.2.2", "TS 24.380 9.2.2").
	Needs(preEstablished).Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client accepts the Connect without its user",
		"The client accepts the Disconnect",
	)
