package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var bodyMultipart = Case("body.multipart", "Several bodies travel as multipart with the SDP first, both ways", func(s *Sim) {
	s.Preamble(Registered)

	invite := Dial(s, "a private call, which takes three bodies", []string{"PRIVATE-CALL"}, UserB)

	By("the network accepts with SDP and mcptt-info; the client acknowledges, and stays in the call")
	s.AcceptWithInfo(invite)
	call := s.CallOf(invite)
	Acknowledged(s)
	s.Silence(s.PIXIT.Silence, "TS 24.379 6.5", BYE)

	ReleaseByNetwork(s, call)
}).Covers("TS 24.379 6.5")
