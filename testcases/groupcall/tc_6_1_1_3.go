package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var prearrangedManualOriginated = Case("6.1.1.3", "Prearranged group call, manual commencement, client originated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallWithFloor(s, "a group call with manual commencement", []string{"MANUAL"}, GroupA, Manual)

	s.Purpose(2)
	TalkFirst(s, call)

	s.Purpose(3)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 10.1.1.2.1.1", "TS 24.380 6.2.4").
	Needs("pc_MCPTT_ManualGroupCall").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client asks for a group call with manual commencement",
		"The client talks when it is granted the floor, and releases it",
		"The client releases the call when the user hangs up",
	)
