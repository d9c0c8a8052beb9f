package media

import (
	"net/netip"
	"time"

	"github.com/pion/rtp"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// relay is the state of speech that passes between sessions.
type relay struct {
	// talker is whose speech was last passed to the client, with what is added
	// to its numbers to make them the session's own.
	talker   *Session
	ssrc     uint32
	sequence uint16
	stamp    uint32
}

// owns keeps an SDP that names one of the pool's ports from making a loop.
func (p *Pool) owns(address netip.AddrPort) bool {
	port := address.Port()
	return (p.sessions[port] != nil || p.sessions[port-floorOffset] != nil) && address.Addr() == p.pixit.PCSCF().Addr()
}

// Follow makes the session offer speech as another has negotiated it (TS 24.379 6.3.3.1.1).
func (s *Session) Follow(other *Session) {
	s.speech.ours, s.speech.theirs = other.speech.theirs, other.speech.theirs
}

// Settle says that the client's last control message has had its answer, so
// that the next of its name is a new one.
func (s *Session) Settle() { s.control.pending = "" }

// Queueing reports whether both sides have agreed to queue floor requests.
func (s *Session) Queueing() bool { return s.control.queueing }

// ReadSpeech returns the RTP in a packet for the session's speech port, or nil
// if it has no AMR-WB.
func (s *Session) ReadSpeech(data []byte) *rtp.Packet {
	var packet rtp.Packet
	if floor.IsRTCP(data) || floor.IsKeepAlive(data) || packet.Unmarshal(data) != nil || packet.Version != 2 || packet.PayloadType != s.speech.ours.payload {
		return nil
	}
	return &packet
}

// Relay passes a talker's speech to the client, as one stream with all that it
// has been sent before. A client that cannot be reached misses it.
func (s *Session) Relay(talker *Session, in *rtp.Packet, raw []byte) {
	if !s.speech.direction.receives() {
		return
	}
	if talker.speech.encrypted { // its header is signed
		_ = s.write(s.port, s.Audio, raw)
		return
	}
	state, r := &s.speech, &s.speech.relay
	first := r.talker != talker || r.ssrc != in.SSRC
	if first {
		state.advance(true)
		r.talker, r.ssrc, r.sequence, r.stamp = talker, in.SSRC, state.sequence-in.SequenceNumber, state.stamp-in.Timestamp
	}
	out := rtp.Packet{Payload: in.Payload, Header: rtp.Header{
		Version: 2, Marker: in.Marker || first, PayloadType: state.theirs.payload, SSRC: state.ssrc,
		SequenceNumber: in.SequenceNumber + r.sequence, Timestamp: in.Timestamp + r.stamp,
	}}
	if int16(out.SequenceNumber-state.sequence) > 0 {
		state.sequence, state.stamp = out.SequenceNumber, out.Timestamp
	}
	if aligned := talker.speech.ours.octetAligned; aligned != state.theirs.octetAligned {
		out.Payload = amrwb.Repack(in.Payload, aligned)
	}
	if data, err := out.Marshal(); err == nil && out.Payload != nil {
		_ = s.write(s.port, s.Audio, data)
	}
}

// advance numbers the next frame. The first of a talkspurt catches up with the clock.
func (s *speech) advance(first bool) {
	const ticksPerFrame = 320 // at 16 kHz
	if s.clock.IsZero() {
		s.clock = time.Now()
	}
	s.sequence++
	if s.stamp += ticksPerFrame; first {
		s.stamp = max(s.stamp, uint32(time.Since(s.clock)/amrwb.FrameTime)*ticksPerFrame)
	}
}
