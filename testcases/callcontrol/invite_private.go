package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var invitePrivate = Case("invite.private", "Private call", func(s *Sim) {
	s.Preamble(Registered)

	By("the user starts a private call")
	s.User.Call(UserB)

	By("the INVITE names the callee in a resource list")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("PRIVATE-CALL"))

	Connect(s, invite)
	ReleaseByUser(s)
}).Covers("TS 24.379 11.1.1.2.1.1")
