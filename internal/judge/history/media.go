package history

import (
	"bytes"
	"cmp"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// mediaState is the media plane of one call, or of a pre-established session.
type mediaState struct {
	// kind has no Type between the calls of a pre-established session. It is sure
	// while nothing suggests that the two sides see it differently.
	kind callkind.Kind
	sure bool
	// asked is what the call becomes if the INVITE in progress is accepted, and changed when it last did.
	asked   *callkind.Kind
	changed time.Time
	// carried is the identity of the call on a pre-established session.
	carried string

	floor  floorState
	speech speechState
}

// stream holds each side's end, from its latest SDP.
type stream struct{ ends [Network + 1]netip.AddrPort }

func readable(n *field.Node) bool { return n != nil && !n.Broken }

// callOf is classify.CallOf for a request of either side, and keeps none of it in memory.
func callOf(request *field.Message) callkind.Kind {
	k := classify.CallOf(request)
	k.Group = strings.Clone(cmp.Or(request.Text("body/mcptt-info/mcptt-calling-group-id"), k.Group))
	return k
}

// signalled follows the kind of the call.
func (s *mediaState) signalled(m *Message) {
	switch info := m.Fields.First("body/mcptt-info"); {
	case m.status == 0 && info != nil:
		if s.sure, s.asked = false, nil; m.method != "INVITE" || info.Broken {
			return
		}
		if s.kind.Type == "" {
			s.asked = new(callOf(m.Fields))
		} else if info.Has("emergency-ind") || info.Has("imminentperil-ind") {
			s.asked = new(classify.Changed(s.kind, m.Fields))
		}
	case m.method == "INVITE" && m.success() && s.asked != nil:
		// With a warning or an indicator, the network may have granted something
		// else. What a call goes back to is for the network to say, too.
		first := s.kind.Type == ""
		s.sure = !m.Fields.Has("Warning") && !info.Has("emergency-ind") && !info.Has("imminentperil-ind") &&
			(first || s.asked.Priority != callkind.Normal || m.Sender == Client)
		if s.kind, s.asked = *s.asked, nil; !first {
			s.changed = m.Time
		}
	}
}

// negotiate takes what bears on the media plane from a SIP message of a call.
func (h *History) negotiate(m *Message, d *dialog) {
	if m.method == "SUBSCRIBE" || m.method == "NOTIFY" {
		return
	}
	s, sdp := &d.media, m.Fields.First("body/sdp")
	if s.signalled(m); sdp == nil {
		return
	}
	control := sdp.First("application")
	if !control.First("format").Is("MCPTT") {
		control = nil
	}
	h.closeEnds(d, m.Sender)
	h.openEnd(d, &s.floor.stream, m.Sender, control)
	h.openEnd(d, &s.speech.stream, m.Sender, sdp.First("audio"))
	s.floor.queueing[m.Sender] = control.Has("fmtp/mc_queueing")
	s.speech.keyed = s.speech.keyed || h.pixit.Keys.Speech && !d.first.class.OfSession && keys.KeyManagement(sdp) != nil
	if m.Sender == Client {
		s.speech.encrypted = strings.Contains(sdp.Text("audio/proto"), "SAVP") || sdp.Has("audio/key-mgmt") || sdp.Has("key-mgmt")
		return
	}
	s.speech.described, s.speech.current = h.store(m), false
	if m.status != 0 && control.Has("fmtp/mc_granted") && !d.first.class.OfSession { // TS 24.380 14.3.4
		s.speech.permit()
	}
}

func (h *History) openEnd(d *dialog, s *stream, side Side, medium *field.Node) {
	if medium == nil {
		return
	}
	address, _ := netip.ParseAddr(medium.Text("c")) // a name matches no packet
	port, _ := strconv.ParseUint(medium.Value, 10, 16)
	if end := h.end(side, netip.AddrPortFrom(address, uint16(port))); port != 0 && end.IsValid() {
		s.ends[side], h.streams[end] = end, d
	}
}

func (h *History) closeEnds(d *dialog, side Side) {
	for _, end := range []*netip.AddrPort{&d.media.floor.ends[side], &d.media.speech.ends[side]} {
		if h.streams[*end] == d {
			delete(h.streams, *end)
		}
		*end = netip.AddrPort{}
	}
}

func (h *History) closeStreams(d *dialog) {
	h.closeEnds(d, Client)
	h.closeEnds(d, Network)
	d.media.floor.ack.settle()
	d.media.floor.acknowledge.settle()
}

// datagram takes in a capture's datagram that does not look like SIP.
func (h *History) datagram(m *Message) {
	if len(bytes.Trim(m.Data, "\r\n \x00")) == 0 || stun.IsMessage(m.Data) {
		return
	}
	// The client's packets go to the network's end. Behind a NAT they come from elsewhere than its SDP says.
	from, to := h.streams[m.From], h.streams[m.To]
	fromHost := to != nil && m.From.Addr() == to.key.client
	switch {
	case isSubchannelControl(m.Data):
		h.mapped = m.Time
	case from != nil && from.media.floor.ends[Client] == m.From:
		h.capturedControl(m, Client, from)
	case to != nil && to.media.floor.ends[Client] == m.To:
		h.capturedControl(m, Network, to)
	case fromHost && to.media.floor.ends[Network] == m.To && floor.Holds(m.Data):
		h.capturedControl(m, Client, to)
	case to != nil && to.media.speech.ends[Network] == m.To && (from == to || from == nil && fromHost):
		if h.fromClient(m, to, true); m.Media != nil {
			m.Sender = Client
		}
	case from != nil && from.media.floor.ends[Network] == m.From && m.To.Addr() == from.key.client && floor.Holds(m.Data):
		h.capturedControl(m, Network, from)
	case h.sides.known.Get(m.From) == Client && h.sides.known.Get(m.To) == Network && m.Data[0] < 0x80:
		// Between the signalling ports, and not RTP or SigComp: a malformed message.
		m.Fields = h.scan(m.Data, false)
		h.Follow(m)
	}
}

func (h *History) capturedControl(m *Message, sender Side, d *dialog) {
	if floor.IsKeepAlive(m.Data) {
		return
	}
	refusal := h.unprotectControl(m, d)
	controls := floor.Scan(m.Data)
	switch {
	case len(controls) == 0:
	case controls[0].Has(floor.Unreadable) && controls[0].Span.Start > 0: // of SRTCP, only the first header can be read
		h.protected.Add(m.Frame)
		if d.media.floor.protected = true; refusal != nil && sender == Client {
			m.Sender, m.Media = sender, controls[:1]
			controls[0].Faults = nil // they are of the ciphertext
			h.newContext(m, d.pixit)
			m.SyntaxOnly, m.Noticed = true, refusal
		}
	case sender == Client:
		m.Sender, m.Media = sender, controls
		h.fromClient(m, d, false)
		m.Noticed = append(m.Noticed, refusal...)
	default:
		m.Sender, m.Media = sender, controls
		h.control(m, d)
	}
}

// fromClient takes in a client's datagram of speech or of floor control.
func (h *History) fromClient(m *Message, d *dialog, speech bool) {
	if speech {
		h.hear(m, d)
	}
	if m.Media == nil {
		return
	}
	h.newContext(m, cmp.Or(d.pixit, h.pixit))
	if m.SyntaxOnly = speech; !speech {
		h.control(m, d)
	}
}
