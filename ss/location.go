package ss

import (
	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
)

type (
	// LocationConfiguration says what a client is to report, and when.
	LocationConfiguration = mcptt.LocationConfiguration
	// Trigger is a reason to report location. Its text is its TriggerId.
	Trigger = mcptt.Trigger
	// LocationContent is what a location report holds.
	LocationContent = mcptt.Content
	// Bearer is an MBMS bearer.
	Bearer = mcptt.Bearer
)

// The triggers.
const (
	OnCellChange = mcptt.CellChange
	OnPLMNChange = mcptt.PLMNChange
	OnPeriod     = mcptt.Periodic
	OnDistance   = mcptt.Travelled
	OnGroupCall  = mcptt.GroupCall
)

// What a location report can be configured to hold. Join them with |.
const (
	ServingCell       = mcptt.ServingCell
	NeighbouringCells = mcptt.NeighbouringCells
	MBMSServiceArea   = mcptt.MBMSServiceArea
	MBSFNArea         = mcptt.MBSFNArea
	Coordinates       = mcptt.Coordinates
)

// LocationReport is a MESSAGE with a location report, or any other request on
// which one rides (TS 24.379 13.3.4.2). An alert is not one.
var LocationReport = Event{name: "location report", path: "Method", matches: func(m *Message) bool {
	if !m.in.IsRequest() || m.Has("body/mcptt-info/alert-ind") {
		return false
	}
	// A MESSAGE with no other purpose is a report, however it is spoilt.
	return m.Has("body/location-info") || m.Is(MESSAGE) && !m.Has("body/mcptt-info") && !m.Has("body/mbms-usage-info")
}}

// ConfigureLocation sends a location configuration (TS 24.379 13.2.2). The
// simulator withdraws its triggers after the case.
func (s *Sim) ConfigureLocation(config LocationConfiguration) *Sent {
	return s.request(s.network.Server.ConfigureLocation(s.registeredClient(), config))
}

// RequestLocation asks for a location report (TS 24.379 13.2.3).
func (s *Sim) RequestLocation() *Sent {
	return s.request(s.network.Server.RequestLocation(s.registeredClient()))
}

// Announce announces an MBMS bearer, or updates or cancels the one with its
// TMGI (TS 24.379 14.2.2). The simulator cancels it after the case.
func (s *Sim) Announce(bearer Bearer) *Sent {
	return s.request(s.network.Server.Announce(s.registeredClient(), bearer))
}

// endReporting keeps a case's triggers and bearers from reaching the next. A
// device may store them through a power cycle.
func (s *Sim) endReporting() {
	if s.Registered() && s.x.Client().HasLocationTriggers() {
		ginkgo.By("the network withdraws the location triggers")
		s.Receive(s.ConfigureLocation(LocationConfiguration{Content: ServingCell | Coordinates, EmergencyContent: ServingCell | Coordinates}).Final())
	}
	for _, bearer := range s.x.Client().Bearers() {
		ginkgo.By("the network cancels the bearer that is left")
		s.Receive(s.Announce(Bearer{TMGI: bearer.TMGI}).Final())
	}
}
