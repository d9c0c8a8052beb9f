package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsCancel = Case("mbms.cancel", "Cancellation of an MBMS bearer", func(s *Sim) {
	s.Preamble(Registered, inMBMSArea, announceBearer)

	By("the network cancels the bearer, and the client accepts")
	Taken(s, s.Announce(Bearer{TMGI: s.PIXIT.TMGI}))

	By("the client reports that it no longer listens")
	acceptStatus(s, s.Receive(mbmsLoss), "not LISTENING", "not IN-SESSION")
}).Needs("pc_MCPTT_MBMS").Covers("TS 24.379 14.2.2.1", "TS 24.379 14.3.2", "TS 24.379 14.3.3")
