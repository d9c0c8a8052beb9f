package location

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationCoordinates = Case("location.coordinates", "Coordinates on each side of the equator and of the meridian", func(s *Sim) {
	s.Preamble(Registered)

	By("the network asks for coordinates in reports")
	ConfigureLocation(s, LocationConfiguration{Content: Coordinates})

	By("the device moves north and east, and reports that position on request")
	place := s.User.Move(Position(48.8566, 2.3522))
	s.CheckPlace(requestLocation(s), place)

	By("the device moves south and west, and reports that position on request")
	place = s.User.Move(Position(-33.8688, -70.6693))
	s.CheckPlace(requestLocation(s), place)
}).Needs("pc_MCPTT_Location").Needs("pc_MCPTT_LocationCoordinates").Covers("TS 24.379 13.3.4.2", "TS 23.032 6.1")
