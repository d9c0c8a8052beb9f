package privatecall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateFloorOriginated = Case("6.2.1", "Private call, floor control, emergency upgrade, client originated", func(s *Sim) {
	s.Preamble(Registered)

	s.Purpose(1)
	call := CallWithFloor(s, "a private call", []string{"PRIVATE-CALL"}, UserB)

	s.Purpose(2)
	TalkFirst(s, call)
	ContendForFloor(s, call)

	s.Purpose(3)
	UpgradeByUser(s, AnEmergency, "PRIVATE-CALL")
	s.Purpose(4)
	TalkAs(s, call, EmergencyFloor)
	s.Purpose(5)
	DowngradeByUser(s, AnEmergency, "PRIVATE-CALL")
	s.Purpose(4)
	TalkAs(s, call, NormalFloor)

	s.Purpose(6)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.5.1", "TS 24.379 11.1.1.2.1.1", "TS 24.379 11.1.1.2.1.4", "TS 24.379 11.1.1.2.1.5", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_PrivateCallUpgrade").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client asks for a private call with automatic commencement and floor control",
		"The client obeys floor control: taken, deny, a grant during another's burst, revoke, idle and release",
		"The client upgrades the call to an emergency call",
		"The client requests and releases the floor with the call's present priority in the Floor Indicator",
		"The client cancels the emergency",
		"The client releases the call when the user hangs up",
	)
