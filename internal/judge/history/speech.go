package history

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pion/rtp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Speech says why one of a client's RTP packets is worth judging.
type Speech uint8

// The reasons.
const (
	// TalkBurst is the first packet after a grant, or the first faulty one.
	TalkBurst Speech = iota + 1
	// Intrusion is speech that has gone on without the floor.
	Intrusion
)

// IntrusionRule is the clause that an Intrusion breaks.
const IntrusionRule = "TS 24.380 6.2.4.3, 6.2.4.5"

// An intrusion is this many packets, each at least intrusionGap after the last.
// Packets that a busy machine has held up come all at once, and count as one.
const (
	intrusionPackets = 3
	intrusionGap     = amrwb.FrameTime / 4
)

// speechState is the RTP that a client sends in one call.
type speechState struct {
	stream
	encrypted bool
	// keyed is true if an SDP has carried a key, and readable counts the packets in a row that were not SRTP.
	keyed    bool
	readable int
	// described is the network's latest SDP, whose payload types the client is to
	// use (RFC 3264 5.1, 6.1). formats is current once it has those. It keeps the
	// earlier ones too, since a packet may cross a new offer.
	described *stored
	formats   map[uint8]format
	current   bool

	permitted, heard, faulted bool
	forbidden, last           time.Time
	intrusions                int
}

type format struct{ amrwb, octetAligned bool }

func (s *speechState) permit() { s.permitted, s.heard, s.faulted = true, false, false }

func (s *speechState) forbid(at time.Time) {
	if s.permitted {
		s.permitted, s.forbidden, s.intrusions = false, at, 0
	}
}

// hear takes in a datagram for the network's speech port, and sets Media if it is worth judging.
func (h *History) hear(m *Message, d *dialog) {
	s := &d.media.speech
	if floor.IsRTCP(m.Data) || floor.IsKeepAlive(m.Data) {
		return
	}
	gap := m.Time.Sub(s.last)
	s.last = m.Time
	const longestSilence = 12 + 7 // a header and a frame of comfort noise
	switch {
	case h.speechInTheClear(m, d):
		m.Speech, m.Media, m.Noticed = TalkBurst, []*field.Message{rtpFields(m.Data, nil)}, []verdict.Finding{keys.Speech.InTheClear()}
	case s.permitted || !h.arbitrated(d):
		if s.faulted {
			return
		}
		fault := h.faultIn(m, d)
		if !s.heard || fault != nil {
			s.heard, s.faulted = true, fault != nil
			m.Speech, m.Media = TalkBurst, []*field.Message{rtpFields(m.Data, fault)}
		}
	case len(m.Data) <= longestSilence, gap < intrusionGap, m.Time.Sub(s.forbidden) < h.pixit.Floor.InFlight:
	default:
		if s.intrusions++; s.intrusions == intrusionPackets {
			m.Speech, m.Media = Intrusion, []*field.Message{rtpFields(m.Data, nil)}
			m.Noticed = []verdict.Finding{{
				Severity: verdict.Failure, Basis: verdict.Core, Reference: IntrusionRule,
				Path: "RTP", Expected: "no speech without the floor", Got: "speech that went on",
			}}
		}
	}
}

// arbitrated reports whether the client needs the floor to talk, and its grants can be seen.
func (h *History) arbitrated(d *dialog) bool {
	f, kind := &d.media.floor, d.media.kind
	return f.ends[Client].IsValid() && f.ends[Network].IsValid() && (kind.FloorControl || kind.Type == "") && (h.live || f.seen && !f.protected)
}

func (h *History) formatsOf(s *speechState) map[uint8]format {
	if s.current {
		return s.formats
	}
	if s.current = true; s.formats == nil {
		s.formats = map[uint8]format{}
	}
	audio := h.recall(s.described).First("body/sdp/audio")
	for _, number := range audio.Texts("format") {
		if payloadType, err := strconv.ParseUint(number, 10, 7); err == nil {
			s.formats[uint8(payloadType)] = format{
				amrwb:        audio.First("rtpmap[="+number+"]").Holds("encoding", "AMR-WB"),
				octetAligned: audio.First("fmtp[="+number+"]").Text("octet-align") == "1",
			}
		}
	}
	return s.formats
}

// faultIn returns what is wrong with an RTP packet, or nil.
func (h *History) faultIn(m *Message, d *dialog) *field.Fault {
	s, whole := &d.media.speech, field.Span{End: len(m.Data)}
	var packet rtp.Packet
	if err := packet.Unmarshal(m.Data); err != nil || packet.Version != 2 {
		if s.encrypted && !m.Opened && m.Data[0]>>6 == 2 { // its padding cannot be read
			return nil
		}
		return &field.Fault{
			Path: "RTP", Expected: "an RTP packet of version 2", Got: fmt.Sprintf("%d octets that are not one", len(m.Data)),
			Reference: "RFC 3550 5.1", Span: whole,
		}
	}
	formats := h.formatsOf(s)
	f, negotiated := formats[packet.PayloadType]
	if !negotiated && len(formats) > 0 {
		var numbers []string
		for _, number := range slices.Sorted(maps.Keys(formats)) {
			numbers = append(numbers, strconv.Itoa(int(number)))
		}
		return &field.Fault{
			Path: "RTP/payload-type", Expected: strings.Join(numbers, " or ") + ", which the network's SDP gives", Got: strconv.Itoa(int(packet.PayloadType)),
			Reference: "RFC 3264 5.1, 6.1", Span: field.Span{Start: 1, End: 2},
		}
	}
	sealed := !m.Opened && (s.encrypted || h.pixit.Keys.Speech)
	if sealed || !f.amrwb || amrwb.Valid(packet.Payload, f.octetAligned) {
		return nil
	}
	fault := &field.Fault{
		Path: "RTP/payload", Expected: "AMR-WB frames in the negotiated bandwidth-efficient format",
		Got: fmt.Sprintf("%d octets that do not fit their table of contents", len(packet.Payload)), Reference: "RFC 4867 4.3, 4.4", Span: whole,
	}
	if f.octetAligned {
		fault.Expected = "AMR-WB frames in the negotiated octet-aligned format"
	}
	// A group's SRTP need not show in the SDP. A payload in the other format is not that.
	if !h.live && !isSet(h.pixit, "pc_srtp") && !amrwb.Valid(packet.Payload, !f.octetAligned) {
		fault.Gravity, fault.Got = field.Unconfirmed, fault.Got+"; pc_srtp says whether they may be SRTP"
	}
	return fault
}

func rtpFields(data []byte, fault *field.Fault) *field.Message {
	whole := field.Span{End: len(data)}
	m := &field.Message{Node: &field.Node{Span: whole}, Raw: data}
	root := m.Add("RTP", "", field.Text, whole)
	if fault != nil {
		m.Faults, root.Broken = []field.Fault{*fault}, fault.Path == "RTP"
	}
	var header rtp.Header
	if _, err := header.Unmarshal(data); err == nil && !root.Broken {
		root.Add("payload-type", strconv.Itoa(int(header.PayloadType)), field.Number, field.Span{Start: 1, End: 2})
		root.Add("ssrc", strconv.FormatUint(uint64(header.SSRC), 10), field.Number, field.Span{Start: 8, End: 12})
	}
	return m
}
