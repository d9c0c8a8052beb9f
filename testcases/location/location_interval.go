package location

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationInterval = Case("location.interval", "A triggered report waits for the minimum interval", func(s *Sim) {
	s.Preamble(Registered, StartIn(Position(48.8566, 2.3522)))

	By("the network configures a trigger on every 1000 m travelled")
	ConfigureLocation(s, LocationConfiguration{Content: Coordinates, Triggers: []Trigger{OnDistance}, Distance: 1000})

	By("a report on request starts the minimum interval")
	asked := time.Now()
	requestLocation(s)

	By("the device moves 1200 m, and reports when the interval has passed")
	s.User.Move(Position(48.8674, 2.3522))
	report := s.ReceiveAfter(asked, s.PIXIT.LocationInterval, "TS 24.379 13.3.4.1, 13.3.4.2", LocationReport)
	AcceptReport(s, report, OnDistance, "TRIGGERED")
}).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCoordinates").Covers("TS 24.379 13.3.4.1", "TS 24.379 13.3.4.2")
