package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var inviteImminentPeril = Case("invite.imminent-peril", "Imminent peril group call", func(s *Sim) {
	s.Preamble(Registered)

	By("the user starts an imminent peril group call")
	s.User.Call(GroupA, ImminentPeril)

	By("the INVITE carries imminentperil-ind, and needs no location")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor("IMMPERIL-CALL"))

	Connect(s, invite)
	ReleaseByUser(s)
}).Covers("TS 24.379 6.2.8.1.9", "TS 24.379 6.2.8.1.12")
