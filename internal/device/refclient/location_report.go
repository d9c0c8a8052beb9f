package refclient

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

const (
	omitReportID         faultName = "omit-report-id"
	wrongReportID        faultName = "wrong-report-id"
	omitTriggerID        faultName = "omit-trigger-id"
	wrongTriggerID       faultName = "wrong-trigger-id"
	omitCoordinates      faultName = "omit-coordinates"
	staleCell            faultName = "stale-cell"
	complementLatitude   faultName = "twos-complement-latitude"
	normalContentInAlert faultName = "normal-content-in-alert"
	reportWithoutTag     faultName = "report-without-accept-contact"
	misaddressReport     faultName = "misaddress-report"
)

// reportProcedure writes location reports (TS 24.379 6.2.9.1, 13.3.4.2).
func reportProcedure() procedure {
	return procedure{faults: map[faultName]string{
		omitReportID:         "a requested report has no ReportID (TS 24.379 13.3.4.2)",
		wrongReportID:        "a report's ReportID is not the RequestId (TS 24.379 13.3.4.2)",
		omitTriggerID:        "a triggered report has no TriggerId (TS 24.379 13.3.4.2)",
		wrongTriggerID:       "a report's TriggerId is not one that was configured (TS 24.379 13.3.4.2)",
		omitCoordinates:      "a report lacks the coordinates that were configured (TS 24.379 13.3.4.2)",
		staleCell:            "a report names the first cell, wherever the device is (TS 24.379 13.3.4.2)",
		complementLatitude:   "a southern latitude is in two's complement, and has no sign bit (TS 23.032 6.1)",
		normalContentInAlert: "an alert's report has the content configured for other reports (TS 24.379 6.2.9.1)",
		reportWithoutTag:     "the report MESSAGE has no Accept-Contact (TS 24.379 13.3.4.2)",
		misaddressReport:     "the report MESSAGE is not sent to the sender of the configuration (TS 24.379 13.3.4.2)",
	}}
}

// wanted returns what is configured. With no configuration, the device tells all that it knows.
func (d *device) wanted(emergency bool) *wantedLocation {
	wanted := cmp.Or(d.location.normal, &wantedLocation{Cell: &struct{}{}, Coordinates: &struct{}{}})
	if emergency && !d.has(normalContentInAlert) {
		return cmp.Or(d.location.emergency, wanted)
	}
	return wanted
}

func (d *device) report(emergency bool, wanted *wantedLocation, request *string, fired []string) part {
	var b strings.Builder
	b.WriteString("<location-info xmlns=\"urn:3gpp:ns:mcpttLocationInfo:1.0\">\n <Report")
	if request != nil && !d.has(omitReportID) {
		fmt.Fprintf(&b, ` ReportID="%s"`, escape(d.spoil(wrongReportID, *request)))
	}
	if emergency {
		b.WriteString(" ReportType=\"Emergency\">\n")
	} else {
		b.WriteString(" ReportType=\"NonEmergency\">\n")
	}
	for _, id := range fired {
		if !d.has(omitTriggerID) {
			fmt.Fprintf(&b, "  <TriggerId>%s</TriggerId>\n", escape(d.spoil(wrongTriggerID, id)))
		}
	}
	b.WriteString("  <CurrentLocation>\n" + d.currentLocation(wanted) + "  </CurrentLocation>\n </Report>\n</location-info>")
	return xmlPart(typeLocation, b.String())
}

// spoil returns id, or under the fault a different one.
func (d *device) spoil(fault faultName, id string) string {
	if d.has(fault) {
		return "not-" + id
	}
	return id
}

func (d *device) currentLocation(wanted *wantedLocation) (elements string) {
	at := d.here()
	if d.has(staleCell) {
		at.cell = d.pixit.Location.CellA
	}
	if wanted.Cell != nil {
		elements = fmt.Sprintf("   <CurrentServingEcgi type=\"Normal\"><Ecgi>%s</Ecgi></CurrentServingEcgi>\n", at.cell.ECGIs()[0])
	}
	if wanted.Coordinates == nil || d.has(omitCoordinates) {
		return elements
	}
	latitude, longitude := encodeLatitude(at.position.Latitude), encodeLongitude(at.position.Longitude)
	if at.position.Latitude < 0 && d.has(complementLatitude) {
		latitude = -(latitude % (1 << 23)) & (1<<24 - 1)
	}
	return elements + fmt.Sprintf(`   <CurrentCoordinate>
    <longitude type="Normal"><threebytes>%d</threebytes></longitude>
    <latitude type="Normal"><threebytes>%d</threebytes></latitude>
   </CurrentCoordinate>
`, longitude, latitude)
}

// encodeLatitude gives a sign bit and 23 bits (TS 23.032 6.1). The simulator
// has its own codec, so that each checks the other.
func encodeLatitude(degrees float64) int {
	code := min(int(math.Abs(degrees)*(1<<23)/90), 1<<23-1)
	if degrees < 0 {
		code |= 1 << 23
	}
	return code
}

// encodeLongitude gives 24 bits of two's complement (TS 23.032 6.1).
func encodeLongitude(degrees float64) int {
	return int(math.Floor(degrees*(1<<24)/360)) & (1<<24 - 1)
}

func (d *device) sendReport(report part) {
	m := d.reportMessage(d.misdirect(misaddressReport, cmp.Or(d.location.server, d.pixit.ServerURI)))
	if !d.has(reportWithoutTag) {
		m.add("Accept-Contact", acceptContact(mcpttTag))
	}
	m.setBody(report)
	d.sendInBackground(m)
}

// reportMessage starts a MESSAGE to the function that asked for reports.
func (d *device) reportMessage(to string) *message {
	m, _ := d.serviceRequest("MESSAGE")
	m.uri = to
	m.set("To", "<"+to+">")
	return m
}

// sendInBackground sends a request that no user action waits for.
func (d *device) sendInBackground(m *message) {
	d.request(m, func(response *message) {
		if !response.succeeded() {
			d.trouble = response.refusal(m.method)
		}
	}).background = true
}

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
