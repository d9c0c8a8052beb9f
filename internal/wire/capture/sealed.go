package capture

import (
	"maps"
	"net/netip"
	"slices"
)

const maxSealed = 8192

// Sealed counts the packets of TLS or encrypted ESP between two hosts, in both directions.
type Sealed struct {
	Channel
	Tally
}

// Channel is where encrypted packets pass.
type Channel struct {
	Hosts [2]netip.Addr
	ESP   bool
	// Port is that of a TLS server: of the two ports, the lower.
	Port uint16
}

func (r *Reader) seal(from, to netip.Addr, c Channel) {
	if c.Hosts = [2]netip.Addr{from, to}; to.Less(from) {
		c.Hosts = [2]netip.Addr{to, from}
	}
	if r.sealed[c] == nil {
		if len(r.sealed) == maxSealed {
			return
		}
		r.sealed[c] = &Sealed{Channel: c}
	}
	r.sealed[c].Add(r.frame)
}

// beginsTLSRecord knows the header of a handshake or of application data, RFC 8446 5.1.
func beginsTLSRecord(data []byte) bool {
	const header, handshake, application = 5, 22, 23
	return len(data) >= header && (data[0] == handshake || data[0] == application) && data[1] == 3 && data[2] <= 4
}

// Sealed returns the encrypted traffic that Payloads passed over, in the order that it began.
func (r *Reader) Sealed() (all []Sealed) {
	for s := range maps.Values(r.sealed) {
		all = append(all, *s)
	}
	slices.SortFunc(all, func(a, b Sealed) int { return a.first - b.first })
	return all
}
