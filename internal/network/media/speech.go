package media

import (
	"fmt"
	"strconv"
	"time"

	"github.com/pion/rtp"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// FrameTime is the speech in one AMR-WB frame.
const FrameTime = 20 * time.Millisecond

// An intrusion is this many packets, each at least intrusionGap after the last.
// Packets that a busy machine has held up come all at once, and count as one.
const (
	intrusionPackets = 3
	intrusionGap     = FrameTime / 4
)

// speech is the state of a session's RTP, in both directions.
type speech struct {
	octetAligned, encrypted bool

	ssrc     uint32
	sequence uint16
	clock    time.Time // when the RTP timestamp was 0
	stamp    uint32

	permitted      bool
	burst          int // how many grants there have been
	heard, faulted bool
	forbidden      time.Time
	last           time.Time
	intrusions     int

	relay relay
}

func (s *speech) permit() { s.permitted, s.heard, s.faulted, s.burst = true, false, false, s.burst+1 }

func (s *speech) forbid(at time.Time) {
	if s.permitted {
		s.permitted, s.forbidden, s.intrusions = false, at, 0
	}
}

// Permitted reports whether the client has been granted the floor, and has not released it.
func (s *Session) Permitted() bool { return s.speech.permitted }

// Burst is the number of the last grant.
func (s *Session) Burst() int { return s.speech.burst }

// receiveSpeech judges RTP only where a case decides who has the floor.
func (s *Session) receiveSpeech(packet transport.Packet) *Message {
	if !s.pool.Scripted || s.closed || !s.Floor.IsValid() || floor.IsRTCP(packet.Data) || isKeepAlive(packet.Data) {
		return nil
	}
	state := &s.speech
	m := &Message{Message: s.scanRTP(packet.Data), Session: s, Kind: Speech, Burst: state.burst}
	gap := packet.Time.Sub(state.last)
	state.last = packet.Time
	if state.permitted {
		faulty := len(m.Faults) > 0
		if state.heard && (!faulty || state.faulted) {
			return nil
		}
		state.heard, state.faulted = true, faulty
		return m
	}
	const longestSilence = 12 + 7 // a header and a frame of comfort noise
	if len(packet.Data) <= longestSilence || gap < intrusionGap || packet.Time.Sub(state.forbidden) < s.pool.pixit.Floor.InFlight {
		return nil
	}
	if state.intrusions++; state.intrusions != intrusionPackets {
		return nil
	}
	m.Kind = Intrusion
	return m
}

func (s *Session) scanRTP(data []byte) *field.Message {
	whole := field.Span{End: len(data)}
	m := &field.Message{Node: &field.Node{Span: whole}, Raw: data}
	root := m.Add("RTP", "", field.Text, whole)
	fault := func(path, expected, got, reference string, span field.Span) *field.Message {
		m.Faults = []field.Fault{{Path: path, Expected: expected, Got: got, Reference: reference, Span: span}}
		return m
	}
	var packet rtp.Packet
	if err := packet.Unmarshal(data); err != nil || packet.Version != 2 {
		root.Broken = true
		return fault("RTP", "an RTP packet of version 2", fmt.Sprintf("%d octets that are not one", len(data)), "RFC 3550 5.1", whole)
	}
	payloadType := root.Add("payload-type", strconv.Itoa(int(packet.PayloadType)), field.Number, field.Span{Start: 1, End: 2})
	root.Add("ssrc", strconv.FormatUint(uint64(packet.SSRC), 10), field.Number, field.Span{Start: 8, End: 12})
	if packet.PayloadType != s.Payload {
		return fault("RTP/payload-type", fmt.Sprintf("%d, which was negotiated for AMR-WB", s.Payload), payloadType.Value, "RFC 3264 5.1", payloadType.Span)
	}
	if (!s.speech.encrypted || s.Keys.Speech() != nil) && !isAMRWB(packet.Payload, s.speech.octetAligned) {
		format := "bandwidth-efficient"
		if s.speech.octetAligned {
			format = "octet-aligned"
		}
		return fault("RTP/payload", "AMR-WB frames in the negotiated "+format+" format",
			fmt.Sprintf("%d octets that do not fit their table of contents", len(packet.Payload)), "RFC 4867 4.3, 4.4", whole)
	}
	return m
}

// Talk sends one frame of a talk burst. The first starts a talkspurt.
func (s *Session) Talk(first bool) error {
	state := &s.speech
	state.advance(first)
	data, err := rtp.Packet{
		Header:  rtp.Header{Version: 2, Marker: first, PayloadType: s.Payload, SequenceNumber: state.sequence, Timestamp: state.stamp, SSRC: state.ssrc},
		Payload: blankFrame(state.octetAligned),
	}.Marshal()
	if err != nil {
		return err
	}
	return s.write(s.port, s.Audio, data)
}
