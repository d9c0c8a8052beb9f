package location

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// requestLocation asks for a report, and returns it checked and answered.
func requestLocation(s *Sim) *Message {
	return AcceptReport(s, requestedReport(s), "", "REQUESTED")
}

func requestedReport(s *Sim) *Message {
	Taken(s, s.RequestLocation())
	return ReportWith(s, LocationReport, "body/location-info/Report/@ReportID")
}

// configureEmergencyContent asks for more in an emergency than in other reports.
func configureEmergencyContent(s *Sim) Place {
	By("the device moves, and the network asks for coordinates in an emergency only")
	place := s.User.Move(Position(-33.8688, -70.6693))
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell, EmergencyContent: ServingCell | Coordinates})
	return place
}
