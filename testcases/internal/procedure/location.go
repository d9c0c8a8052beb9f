package procedure

import (
	"cmp"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// TriggerPath is the field in which a location report names its trigger.
const TriggerPath = "body/location-info/Report/TriggerId"

// StartIn is the preamble to a device at a place, before any trigger can see it move.
func StartIn(place ...Option) Procedure {
	return func(s *Sim) {
		By("the device is brought to its starting place")
		s.User.Move(place...)
	}
}

// ConfigureLocation sends a location configuration, which the client accepts.
func ConfigureLocation(s *Sim, config LocationConfiguration) {
	Taken(s, s.ConfigureLocation(config))
}

// ReportWith waits for a report that has a field. A client may volunteer
// another first, which is judged in its place only if no better one comes.
func ReportWith(s *Sim, report Event, path string) *Message {
	first := s.Receive(report)
	if first.Has(path) {
		return first
	}
	s.Accept(first)
	return cmp.Or(s.Optional(report.Having(path)), first)
}

// TriggeredReport waits for the report of a trigger, which the minimum interval may hold back.
func TriggeredReport(s *Sim, fired Trigger) *Message {
	report := ReportWith(s, LocationReport.Within(s.PIXIT.LocationInterval+s.PIXIT.StepTimeout), TriggerPath)
	return AcceptReport(s, report, fired, "TRIGGERED")
}

// AcceptReport checks and answers a report from a user who is in no emergency.
func AcceptReport(s *Sim, report *Message, fired Trigger, conditions ...string) *Message {
	table := "message-location"
	if !report.Is(MESSAGE) || report.Has("body/mbms-usage-info") {
		table = "location-report" // it rides on a request that other cases judge
	}
	s.Check(report).To(MatchTemplate(table, append(conditions, "not EMERGENCY-REPORT")...).With("fired-trigger", string(fired)))
	s.Accept(report)
	return report
}
