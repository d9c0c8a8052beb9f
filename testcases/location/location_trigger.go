package location

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationTrigger = Case("location.trigger", "A trigger is reported with its TriggerId, and then reset", func(s *Sim) {
	s.Preamble(Registered, StartIn(CellA))

	By("the network configures a trigger on a change of cell")
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell | Coordinates, Triggers: []Trigger{OnCellChange}})

	By("the device moves to another cell, and reports the trigger")
	place := s.User.Move(CellB)
	s.CheckPlace(TriggeredReport(s, OnCellChange), place)

	By("the next report, on request, does not list the trigger again")
	AcceptReport(s, requestedReport(s), OnCellChange, "REQUESTED", "TRIGGERS-RESET")
}).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCell").Covers("TS 24.379 13.3.4.1", "TS 24.379 13.3.4.2")
