package privatecall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateManualOriginated = Case("6.2.7", "Private call, manual commencement, no floor control, client originated", func(s *Sim) {
	s.Preamble(Registered)

	s.Purpose(1)
	kinds := []string{"PRIVATE-CALL", "MANUAL", "WITHOUT-FLOORCONTROL"}
	invite := Dial(s, "a private call with manual commencement", kinds, UserB, Manual, WithoutFloorControl)

	s.Purpose(2)
	By("the network sends 180")
	s.Ring(invite)
	Connect(s, invite)

	s.Purpose(3)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.5.1", "TS 24.379 11.1.1.2.1.1", "TS 24.379 11.1.2.2").
	Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client asks for a private call with manual commencement, and offers no floor control",
		"The client completes the call when the callee answers after ringing",
		"The client releases the call when the user hangs up",
	)
