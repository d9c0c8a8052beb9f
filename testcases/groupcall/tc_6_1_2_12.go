package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var chatChangesTerminated = Case("6.1.2.12", "Chat group call, changes of priority, client terminated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallWithFloor(s, "a chat group call", []string{"CHAT-GROUP-CALL"}, Chat)

	s.Purpose(2)
	TalkFirst(s, call)

	s.Purpose(3)
	UpgradeByNetwork(s, call, AnEmergency, InChatCall)
	s.Purpose(4)
	ListenAndTalk(s, call)
	s.Purpose(5)
	DowngradeByNetwork(s, call, InChatCall)
	s.Purpose(4)
	Talk(s, call)

	s.Purpose(6)
	UpgradeByNetwork(s, call, AnImminentPeril, InChatCall)
	s.Purpose(4)
	ListenAndTalk(s, call)
	s.Purpose(5)
	DowngradeByNetwork(s, call, InChatCall)

	s.Purpose(7)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.6", "TS 24.379 10.1.2.2.1.1", "TS 24.379 10.1.2.2.1.2", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_ChatGroupCall").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client joins the chat group's call",
		"The client talks when it is granted the floor, and releases it",
		"The client accepts the upgrade to an emergency call",
		"The client requests and releases the floor with the call's present priority in the Floor Indicator",
		"The client accepts the cancellation of an emergency and of an imminent peril",
		"The client accepts the upgrade to an imminent peril call",
		"The client accepts the network's release of the call",
	)
