package location

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var onDemandLocation = Case("6.3.2", "Location report on request", func(s *Sim) {
	const everything = ServingCell | NeighbouringCells | MBMSServiceArea | MBSFNArea | Coordinates
	s.Preamble(Registered)

	s.Purpose(1)
	By("the network configures the content of reports, a long minimum interval and no trigger")
	ConfigureLocation(s, LocationConfiguration{Content: everything, EmergencyContent: everything, Interval: 3*s.PIXIT.StepTimeout.Truncate(time.Second) + time.Second})

	By("the network asks for the location, and the client reports it")
	requestLocation(s)

	s.Purpose(2)
	By("the network asks again within the minimum interval, and the client reports at once")
	requestLocation(s)

	s.Postamble(func(s *Sim) {
		By("the network restores the usual interval")
		ConfigureLocation(s, LocationConfiguration{Content: everything, EmergencyContent: everything})
	})
}).Modelled(Unconfirmed, Unconfirmed).Purposes(
	"A request is answered with a report that has its RequestId and the configured content",
	"A requested report does not wait for the minimum interval",
).Needs("pc_MCPTT_Location").Covers("TS 24.379 13.2.3", "TS 24.379 13.3.3", "TS 24.379 13.3.4.2")
