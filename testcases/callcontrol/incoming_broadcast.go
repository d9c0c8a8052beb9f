package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingBroadcast = Case("incoming.broadcast", "Incoming broadcast group call", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to a broadcast group call")
	call := s.Invite(GroupA, Broadcast)
	AnsweredAtOnce(s, call)

	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 10.1.1.2.1.2").
	Needs("pc_MCPTT_BroadcastCall")
