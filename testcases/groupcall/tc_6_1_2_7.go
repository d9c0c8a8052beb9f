package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var chatEmergencyOriginated = Case("6.1.2.7", "Emergency chat group call, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallWithFloor(s, "an emergency chat group call", []string{"CHAT-GROUP-CALL", "EMERGENCY-CALL"}, Chat, Emergency)

	s.Purpose(2)
	TalkIfRequested(s, call)
	Talk(s, call)

	s.Purpose(3)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 6.2.8.1.1", "TS 24.379 6.2.8.1.2", "TS 24.379 10.1.2.2.1.1", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_ChatGroupCall").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client asks for an emergency chat group call, with its indicator and its Resource-Priority",
		"The client requests and releases the floor with the emergency bit in the Floor Indicator",
		"The client releases the call when the user hangs up",
	)
