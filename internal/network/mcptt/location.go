package mcptt

import (
	"slices"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Trigger is a reason to report location. Its text is its TriggerId, and the
// name of that in the send template.
type Trigger string

// The triggers.
const (
	CellChange Trigger = "cell-change"
	PLMNChange Trigger = "plmn-change"
	Periodic   Trigger = "periodic"
	Travelled  Trigger = "travelled"
	GroupCall  Trigger = "group-call"
)

// Content is a set of things that a location report is to hold.
type Content uint8

// The things, in the order of contentElements.
const (
	ServingCell Content = 1 << iota
	NeighbouringCells
	MBMSServiceArea
	MBSFNArea
	Coordinates
)

var contentElements = []string{"ServingEcgi", "NeighbouringEcgi", "MbmsSaId", "MbsfnArea", "GeographicalCoordinate"}

func (c Content) elements() []string {
	var names []string
	for bit, name := range contentElements {
		if c&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// LocationConfiguration says what a client is to report, and when.
type LocationConfiguration struct {
	// Update adds to the client's configuration, which is otherwise replaced.
	Update                    bool
	Content, EmergencyContent Content
	Triggers                  []Trigger
	// Period is that of Periodic, in whole seconds, and Distance that of Travelled, in metres.
	Period   time.Duration
	Distance int
	// Interval is the least time between reports; by default ss_location_interval.
	Interval time.Duration
}

// reporting is what a client has been told about location.
type reporting struct {
	content, emergencyContent Content
	armed                     bool // a trigger is in force
	// triggers keeps those that were replaced too: a report may be on its way.
	triggers, requests []string
}

// maxRequests is how many RequestIds are remembered for a client.
const maxRequests = 100

// ConfigureLocation sends a location configuration (13.2.2).
func (s *Server) ConfigureLocation(c *Client, config LocationConfiguration) *stack.Outgoing {
	if config.Interval == 0 {
		config.Interval = s.pixit.Location.Interval
	}
	values := compose.Values{
		"scope": {"Update"}, "content": config.Content.elements(), "emergency-content": config.EmergencyContent.elements(),
		"interval": {wholeSeconds(config.Interval)}, "period": {wholeSeconds(config.Period)}, "distance": {strconv.Itoa(config.Distance)},
	}
	r := &c.reporting
	if !config.Update {
		values.Set("scope", "Full")
		r.content, r.emergencyContent, r.armed = 0, 0, false
	}
	r.content |= config.Content
	r.emergencyContent |= config.EmergencyContent
	for _, trigger := range config.Triggers {
		id := string(trigger)
		values.Set(id, id)
		r.armed = true
		if !slices.Contains(r.triggers, id) {
			r.triggers = append(r.triggers, id)
		}
	}
	return s.Send(c, "MESSAGE", "send-location-configuration", values, nil)
}

func wholeSeconds(d time.Duration) string { return strconv.Itoa(int(d / time.Second)) }

// RequestLocation asks for a location report (13.2.3).
func (s *Server) RequestLocation(c *Client) *stack.Outgoing {
	r, id := &c.reporting, stack.NewToken()
	r.requests = append(r.requests[max(0, len(r.requests)+1-maxRequests):], id)
	return s.Send(c, "MESSAGE", "send-location-request", compose.Values{"request": {id}}, nil)
}

// HasLocationTriggers reports whether the client's configuration has a trigger.
func (c *Client) HasLocationTriggers() bool { return c.reporting.armed }

// AddReportValues adds what templates need to judge the client's reports of
// location and of MBMS reception.
func (c *Client) AddReportValues(to map[string][]string) {
	r := c.reporting
	to["issued-triggers"], to["issued-requests"], to["latest-request"] = r.triggers, r.requests, r.requests[max(0, len(r.requests)-1):]
	to["location-content"], to["emergency-location-content"] = r.content.elements(), r.emergencyContent.elements()
	to["announced-tmgis"] = c.announcedTMGIs()
}
