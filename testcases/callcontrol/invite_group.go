package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var inviteGroup = Case("invite.group", "Prearranged group call", func(s *Sim) {
	s.Preamble(Registered)

	By("the user starts a group call")
	s.User.Call(GroupA)

	By("the INVITE names the group")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor())

	Connect(s, invite)
	ReleaseByUser(s)
}).Covers("TS 24.379 6.2.1", "TS 24.379 6.2.4.1", "TS 24.379 10.1.1.2.1.1")
