package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callBroadcast = Case("call.broadcast", "Broadcast group call", func(s *Sim) {
	s.Preamble(Registered)

	Connect(s, Dial(s, "a broadcast group call", []string{"BROADCAST-CALL"}, GroupA, Broadcast))
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.8.2", "TS 24.379 10.1.1.2.1.1").
	Needs("pc_MCPTT_BroadcastCall")
