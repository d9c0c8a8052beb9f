package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callUpdate = Case("call.update", "The network refreshes a session by UPDATE", func(s *Sim) {
	s.Preamble(Registered)

	call := GroupCallByUser(s)

	By("the network sends UPDATE, and the client answers 200 with the session timer")
	Agreed(s, call.Refresh("UPDATE"))

	ReleaseByUser(s)
}).
	Covers("RFC 3311 5.2", "RFC 4028 9").
	Needs("pc_MCPTT_SessionUpdate")
