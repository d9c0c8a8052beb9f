package preestablished

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionGroupOriginated = Case("6.1.1.5", "Prearranged group call on a pre-established session, client originated", func(s *Sim) {
	session := inSession(s, Affiliated)
	s.ControlFloor(GrantByMessage)

	s.Purpose(1)
	referCall(s, "a group call", nil, GroupA)

	s.Purpose(2)
	TalkIfRequested(s, session)
	Talk(s, session)

	s.Purpose(3)
	leaveByUser(s)
}).
	Covers("TS 24.379 6.2.4.2", "TS 24.379 10.1.1.2.2.1", "TS 24.380 6.2.4", "TS 24.380 9.2.2").
	Needs(preEstablished).
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client asks for the call by REFER, and acknowledges the Connect",
		"The client requests the floor, talks and releases it",
		"The client leaves the call by REFER, which keeps the session",
	)
