package refclient

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

// placeProcedure lets the upper tester move the device, on or off.
func placeProcedure() procedure {
	return procedure{actions: []action{{name: uppertester.Move, check: checkMove, control: (*Client).move}}}
}

// place is where the device is. Each part has its zero value until it is moved.
type place struct {
	cell        geo.Cell
	position    *geo.Point
	serviceArea *uint16
}

// here returns the place with every part filled in.
func (c *Client) here() place {
	return place{
		cell:        cmp.Or(c.place.cell, c.pixit.Location.CellA),
		position:    cmp.Or(c.place.position, &geo.Point{Latitude: 51.4779, Longitude: -0.0015}),
		serviceArea: cmp.Or(c.place.serviceArea, &c.pixit.Location.ServiceArea),
	}
}

func checkMove(params uppertester.Params) error {
	if p := params.Position; p != nil && (math.Abs(p.Latitude) > 90 || math.Abs(p.Longitude) > 180) {
		return errors.New("position: want a latitude from -90 to 90 and a longitude from -180 to 180")
	}
	if _, err := geo.ParseCell(params.Cell); err != nil && params.Cell != "" {
		return fmt.Errorf("cell: %w", err)
	}
	return nil
}

func (c *Client) move(params uppertester.Params, reply func(uppertester.Reply)) {
	from := c.here()
	cell, _ := geo.ParseCell(params.Cell) // checkMove has read it
	c.place = place{cmp.Or(cell, from.cell), cmp.Or(params.Position, from.position), cmp.Or(params.ServiceArea, from.serviceArea)}
	if d := c.device; d != nil {
		d.fireOnMove(from)
		d.reportListening() // first, so that a location report can ride on it
		d.reportIfDue()
	}
	reply(outcome(nil))
}
