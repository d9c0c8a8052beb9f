package callcontrol

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callChat = Case("call.chat", "Joining a chat group call", func(s *Sim) {
	s.Preamble(Registered)

	invite := Dial(s, "a chat group call", []string{"CHAT-GROUP-CALL"}, Chat)
	Connect(s, invite)
	ReleaseByNetwork(s, s.CallOf(invite))
}).
	Covers("TS 24.379 6.2.6", "TS 24.379 10.1.2.2.1.1").
	Needs("pc_MCPTT_ChatGroupCall")
