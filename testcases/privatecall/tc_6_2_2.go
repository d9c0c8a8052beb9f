package privatecall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateFloorTerminated = Case("6.2.2", "Private call, floor control, emergency upgrade, client terminated", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	s.Purpose(1)
	call := CalledWithFloor(s, "a private call", UserB)

	s.Purpose(2)
	ContendForFloor(s, call)
	Talk(s, call)

	s.Purpose(3)
	UpgradeByNetwork(s, call, AnEmergency, InPrivateCall)
	s.Purpose(4)
	ListenAndTalk(s, call)
	s.Purpose(5)
	DowngradeByNetwork(s, call, InPrivateCall)
	s.Purpose(4)
	Talk(s, call)

	s.Purpose(6)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.3.1.1", "TS 24.379 6.2.6", "TS 24.379 11.1.1.2.1.2", "TS 24.379 11.1.1.2.1.3", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_PrivateCallUpgrade").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client answers the call without its user, and with floor control",
		"The client obeys floor control: taken, deny, a grant during another's burst, revoke, idle and release",
		"The client accepts the upgrade to an emergency call",
		"The client requests and releases the floor with the call's present priority in the Floor Indicator",
		"The client accepts the cancellation of the emergency",
		"The client accepts the network's release of the call",
	)
