package media

import (
	"bytes"
	"fmt"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// maxHeld is how many control messages wait for a path to open.
const maxHeld = 4

// path is the way to the client's end of one stream. Behind a NAT that is not where
// its SDP says, and only a packet of the client's shows it (RFC 7362 4).
type path struct {
	// source is where the client's packets come from.
	source netip.AddrPort
	// held are the last control messages that were due before there was a source.
	held [][]byte
	told bool
}

// natError says that the network had to speak first on a stream that a NAT keeps shut.
type natError struct {
	negotiated netip.AddrPort
	host       netip.Addr
}

func (e natError) Error() string {
	return fmt.Sprintf("the client's SDP gives %s, but its signalling comes from %s, as behind a NAT, and no packet of that stream has opened a way back",
		e.negotiated, e.host)
}

func (s *Session) pathAt(port uint16) (_ *path, negotiated netip.AddrPort) {
	if port == s.port {
		return &s.paths[0], s.Audio
	}
	return &s.paths[1], s.Floor
}

// elsewhere reports whether an end that was negotiated is on another host than the signalling.
func elsewhere(negotiated netip.AddrPort, host netip.Addr) bool {
	return negotiated.IsValid() && !negotiated.Addr().IsUnspecified() && host.IsValid() && negotiated.Addr() != host.WithZone("")
}

// FromClient reports whether a packet is from the address that was negotiated.
// A client may send from another port than it listens on, so the first sender
// on its host counts too, until the negotiated one is heard. A NAT may change that port.
func (s *Session) FromClient(packet transport.Packet) bool {
	port, from := packet.Local.Port(), packet.Remote
	p, negotiated := s.pathAt(port)
	if from == p.source || s.pool.owns(from) {
		return from == p.source
	}
	host, nat := s.pool.ClientOf(s)
	if from == negotiated && !nat && p.held == nil && (len(packet.Data) == 0 || packet.Data[0]>>6 != 2) {
		return true // a keep-alive or STUN from where the client listens does not show where it sends from
	}
	first := !p.source.IsValid() && (from.Addr() == host || from.Addr() == negotiated.Addr())
	moved := from.Addr() == host && p.source != negotiated && elsewhere(negotiated, host)
	if from != negotiated && !first && !moved {
		return false
	}
	held := p.held
	p.source, p.held = from, nil
	// A control message shows a state of the client's that the held ones would upset.
	if from.Addr() != negotiated.Addr() && !floor.Holds(packet.Data) && !s.closed {
		for _, data := range held {
			_ = s.writeTo(port, from, data) // as if it were lost on the way
		}
	}
	return true
}

// write sends to the client's end of a stream, or where a NAT has put that.
func (s *Session) write(port uint16, to netip.AddrPort, data []byte) error {
	if _, broadcast := s.Keys.(bearerKeys); broadcast {
		return s.writeTo(port, to, data)
	}
	p, _ := s.pathAt(port)
	if p.source == to || !to.IsValid() || to.Addr().IsUnspecified() {
		return s.writeTo(port, to, data)
	}
	host, nat := s.pool.ClientOf(s)
	switch away := elsewhere(to, host); {
	case p.source.IsValid() && p.source.Addr() == host && (away || nat):
		return s.writeTo(port, p.source, data)
	case p.source.IsValid() || !away:
		return s.writeTo(port, to, data)
	}
	if n := len(p.held); port != s.port && (n == 0 || !bytes.Equal(p.held[n-1], data)) {
		p.held = append(p.held[max(0, n-maxHeld+1):], data)
	}
	if !nat && s.writeTo(port, to, data) == nil { // its media may be on a host of their own
		return nil
	}
	why := natError{to, host}
	if !p.told {
		p.told = true
		s.pool.Blocked(why)
	}
	return why
}

// Shut reports whether a NAT keeps the network from speaking first, in speech or else in floor control.
func (s *Session) Shut(speech bool) bool {
	port := s.port + floorOffset
	if speech {
		port = s.port
	}
	p, negotiated := s.pathAt(port)
	host, nat := s.pool.ClientOf(s)
	return nat && !p.source.IsValid() && elsewhere(negotiated, host)
}

// Undelivered returns an error if a control message may have found no way to its client.
func (p *Pool) Undelivered() error {
	for _, s := range p.sessions {
		if !s.closed && s.paths[1].held != nil {
			host, _ := p.ClientOf(s)
			return natError{s.Floor, host}
		}
	}
	return nil
}
