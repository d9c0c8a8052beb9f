package groupcall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var prearrangedAutoOriginated = Case("6.1.1.1", "Prearranged group call, floor control, changes of priority, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallToTalk(s, GrantByMessage, InviteFor())
	GrantFloor(s, call)
	By("the client has told its user that the call is set up")
	s.User.ShouldSee(CallEstablished, "TS 24.379 10.1.1.2.1.1")

	s.Purpose(2)
	ReleaseFloor(s, call)
	ContendForFloor(s, call)

	s.Purpose(3)
	ReleaseByNetwork(s, call)

	s.Purpose(1)
	call = CallToTalk(s, GrantByMessage, InviteFor())
	GrantFloor(s, call)
	s.Purpose(2)
	ReleaseFloor(s, call)

	s.Purpose(4)
	UpgradeByUser(s, AnEmergency)
	s.Purpose(5)
	TalkAs(s, call, EmergencyFloor)
	s.Purpose(6)
	DowngradeByUser(s, AnEmergency)
	s.Purpose(5)
	TalkAs(s, call, NormalFloor)

	s.Purpose(7)
	UpgradeByUser(s, AnImminentPeril)
	s.Purpose(5)
	TalkAs(s, call, ImminentPerilFloor)
	s.Purpose(6)
	DowngradeByUser(s, AnImminentPeril)

	s.Purpose(8)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 10.1.1.2.1.1", "TS 24.379 10.1.1.2.1.3", "TS 24.379 10.1.1.2.1.4", "TS 24.379 10.1.1.2.1.5", "TS 24.380 6.2.4").
	Needs(ImplicitRequests).Needs("pc_MCPTT_CallUpgrade").
	Modelled(Confirmed, Unconfirmed).
	Purposes(
		"The client sets up the call with automatic commencement and an implicit floor request, and tells its user",
		"The client obeys floor control: release, idle, taken, deny, a grant during another's burst, and revoke",
		"The client accepts the network's release of the call",
		"The client upgrades the call to an emergency call",
		"The client requests and releases the floor with the call's present priority in the Floor Indicator",
		"The client cancels an emergency and an imminent peril",
		"The client upgrades the call to an imminent peril call",
		"The client releases the call when the user hangs up",
	)
