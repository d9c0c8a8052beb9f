package location

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var eventTriggeredLocation = Case("6.3.1", "Location report on a trigger", func(s *Sim) {
	const content, rule = ServingCell | NeighbouringCells | Coordinates, "TS 24.379 13.3.4.1, 13.3.4.2"
	interval := s.PIXIT.LocationInterval
	s.Preamble(Registered, StartIn(CellA))

	s.Purpose(1)
	By("the network configures a trigger on a change of cell, and a requested report starts the minimum interval")
	ConfigureLocation(s, LocationConfiguration{Content: content, Triggers: []Trigger{OnCellChange}})
	asked := time.Now()
	requestLocation(s)

	By("the device moves to another cell, and reports when the interval has passed")
	place := s.User.Move(CellB)
	s.CheckPlace(AcceptReport(s, s.ReceiveAfter(asked, interval, rule, LocationReport), OnCellChange, "TRIGGERED"), place)

	s.Purpose(2)
	By("the network configures a periodic trigger and one on a change of PLMN")
	ConfigureLocation(s, LocationConfiguration{Content: content, Triggers: []Trigger{OnPLMNChange, OnPeriod}, Period: 2 * interval})
	s.Silence(interval/2, rule, notOnlyPeriodic.Having(TriggerPath))

	By("the device moves to another PLMN, and reports it")
	moved := time.Now()
	place = s.User.Move(CellC)
	report := s.Receive(notOnlyPeriodic.Within(interval + s.PIXIT.StepTimeout))
	s.CheckPlace(AcceptReport(s, report, OnPLMNChange, "TRIGGERED", "SEVERAL-TRIGGERS"), place)

	s.Purpose(3)
	By("a whole period after that report, the client reports the periodic trigger alone")
	next := LocationReport.Where("", func(m *Message) bool { return m.Time().After(report.Time()) })
	s.CheckPlace(AcceptReport(s, s.ReceiveAfter(moved, 2*interval, rule, next), OnPeriod, "TRIGGERED"), place)
}).Modelled(Confirmed, Unconfirmed).Purposes(
	"A change of cell is reported, but not before the minimum interval has passed",
	"A change of PLMN is reported with the configured content",
	"That report resets all triggers: the periodic one fires a whole period later, and alone",
).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCell").Covers("TS 24.379 13.2.2", "TS 24.379 13.3.4.1", "TS 24.379 13.3.4.2")

// notOnlyPeriodic passes over the periodic reports that come during a slow move.
var notOnlyPeriodic = LocationReport.Where("", func(m *Message) bool {
	ids := m.Texts(TriggerPath)
	return len(ids) != 1 || ids[0] != string(OnPeriod)
})
