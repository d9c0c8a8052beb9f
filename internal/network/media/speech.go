package media

import (
	"fmt"
	"time"

	"github.com/pion/rtp"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
)

// speech is the state of a session's RTP, in both directions.
type speech struct {
	// The client sends in the format of our SDP, and we in that of its own (RFC 3264 5.1, 6.1).
	ours, theirs format
	direction    direction // the client's

	encrypted bool
	refused   bool // a packet's protection has been
	readable  int  // refused packets that were AMR-WB as they came

	ssrc     uint32
	sequence uint16
	clock    time.Time // when the RTP timestamp was 0
	stamp    uint32

	// granted is when the client was last granted the floor, and zero once it has released it.
	granted time.Time

	relay relay
}

// Permitted reports whether the client has been granted the floor, and has not released it.
func (s *Session) Permitted() bool { return !s.speech.granted.IsZero() }

// Granted returns when the client was granted the floor that it has.
func (s *Session) Granted() time.Time { return s.speech.granted }

// Talk sends one frame of a talk burst. The first starts a talkspurt.
func (s *Session) Talk(first bool) error {
	state := &s.speech
	if !state.direction.receives() {
		return fmt.Errorf("the client's SDP has a=%s, so it takes no speech", state.direction)
	}
	state.advance(first)
	data, err := rtp.Packet{
		Header:  rtp.Header{Version: 2, Marker: first, PayloadType: state.theirs.payload, SequenceNumber: state.sequence, Timestamp: state.stamp, SSRC: state.ssrc},
		Payload: amrwb.BlankFrame(state.theirs.octetAligned, state.theirs.modes),
	}.Marshal()
	if err != nil {
		return err
	}
	return s.write(s.port, s.Audio, data)
}
