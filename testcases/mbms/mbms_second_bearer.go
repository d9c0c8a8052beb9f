package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsSecondBearer = Case("mbms.second-bearer", "A new MBMS announcement leaves the earlier one in force", func(s *Sim) {
	s.Preamble(Registered, inMBMSArea, announceBearer)
	first := generalBearer(s)

	By("the network announces a second bearer, in another service area, and the client accepts")
	serviceID := "0000B2"
	if first.TMGI[:6] == serviceID {
		serviceID = "0000B3"
	}
	Taken(s, s.Announce(Bearer{TMGI: serviceID + first.TMGI[6:], ServiceAreas: []uint16{first.ServiceAreas[0] + 1}, GeneralPurpose: true}))

	By("the client goes on listening to the first")
	lost := mbmsLoss.Having("body/mbms-usage-info/mbms-listening-status/TMGI", first.TMGI)
	s.Silence(s.PIXIT.Silence, "TS 24.379 14.2.2.1", lost)
}).Needs("pc_MCPTT_MBMS").Covers("TS 24.379 14.2.2.1", "TS 24.379 14.3.2")
