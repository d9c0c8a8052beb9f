package ss

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

// The cells to move to: ss_cell_a, ss_cell_b, and ss_cell_c in another PLMN.
var (
	CellA = Option{func(a *uppertester.Params, p *settings.PIXIT) { a.Cell = p.Location.CellA.String() }}
	CellB = Option{func(a *uppertester.Params, p *settings.PIXIT) { a.Cell = p.Location.CellB.String() }}
	CellC = Option{func(a *uppertester.Params, p *settings.PIXIT) { a.Cell = p.Location.CellC.String() }}
)

// Position is a point to move to, in degrees north and east.
func Position(latitude, longitude float64) Option {
	return Option{func(a *uppertester.Params, _ *settings.PIXIT) {
		a.Position = &geo.Point{Latitude: latitude, Longitude: longitude}
	}}
}

// ServiceArea is an MBMS service area to move to.
func ServiceArea(id uint16) Option {
	return Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.ServiceArea = &id }}
}

// Place is where a move has taken the device.
type Place struct {
	params    uppertester.LocationParams
	confirmed bool
}

// Move moves the device, and returns once it is there.
func (u *User) Move(to ...Option) Place {
	params := u.params(uppertester.Params{}, to)
	u.act(uppertester.Move, params)
	return Place{params.LocationParams, u.sim.x.Settle().Result == uppertester.OK && u.sim.pixit.Driver != settings.DriverNone}
}

const (
	cellPath       = "body/location-info/Report/CurrentLocation/CurrentServingEcgi"
	coordinatePath = "body/location-info/Report/CurrentLocation/CurrentCoordinate"
)

// CheckPlace checks that the cell and the coordinates in a location report are
// those of the place. Whether they must be there is for a template to say.
func (s *Sim) CheckPlace(report *Message, place Place) {
	compare := func(path, rule string, mismatch func(*field.Node) (expected, got string)) {
		n := report.in.Fields.First(path)
		switch {
		case n == nil || anyBelow(n, func(n *field.Node) bool { return n.Broken }): // it has its finding
		case anyBelow(n, func(n *field.Node) bool { return n.Text("@type") == "Encrypted" && n.Value == "" }):
			s.x.LeaveUnchecked(verdict.Unchecked{Path: path, Reason: "it is encrypted"})
		case !place.confirmed:
			s.x.LeaveUnchecked(verdict.Unchecked{Path: path, Reason: "no upper tester confirmed where the device is"})
		default:
			s.x.Checked()
			if expected, got := mismatch(n); expected != "" {
				s.x.Report(report.String()+" against where the device is", report.in.Entry, verdict.Finding{
					Severity: verdict.Failure, Basis: verdict.Core, Reference: rule, Path: path, Expected: expected, Got: got, Span: n.Span,
				})
			}
		}
	}
	if cell, err := geo.ParseCell(place.params.Cell); err == nil {
		compare(cellPath, "TS 24.379 13.3.4.2, F.3", func(n *field.Node) (string, string) {
			if slices.Contains(cell.ECGIs(), n.Value) {
				return "", ""
			}
			return fmt.Sprintf("%s, because the device is in cell %s", strings.Join(cell.ECGIs(), " or "), cell), n.Value
		})
	}
	if at := place.params.Position; at != nil {
		compare(coordinatePath, "TS 24.379 13.3.4.2, F.3; TS 23.032 6.1", func(n *field.Node) (string, string) {
			return positionMismatch(n, *at, s.pixit.Location.Tolerance)
		})
	}
}

func anyBelow(n *field.Node, test func(*field.Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Children, func(child *field.Node) bool { return anyBelow(child, test) })
}

func positionMismatch(coordinate *field.Node, at geo.Point, tolerance int) (expected, got string) {
	latitude, badLatitude := strconv.ParseInt(coordinate.Text("latitude"), 10, 32)
	longitude, badLongitude := strconv.ParseInt(coordinate.Text("longitude"), 10, 32)
	if badLatitude != nil || badLongitude != nil { // the schema check has said so
		return "", ""
	}
	reported := geo.Decode(uint32(latitude), uint32(longitude))
	if reported.Distance(at) <= float64(tolerance) {
		return "", ""
	}
	wantLatitude, wantLongitude := at.Encode()
	return fmt.Sprintf("a position within %d m of %s (latitude %d, longitude %d)", tolerance, at, wantLatitude, wantLongitude),
		fmt.Sprintf("%s (latitude %d, longitude %d), %.0f m away", reported, latitude, longitude, reported.Distance(at))
}
