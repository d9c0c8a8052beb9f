package privatecall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var privateForcedOriginated = Case("6.2.5", "Emergency private call, forced automatic commencement, no floor control, client originated", func(s *Sim) {
	s.Preamble(Registered)

	s.Purpose(1)
	kinds := []string{"PRIVATE-CALL", "EMERGENCY-CALL", "FORCED-AUTO", "WITHOUT-FLOORCONTROL"}
	invite := Dial(s, "an emergency private call with a forced answer", kinds, UserB, Emergency, ForcedAuto, WithoutFloorControl)
	Connect(s, invite)

	s.Purpose(2)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.5.1", "TS 24.379 6.2.8.3.2", "TS 24.379 11.1.1.2.1.1", "TS 24.379 11.1.2.2").
	Needs("pc_MCPTT_PrivateCallWithoutFloorControl").
	Needs("pc_MCPTT_ForcedAutoAnswer").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client asks for an emergency private call with Priv-Answer-Mode, and offers no floor control",
		"The client releases the call when the user hangs up",
	)
