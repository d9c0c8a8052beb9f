package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var chatChangesOriginated = Case("6.1.2.11", "Chat group call, changes of priority, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallWithFloor(s, "a chat group call", []string{"CHAT-GROUP-CALL"}, Chat)

	s.Purpose(2)
	TalkFirst(s, call)

	s.Purpose(3)
	UpgradeByUser(s, AnEmergency, "CHAT-GROUP-CALL")
	s.Purpose(4)
	TalkAs(s, call, EmergencyFloor)
	s.Purpose(5)
	DowngradeByUser(s, AnEmergency, "CHAT-GROUP-CALL")
	s.Purpose(4)
	TalkAs(s, call, NormalFloor)

	s.Purpose(6)
	UpgradeByUser(s, AnImminentPeril, "CHAT-GROUP-CALL")
	s.Purpose(4)
	TalkAs(s, call, ImminentPerilFloor)
	s.Purpose(5)
	DowngradeByUser(s, AnImminentPeril, "CHAT-GROUP-CALL")

	s.Purpose(7)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 10.1.2.2.1.1", "TS 24.379 10.1.2.2.1.3", "TS 24.379 10.1.2.2.1.4", "TS 24.379 10.1.2.2.1.5", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_ChatGroupCall").Needs("pc_MCPTT_CallUpgrade").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client joins the chat group's call",
		"The client talks when it is granted the floor, and releases it",
		"The client upgrades the call to an emergency call",
		"The client requests and releases the floor with the call's present priority in the Floor Indicator",
		"The client cancels an emergency and an imminent peril",
		"The client upgrades the call to an imminent peril call",
		"The client releases the call when the user hangs up",
	)
