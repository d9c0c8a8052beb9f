package preestablished

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionPrivateOriginated = Case("6.2.9", "Private call on a pre-established session, automatic commencement, no floor control, client originated", func(s *Sim) {
	inSession(s, Registered)

	s.Purpose(1)
	referCall(s, "a private call without floor control", []string{"PRIVATE-CALL", "WITHOUT-FLOORCONTROL"}, UserB, WithoutFloorControl)

	s.Purpose(2)
	leaveByUser(s)
}).
	Covers("TS 24.379 6.2.5.2", "TS 24.379 11.1.1.2.2.1", "TS 24.379 11.1.2.2", "TS 24.380 9.2.2").
	Needs(preEstablished).Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client asks by REFER for a private call without floor control, and acknowledges the Connect",
		"The client leaves the call by REFER, which keeps the session",
	)
