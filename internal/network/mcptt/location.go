package mcptt

import (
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

// ConfigureLocation sends a location configuration (13.2.2).
func (s *Server) ConfigureLocation(c *Client, config LocationConfiguration) *stack.Outgoing {
	return s.configureLocation(c, config, nil)
}

func (s *Server) configureLocation(c *Client, config LocationConfiguration, onResponse func(*stack.Message)) *stack.Outgoing {
	if config.Interval == 0 {
		config.Interval = s.pixit.Location.Interval
	}
	values := compose.Values{
		"scope": {"Update"}, "content": config.Content.elements(), "emergency-content": config.EmergencyContent.elements(),
		"interval": {wholeSeconds(config.Interval)}, "period": {wholeSeconds(config.Period)}, "distance": {strconv.Itoa(config.Distance)},
	}
	if !config.Update {
		values.Set("scope", "Full")
		c.armed = false
	}
	for _, trigger := range config.Triggers {
		values.Set(string(trigger), string(trigger))
		c.armed = true
	}
	return s.Send(c, "MESSAGE", "send-location-configuration", values, onResponse)
}

func wholeSeconds(d time.Duration) string { return strconv.Itoa(int(d / time.Second)) }

// RequestLocation asks for a location report (13.2.3).
func (s *Server) RequestLocation(c *Client) *stack.Outgoing {
	return s.Send(c, "MESSAGE", "send-location-request", compose.Values{"request": {stack.NewToken()}}, nil)
}

// HasLocationTriggers reports whether the client's configuration has a trigger.
func (c *Client) HasLocationTriggers() bool { return c.armed }
