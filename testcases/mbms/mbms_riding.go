package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsRiding = Case("mbms.riding", "A location report and a listening status from one move", func(s *Sim) {
	area := s.PIXIT.ServiceArea
	s.Preamble(Registered, StartIn(CellA, ServiceArea(area+1)))

	By("the network configures a trigger on a change of cell, and announces a bearer in another service area")
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell, Triggers: []Trigger{OnCellChange}})
	Taken(s, s.Announce(generalBearer(s)))

	By("the device moves to a cell of that area, and reports the trigger on its listening status or by itself")
	place := s.User.Move(CellB, ServiceArea(area))
	report := TriggeredReport(s, OnCellChange)
	s.CheckPlace(report, place)

	By("the client reports that it listens")
	status := report
	if listens := mbmsStatus.Where("", isNoLoss); !status.Is(listens) {
		status = s.Receive(listens)
	}
	acceptStatus(s, status, "LISTENING", "not IN-SESSION")
}).Needs("pc_MCPTT_MBMS").Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCell").Covers("TS 24.379 13.3.4.2", "TS 24.379 14.3.3")
