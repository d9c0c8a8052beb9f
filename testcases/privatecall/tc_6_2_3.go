package privatecall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateAutoOriginated = Case("6.2.3", "Private call, automatic commencement, no floor control, client originated", func(s *Sim) {
	s.Preamble(Registered)

	s.Purpose(1)
	invite := Dial(s, "a private call without floor control", []string{"PRIVATE-CALL", "WITHOUT-FLOORCONTROL"}, UserB, WithoutFloorControl)
	Connect(s, invite)

	By("the client tells its user that the call is set up")
	s.User.ShouldSee(CallEstablished, "TS 24.379 11.1.1.2.1.1")

	s.Purpose(2)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.1", "TS 24.379 6.2.5.1", "TS 24.379 11.1.1.2.1.1", "TS 24.379 11.1.2.2").
	Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client asks for a private call with automatic commencement, and offers no floor control",
		"The client releases the call when the user hangs up",
	)
