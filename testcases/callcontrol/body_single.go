package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var bodySingle = Case("body.single", "One body travels unwrapped, both ways", func(s *Sim) {
	s.Preamble(Registered)

	call := GroupCallByUser(s)

	By("the network sends a re-INVITE with SDP alone, and the 200 has an answer that is unwrapped unless it has company")
	Agreed(s, call.Refresh("INVITE"))

	ReleaseByUser(s)
}).Covers("TS 24.379 6.5")
