package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionBroadcastTerminated = Case("6.1.1.18", "Broadcast group call on a pre-established session, client terminated", func(s *Sim) {
	session := inSession(s, AnswersAutomatically)
	s.ControlFloor(GrantByMessage)

	s.Purpose(1)
	By("user B broadcasts to the group")
	session.Carry(GroupA, Broadcast)
	connectByNetwork(s, session)

	s.Purpose(2)
	By("user B talks, and nobody may ask for the floor")
	session.SendControl("send-floor-taken", Values{"may-request": {"0"}})
	session.Talk()
	s.User.Sees(SpeechPlayed, "TS 24.380 6.2.4.3")

	s.Purpose(3)
	disconnectByNetwork(s, session)
}).
	Covers("TS 24.379 10.1.1.2.2.2", "TS 24.380 6.2.4.3", "TS 24.380 9.2.2").
	Needs(preEstablished).Needs("pc_MCPTT_BroadcastCall").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client accepts the Connect without its user",
		"The client plays the broadcast",
		"The client accepts the Disconnect",
	)
