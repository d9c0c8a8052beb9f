package settings

import (
	"errors"
	"math"
	"net/netip"
	"strings"
	"time"
)

// Link holds the items about the way between the device and the simulator.
type Link struct {
	Lossy        bool       // ss_lossy_link
	LargeOverTCP bool       // ss_large_over_tcp
	Device       netip.Addr // ue_address; not valid for any

	// What the reference client does to its own datagrams, in both directions.
	RefLoss       int           // ref_loss, in percent
	RefDuplicates int           // ref_duplicates, in percent
	RefDelay      time.Duration // ref_delay
	RefSeed       uint32        // ref_seed
}

// Impaired reports whether the reference client spoils its link.
func (l Link) Impaired() bool { return l.RefLoss > 0 || l.RefDuplicates > 0 || l.RefDelay > 0 }

var linkItems = topic{"A bad link", []item{
	{
		name: "ss_lossy_link", preset: "true, unless ss_listen is a loopback address and the reference client does not impair its link", example: "true",
		help:  "The link may lose, repeat or reorder datagrams, as a radio link does. The simulator then lets its replies arrive before it goes on, sends floor control messages three times, and calls a wrong count of the client's repeats inconclusive.",
		value: boolean(func(p *PIXIT) *bool { return &p.Link.Lossy }),
		derive: func(p *PIXIT) string {
			p.Link.Lossy = p.Link.Impaired() || !p.Listen.Addr().IsLoopback()
			return "ref_loss"
		},
	}, {
		name: "ss_large_over_tcp", preset: "true",
		help:  "A request of more than 1,300 bytes goes over TCP, and over UDP only if the device takes no connection (RFC 3261 18.1.1). With false it always goes as the device registered.",
		value: boolean(func(p *PIXIT) *bool { return &p.Link.LargeOverTCP }),
	}, {
		name: "ue_address", preset: "any",
		help:  "The IP address that the device's SIP comes from, in a run. SIP from there is judged whatever identity it has, and no other is. With any, the device is known by its identity.",
		value: bind(func(p *PIXIT) *netip.Addr { return &p.Link.Device }, parseDeviceAddress, formatDeviceAddress),
	}, {
		name: "ref_loss", preset: "0",
		help:  "The percentage of datagrams that the reference client loses, in each direction, but never more than two in one exchange.",
		value: number(func(p *PIXIT) *int { return &p.Link.RefLoss }, 0, 100),
	}, {
		name: "ref_duplicates", preset: "0",
		help:  "The percentage of datagrams that the reference client sends or receives twice.",
		value: number(func(p *PIXIT) *int { return &p.Link.RefDuplicates }, 0, 100),
	}, {
		name: "ref_delay", preset: "0s",
		help:  "The longest that the reference client holds up a datagram, 100ms at most. Each has its own delay, so they overtake each other.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.Link.RefDelay }, parseLinkDelay, time.Duration.String),
	}, {
		name: "ref_seed", preset: "1",
		help:  "The seed that picks the datagrams to lose, repeat and hold up.",
		value: number(func(p *PIXIT) *uint32 { return &p.Link.RefSeed }, 0, math.MaxUint32),
	},
}}

// impairedPresets replace those of the reference profile that are too short to
// outlast two retransmissions.
var impairedPresets = map[string]string{
	"ss_step_timeout": "10s", "ue_boot_timeout": "10s", "ss_short_expires": "6s", "ss_short_session": "8s", "ss_location_interval": "4s",
	"ue_t100": "500ms", "ue_t101": "500ms", "ue_t104": "500ms", "ss_media_in_flight": "300ms", "ss_talk_burst": "100ms",
}

func parseLinkDelay(s string) (time.Duration, error) {
	d, err := parseLimit(s)
	if err == nil && d > 100*time.Millisecond {
		return 0, errors.New("want 100ms at most")
	}
	return d, err
}

func parseDeviceAddress(s string) (netip.Addr, error) {
	if s == "any" {
		return netip.Addr{}, nil
	}
	address, err := netip.ParseAddr(strings.Trim(s, "[]"))
	if err != nil || address.IsUnspecified() {
		return netip.Addr{}, errors.New("want an IP address without a port, such as 192.0.2.20, or any")
	}
	return address.Unmap(), nil
}

func formatDeviceAddress(address netip.Addr) string {
	if !address.IsValid() {
		return "any"
	}
	return address.String()
}
