package settings

import (
	"errors"
	"math"
	"net/netip"
	"regexp"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

// Location holds the items about location reporting and MBMS.
type Location struct {
	CellA, CellB, CellC geo.Cell      // ss_cell_a, ss_cell_b, ss_cell_c
	Interval            time.Duration // ss_location_interval: whole seconds
	Tolerance           int           // ue_position_tolerance, in metres

	MBMSURI        string         // ss_mbms_uri
	TMGI           string         // ss_mbms_tmgi
	ServiceArea    uint16         // ss_mbms_service_area
	GeneralPurpose netip.AddrPort // ss_mbms_general_purpose
}

var locationItems = topic{"Location and MBMS", []item{
	option("pc_MCPTT_Location", "The client takes location configurations and requests."),
	option("pc_MCPTT_LocationCell", "The device knows its serving cell, and the upper tester can change it."),
	option("pc_MCPTT_LocationCoordinates", "The device knows its coordinates, and the upper tester can change them."),
	option("pc_MCPTT_MBMS", "The client listens to MBMS bearers."),
	option("pc_MCPTT_MBMSSubchannel", "What the simulator sends to ss_mbms_general_purpose reaches the client as an MBMS bearer would."),
	{
		name: "ss_cell_a", preset: "001-01-1",
		help:  "The cell in which a case starts, as MCC-MNC-ID with a decimal ID.",
		value: bind(func(p *PIXIT) *geo.Cell { return &p.Location.CellA }, geo.ParseCell, geo.Cell.String),
	}, {
		name: "ss_cell_b", preset: "001-01-2",
		help:  "Another cell of the same PLMN.",
		value: bind(func(p *PIXIT) *geo.Cell { return &p.Location.CellB }, geo.ParseCell, geo.Cell.String),
	}, {
		name: "ss_cell_c", preset: "001-02-3",
		help:  "A cell of another PLMN that the device may use.",
		value: bind(func(p *PIXIT) *geo.Cell { return &p.Location.CellC }, geo.ParseCell, geo.Cell.String),
	}, {
		name: "ss_location_interval", preset: "10s", reference: "1s",
		help:  "The minimum interval between location reports, in whole seconds. Make it longer than a change of cell takes.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.Location.Interval }, parseWholeSeconds, time.Duration.String),
	}, {
		name: "ue_position_tolerance", preset: "100", reference: "5",
		help:  "How many metres a reported position may be from where the upper tester put the device.",
		value: number(func(p *PIXIT) *int { return &p.Location.Tolerance }, 5, 300),
	}, {
		name: "ss_mbms_uri", preset: "sip:mcptt-mbms@mcptt.example.test",
		help:  "The MBMS public service identity, which announces bearers and takes listening status reports.",
		value: text(func(p *PIXIT) *string { return &p.Location.MBMSURI }, parseURI),
	}, {
		name: "ss_mbms_tmgi", preset: "0000A100F110",
		help:  "The TMGI of the bearer with the general purpose subchannel: 6 or 12 hex digits.",
		value: text(func(p *PIXIT) *string { return &p.Location.TMGI }, parseTMGI),
	}, {
		name: "ss_mbms_service_area", preset: "1",
		help:  "The MBMS service area of that bearer. The next number stands for an area without it.",
		value: number(func(p *PIXIT) *uint16 { return &p.Location.ServiceArea }, 1, 65534),
	}, {
		name: "ss_mbms_general_purpose", preset: "239.255.0.1:5100", reference: "127.0.0.1:0",
		help:  "The multicast address and port that announcements give for the general purpose subchannel. A call's subchannel has the ports 2 and 4 above. On loopback, port 0 finds free ones.",
		value: bind(func(p *PIXIT) *netip.AddrPort { return &p.Location.GeneralPurpose }, parseSubchannel, netip.AddrPort.String),
	},
}}

var tmgiSyntax = regexp.MustCompile(`^([[:xdigit:]]{6}){1,2}$`)

func parseTMGI(s string) (string, error) {
	if !tmgiSyntax.MatchString(s) {
		return "", errors.New("want 6 hex digits of service ID, and optionally 6 of MCC and MNC")
	}
	return strings.ToUpper(s), nil
}

func parseSubchannel(s string) (netip.AddrPort, error) {
	address, err := parseAddrPort(s)
	if err == nil && (address.Port() == 0 && !address.Addr().IsLoopback() || address.Port() > math.MaxUint16-4 || address.Addr().IsUnspecified()) {
		err = errors.New("want an address and a port that a client can listen on, such as 239.255.0.1:5100")
	}
	return address, err
}

// checkCells refuses cells between which a move would not fire the trigger that a case waits for.
func (l *loader) checkCells() {
	a, b, c := l.pixit.Location.CellA, l.pixit.Location.CellB, l.pixit.Location.CellC
	if b == a || b.PLMN() != a.PLMN() {
		l.conflict("ss_cell_a and ss_cell_b must be two cells of one PLMN", "ss_cell_b", "ss_cell_a")
	}
	if c.PLMN() == a.PLMN() {
		l.conflict("ss_cell_c must be in another PLMN than ss_cell_a", "ss_cell_c", "ss_cell_a")
	}
}
