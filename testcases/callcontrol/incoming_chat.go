package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingChat = Case("incoming.chat", "Incoming emergency call of a chat group", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to a chat group's emergency call")
	call := s.Invite(Chat, Emergency)
	AnsweredAtOnce(s, call)

	ReleaseByNetwork(s, call)
}).
	Covers("TS 24.379 6.3.3.1.7", "TS 24.379 10.1.2.2.1.6").
	Needs("pc_MCPTT_ChatGroupCall")
