package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionBroadcastOriginated = Case("6.1.1.17", "Broadcast group call on a pre-established session, client originated", func(s *Sim) {
	session := inSession(s, Affiliated)
	s.ControlFloor(GrantByMessage)

	s.Purpose(1)
	referCall(s, "a broadcast group call", []string{"BROADCAST-CALL"}, GroupA, Broadcast)

	s.Purpose(2)
	if !session.RequestedFloor() && s.Optional(FloorRequest.Within(s.PIXIT.Silence)) == nil {
		RequestFloor(s)
	}
	GrantFloor(s, session)
	ReleaseFloor(s, session)

	s.Purpose(3)
	By("the broadcast is over, and the client may leave it by itself")
	if refer := s.Optional(REFER.Within(s.PIXIT.Silence)); refer != nil {
		left(s, refer)
	} else {
		disconnectByNetwork(s, session)
	}
}).
	Covers("TS 24.379 6.2.8.2", "TS 24.379 10.1.1.2.2.1", "TS 24.380 8.2.3.15", "TS 24.380 9.2.2").
	Needs(preEstablished).Needs("pc_MCPTT_BroadcastCall").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client asks for a broadcast call by REFER, and acknowledges the Connect",
		"The client talks, and releases the floor with a broadcast in the Floor Indicator",
		"The client leaves the finished broadcast, or accepts the Disconnect",
	)
