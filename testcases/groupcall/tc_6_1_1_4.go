package groupcall

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var prearrangedManualTerminated = Case("6.1.1.4", "Prearranged group call, manual commencement, client terminated", func(s *Sim) {
	s.Preamble(AnswersManually, Affiliated)

	s.Purpose(1)
	call := ringsForGroup(s)

	s.Purpose(2)
	AnsweredByUser(s, call)

	s.Purpose(3)
	ReleaseByNetwork(s, call)

	s.Purpose(1)
	call = ringsForGroup(s)

	s.Purpose(4)
	DeclinedByUser(s, call)
}).
	Covers("TS 24.379 6.2.3.2.2", "TS 24.379 6.2.6", "TS 24.379 10.1.1.2.1.2").
	Needs("pc_MCPTT_AnswerModeSetting").
	Modelled(SecondHand, Unconfirmed).
	Purposes(
		"The client leaves the call for its user to answer",
		"The client accepts the call when the user answers",
		"The client accepts the network's release of the call",
		"The client refuses the call when the user declines",
	)
