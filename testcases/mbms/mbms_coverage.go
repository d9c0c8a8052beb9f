package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsCoverage = Case("mbms.coverage", "Listening status on leaving an MBMS service area", func(s *Sim) {
	s.Preamble(Registered, inMBMSArea)
	announceBearer(s)

	By("the device leaves the bearer's service area")
	s.User.Move(ServiceArea(s.PIXIT.ServiceArea + 1))
	// A client may count only bad reception as a reason, and no radio is simulated.
	By("the client reports that it no longer listens")
	if status := s.ReceiveUnconfirmed("TS 24.379 14.3.3.1", mbmsLoss); status != nil {
		acceptStatus(s, status, "not LISTENING", "not IN-SESSION")
	}
}).Needs("pc_MCPTT_MBMS").Covers("TS 24.379 14.3.3")
