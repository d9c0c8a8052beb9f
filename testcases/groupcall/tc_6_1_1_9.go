package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var broadcastTerminated = Case("6.1.1.9", "Broadcast group call, client terminated", func(s *Sim) {
	s.Preamble(AnswersAutomatically, Affiliated)

	s.Purpose(1)
	call := CalledWithFloor(s, "a broadcast group call", GroupA, Broadcast)

	s.Purpose(2)
	hearBroadcast(s, call)

	s.Purpose(3)
	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.2.6", "TS 24.379 10.1.1.2.1.2", "TS 24.380 6.2.4.3").
	Needs("pc_MCPTT_BroadcastCall").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client answers the broadcast call without its user",
		"The client plays the broadcast, and sends no speech",
		"The client accepts the network's release of the call",
	)
