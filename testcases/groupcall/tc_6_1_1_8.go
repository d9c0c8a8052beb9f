package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var broadcastOriginated = Case("6.1.1.8", "Broadcast group call, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallWithFloor(s, "a broadcast group call", []string{"BROADCAST-CALL"}, GroupA, Broadcast)

	s.Purpose(2)
	TalkFirst(s, call)

	s.Purpose(3)
	endBroadcast(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 6.2.8.2", "TS 24.379 10.1.1.2.1.1", "TS 24.380 6.2.4", "TS 24.380 8.2.3.15").
	Needs("pc_MCPTT_BroadcastCall").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client asks for a broadcast group call",
		"The client talks, and releases the floor with the broadcast bit in the Floor Indicator",
		"The client releases the call after the broadcast",
	)
