package location

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationConfiguration = Case("location.configuration", "A Full location configuration replaces, and an Update adds", func(s *Sim) {
	s.Preamble(Registered, StartIn(CellA))

	By("the network configures a trigger on a change of cell")
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell, Triggers: []Trigger{OnCellChange}})

	By("a Full configuration replaces it with a trigger on a change of PLMN")
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell, Triggers: []Trigger{OnPLMNChange}})

	By("an Update adds a trigger that will not fire")
	ConfigureLocation(s, LocationConfiguration{Update: true, Content: ServingCell, Triggers: []Trigger{OnPeriod}, Period: time.Hour})

	By("the device moves to another PLMN, and reports that trigger alone")
	place := s.User.Move(CellC)
	s.CheckPlace(TriggeredReport(s, OnPLMNChange), place)
}).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCell").Covers("TS 24.379 13.2.2", "TS 24.379 13.3.2")
