package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsUpdate = Case("mbms.update", "An update extends an MBMS bearer to the device's service area", func(s *Sim) {
	s.Preamble(Registered, inMBMSArea)
	bearer, here := generalBearer(s), s.PIXIT.ServiceArea

	By("the network announces a bearer in another service area")
	bearer.ServiceAreas = []uint16{here + 1}
	Taken(s, s.Announce(bearer))

	By("an update adds the device's service area, and the client accepts")
	bearer.ServiceAreas = []uint16{here + 1, here}
	Taken(s, s.Announce(bearer))

	By("the client reports that it listens")
	acceptStatus(s, s.Receive(mbmsStatus.Where("", isNoLoss)), "LISTENING", "not IN-SESSION")
}).Needs("pc_MCPTT_MBMS").Covers("TS 24.379 14.2.2.1", "TS 24.379 14.3.2")

// isNoLoss passes over a client's word that it does not hear a bearer elsewhere.
func isNoLoss(m *Message) bool { return m.Text(statusPath) != "not-listening" }
