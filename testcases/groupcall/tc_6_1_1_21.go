package groupcall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var prearrangedWithoutImplicitRequest = Case("6.1.1.21", "Prearranged group call without an implicit floor request, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	s.ControlFloor(GrantByMessage)
	invite := Dial(s, "a group call without asking for the floor", nil, GroupA, WithoutFloorRequest)
	s.Check(invite).To(MatchTemplate("no-implicit-floor-request"))
	Connect(s, invite)
	call := s.CallOf(invite)

	s.Purpose(2)
	By("the floor is idle, and the client is silent")
	call.SendControl("send-floor-idle", nil)
	call.CheckSilent()
	Talk(s, call)

	s.Purpose(3)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 10.1.1.2.1.1", "TS 24.380 6.2.4", "TS 24.380 14.2.5").
	Needs("pc_MCPTT_CallWithoutFloorRequest").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client sets up the call without an implicit floor request",
		"The client is silent until a Floor Request has been granted",
		"The client releases the call when the user hangs up",
	)
