package location

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationDistance = Case("location.distance", "A report after the configured distance, and not before", func(s *Sim) {
	s.Preamble(Registered, StartIn(Position(48.8566, 2.3522)))

	By("the network configures a trigger on every 1000 m travelled")
	ConfigureLocation(s, LocationConfiguration{Content: Coordinates, Triggers: []Trigger{OnDistance}, Distance: 1000, Interval: time.Second})

	By("the device moves 200 m, and sends no report")
	s.User.Move(Position(48.8584, 2.3522))
	s.Silence(s.PIXIT.Silence, "TS 24.379 13.3.4.1", LocationReport.Having(TriggerPath))

	By("the device moves 1000 m more, and reports the trigger")
	s.User.Move(Position(48.8674, 2.3522))
	TriggeredReport(s, OnDistance)
}).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCoordinates").Covers("TS 24.379 13.3.4.1")
