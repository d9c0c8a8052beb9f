package uppertester

import (
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

// Move takes the device somewhere else. It is done once the device knows.
const Move Action = "move"

// LocationParams say where a move leads. What is left out stays as it is.
type LocationParams struct {
	// Cell is MCC-MNC-ID.
	Cell        string     `json:"cell,omitempty"`
	Position    *geo.Point `json:"position,omitempty"`
	ServiceArea *uint16    `json:"mbms_service_area,omitempty"`
}

var locationTopic = topic{actions: []actionEntry{{
	Move, "moves the device, and replies once it knows where it is",
	"any of `cell`: MCC-MNC-ID; `position`: `latitude` and `longitude` in degrees; `mbms_service_area`: a number",
	Params.moveInstruction,
}}}

func (p Params) moveInstruction() string {
	var to []string
	if p.Cell != "" {
		to = append(to, "cell "+p.Cell)
	}
	if p.Position != nil {
		to = append(to, "the position "+p.Position.String())
	}
	if p.ServiceArea != nil {
		to = append(to, fmt.Sprint("MBMS service area ", *p.ServiceArea))
	}
	return "Move the device to " + strings.Join(to, " and ") + ", and wait until it knows where it is."
}
