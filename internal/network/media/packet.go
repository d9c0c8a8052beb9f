package media

import (
	"fmt"
	"net/netip"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Kind says what a Message is.
type Kind uint8

// The kinds of message.
const (
	Control        Kind = iota // a new control message, or bytes that should have been one
	Retransmission             // of a control message
	Speech                     // the first RTP packet after a grant, or the first faulty one
	Intrusion                  // RTP that has gone on without the floor
)

// Message is something on the media plane that a case may want to know of.
type Message struct {
	*field.Message
	Kind    Kind
	Session *Session
	// Burst is the number of the grant that Speech follows.
	Burst int
}

// Receive takes in a packet from a media port. Every packet of a session comes
// through here, and leaves through write. RTCP reports, keep-alives and the
// bulk of the speech give no message.
func (p *Pool) Receive(packet transport.Packet) []*Message {
	if stun.IsMessage(packet.Data) {
		p.answerCheck(packet)
		return nil
	}
	packet, refusal := p.Unprotect(packet)
	if refusal != nil {
		return nil
	}
	port := packet.Local.Port()
	if s := p.sessions[port]; s != nil {
		if m := s.receiveSpeech(packet); m != nil {
			return []*Message{m}
		}
	} else if s := p.sessions[port-floorOffset]; s != nil && !isKeepAlive(packet.Data) {
		return s.receiveControl(packet)
	}
	return nil
}

// isKeepAlive knows what holds a NAT binding open (RFC 6263 4): a datagram of
// next to nothing, STUN, and RTP without a payload.
func isKeepAlive(data []byte) bool {
	const stunCookie, rtpHeader = "\x21\x12\xa4\x42", 12
	return len(data) <= 4 || len(data) >= 20 && string(data[4:8]) == stunCookie ||
		len(data) == rtpHeader && data[0]>>6 == 2 && !floor.IsRTCP(data) && string(data[8:10]) != "MC"
}

func (s *Session) write(port uint16, to netip.AddrPort, data []byte) error {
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
