package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var prearrangedAutoTerminated = Case("6.1.1.2", "Prearranged group call, floor control, changes of priority, client terminated", func(s *Sim) {
	s.Preamble(AnswersAutomatically, Affiliated)

	s.Purpose(1)
	call := CalledWithFloor(s, "a group call", GroupA)

	s.Purpose(2)
	ContendForFloor(s, call)
	Talk(s, call)

	s.Purpose(3)
	UpgradeByNetwork(s, call, AnEmergency, InPrearrangedCall)
	s.Purpose(4)
	ListenAndTalk(s, call)
	s.Purpose(5)
	DowngradeByNetwork(s, call, InPrearrangedCall)
	s.Purpose(4)
	Talk(s, call)

	s.Purpose(6)
	UpgradeByNetwork(s, call, AnImminentPeril, InPrearrangedCall)
	s.Purpose(4)
	ListenAndTalk(s, call)
	s.Purpose(5)
	DowngradeByNetwork(s, call, InPrearrangedCall)

	s.Purpose(7)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.3.1.2", "TS 24.379 6.2.6", "TS 24.379 10.1.1.2.1.2", "TS 24.379 10.1.1.2.1.6", "TS 24.380 6.2.4").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client answers the call without its user",
		"The client obeys floor control: taken, deny, a grant during another's burst, revoke, idle and release",
		"The client accepts the upgrade to an emergency call",
		"The client requests and releases the floor with the call's present priority in the Floor Indicator",
		"The client accepts the cancellation of an emergency and of an imminent peril",
		"The client accepts the upgrade to an imminent peril call",
		"The client accepts the network's release of the call",
	)
