package media

import (
	"encoding/base64"

	"github.com/pion/rtp"
	"github.com/pion/sdp/v3"
	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Keys is what protects a session. A nil channel leaves its stream in the clear.
type Keys interface {
	Speech() *secrtp.Channel
	// Heard opens the client's speech, to judge it.
	Heard() *secrtp.Channel
	FloorControl() *secrtp.Channel
	// Offered takes any key in the client's offer.
	Offered(offer *field.Node)
	// Offer returns the I_MESSAGE for our own offer, or nil.
	Offer() []byte
}

// noKeys protects nothing.
type noKeys struct{}

func (noKeys) Speech() *secrtp.Channel       { return nil }
func (noKeys) Heard() *secrtp.Channel        { return nil }
func (noKeys) FloorControl() *secrtp.Channel { return nil }
func (noKeys) Offered(*field.Node)           {}
func (noKeys) Offer() []byte                 { return nil }

// bearerKeys is a session's keys on an MBMS subchannel, whose control messages
// would need keys that the network does not hand out.
type bearerKeys struct{ Keys }

func (bearerKeys) FloorControl() *secrtp.Channel { return nil }

// Unprotect returns a received packet in the clear, or why it is refused. Speech
// is protected from end to end, so it is opened only where the network has its key.
func (p *Pool) Unprotect(packet transport.Packet) (transport.Packet, *verdict.Finding) {
	port, data := packet.Local.Port(), packet.Data
	if packet.Protected != nil || floor.IsKeepAlive(data) || stun.IsMessage(data) {
		return packet, nil
	}
	var channel *secrtp.Channel
	var stream keys.Stream
	var readable func([]byte) bool
	if s := p.sessions[port]; s != nil && !s.closed && !floor.IsRTCP(data) {
		channel, stream, readable = s.Keys.Heard(), keys.Speech, s.isSpeech
	} else if s := p.sessions[port-floorOffset]; s != nil && !isReport(data) {
		channel, stream, readable = s.Keys.FloorControl(), keys.FloorControl, keys.IsControl
	}
	if channel == nil {
		return packet, nil
	}
	plain, err := channel.Open(data)
	if err != nil {
		return packet, new(stream.Refused(data, err, readable(data)))
	}
	packet.Data, packet.Protected = plain, data
	return packet, nil
}

// isReport knows an RTCP report in the clear, which some clients send to keep a NAT open.
func isReport(data []byte) bool { return floor.IsRTCP(data) && len(floor.Scan(data)) == 0 }

func (s *Session) isSpeech(data []byte) bool {
	var packet rtp.Packet
	return packet.Unmarshal(data) == nil && amrwb.Valid(packet.Payload, s.speech.ours.octetAligned)
}

// speechProfile is the transport of speech in our own offer.
func (s *Session) speechProfile() string {
	if s.pool.pixit.Keys.Speech {
		return "RTP/SAVP"
	}
	return "RTP/AVP"
}

// offerKey adds a private call's key to the speech of an offer (RFC 4567 3.1).
func (s *Session) offerKey(streams []*sdp.MediaDescription) {
	for _, stream := range streams {
		if message := s.Keys.Offer(); len(message) > 0 && stream.MediaName.Port.Value == int(s.port) {
			stream.WithValueAttribute("key-mgmt", "mikey "+base64.StdEncoding.EncodeToString(message))
		}
	}
}

// protect returns a packet for one of the session's ports as it is sent, or nil
// if that is as it is.
func (s *Session) protect(port uint16, data []byte) ([]byte, error) {
	channel := s.Keys.FloorControl()
	if port == s.port {
		channel = s.Keys.Speech()
	}
	if channel == nil || stun.IsMessage(data) {
		return nil, nil
	}
	return channel.Seal(data)
}

// NewlyRefused reports whether a packet that Unprotect has refused is worth a
// finding. Of a session's speech only one is, and not one that may be readable by chance.
func (s *Session) NewlyRefused(speech bool, why *verdict.Finding) bool {
	state := &s.speech
	if !speech {
		return true
	}
	if why.Severity == verdict.Failure {
		if state.readable++; state.readable < keys.ClearPackets {
			return false
		}
	}
	before := state.refused
	state.refused = true
	return !before
}
