package media

import (
	"fmt"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Message is a control message from a client, or bytes that should have been one.
type Message struct {
	*field.Message
	Session *Session
	// Repeat marks a retransmission.
	Repeat bool
}

// SessionAt returns the session that has a packet's port, or nil, and whether
// that is its port for speech. A session that has ended stays, for its late packets.
func (p *Pool) SessionAt(packet transport.Packet) (s *Session, speech bool) {
	port := packet.Local.Port()
	if s = p.sessions[port]; s != nil {
		return s, true
	}
	return p.sessions[port-floorOffset], false
}

func (s *Session) writeTo(port uint16, to netip.AddrPort, data []byte) error {
	local := netip.AddrPortFrom(s.pool.pixit.Listen.Addr(), port)
	if !to.IsValid() || to.Addr().IsUnspecified() {
		return fmt.Errorf("the client's SDP gives no IP address and port for the stream on %s", local)
	}
	protected, err := s.protect(port, data)
	if err != nil {
		return err
	}
	return s.pool.layer.SendProtected(transport.Flow{Protocol: transport.UDP, Local: local, Remote: to}, data, protected)
}
