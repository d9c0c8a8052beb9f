package media

import (
	"cmp"
	"math/rand/v2"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/pion/sdp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// floorSSRCRelease is the first that has mc_floor_ssrc.
const floorSSRCRelease = 19

// Answer answers the client's offer (RFC 3264 6, TS 24.380 14.3). It takes the
// first speech stream that it can use and the first floor control stream, and refuses the rest.
func (s *Session) Answer(offer *field.Node) string {
	s.Audio, s.Floor = netip.AddrPort{}, netip.AddrPort{}
	s.Implicit = false
	s.ice.learn(offer)
	s.Keys.Offered(offer)
	var streams []*sdp.MediaDescription
	var hasAudio, hasFloor bool
	for _, stream := range offer.Children {
		if !stream.Has("proto") {
			continue // not an m= line
		}
		open := !stream.Is("0")
		switch {
		case stream.Named("audio") && open && !hasAudio && s.learnAudio(offer, stream):
			hasAudio, s.speech.ours = true, s.speech.theirs
			streams = append(streams, mirror(s.audio(stream.Text("proto")), s.speech.direction))
		case isFloorControl(stream) && open && !hasFloor:
			hasFloor, s.Floor = true, addressOf(stream)
			streams = append(streams, mirror(s.floor(s.floorAnswer(stream.First("fmtp"))), directionOf(offer, stream)))
		default:
			streams = append(streams, &sdp.MediaDescription{MediaName: sdp.MediaName{
				Media: stream.Name, Protos: []string{stream.Text("proto")}, Formats: []string{cmp.Or(stream.Text("format"), "0")},
			}})
		}
	}
	return s.describe(streams)
}

// mirror gives a stream the direction that answers the offered one.
func mirror(stream *sdp.MediaDescription, offered direction) *sdp.MediaDescription {
	if offered != sendRecv {
		stream.WithPropertyAttribute(string(offered.mirrored()))
	}
	return stream
}

// Offer offers speech, and floor control if it is wanted (TS 24.379 6.3.3.1.1).
// A later offer keeps the order and the profiles of the media lines, and those
// that are not in use stay with port 0 (RFC 3264 8). It also keeps the terms of floor control.
func (s *Session) Offer(floorControl bool) string {
	options := s.withFloorSSRC(s.control.terms.options(), nil)
	needsAudio, needsFloor := true, floorControl || s.standby.on // whose call control uses that stream
	var streams []*sdp.MediaDescription
	for _, line := range s.lines {
		switch port := line.Port.Value; {
		case port == int(s.port):
			needsAudio, streams = false, append(streams, s.audio(strings.Join(line.Protos, "/")))
		case port == int(s.port+floorOffset) && needsFloor:
			needsFloor, streams = false, append(streams, s.floor(options))
		default:
			line.Port = sdp.RangedPort{}
			streams = append(streams, &sdp.MediaDescription{MediaName: line})
		}
	}
	if needsAudio {
		streams = append(streams, s.audio(s.speechProfile()))
	}
	if needsFloor {
		streams = append(streams, s.floor(options))
	}
	s.offerKey(streams)
	return s.describe(streams)
}

// Learn takes the client's ends from its answer.
func (s *Session) Learn(answer *field.Node) {
	s.Audio, s.Floor = netip.AddrPort{}, netip.AddrPort{}
	for _, stream := range answer.All("audio") {
		if !stream.Is("0") && s.learnAudio(answer, stream) {
			break
		}
	}
	for _, stream := range answer.All("application") {
		if isFloorControl(stream) {
			s.Floor = addressOf(stream)
			s.learnFloor(stream.First("fmtp"))
		}
	}
}

// learnAudio takes a stream of the client's, and reports whether it has a format that we can use.
func (s *Session) learnAudio(description, stream *field.Node) bool {
	theirs, usable := formatOf(stream)
	if !usable {
		return false
	}
	s.Audio = addressOf(stream)
	s.speech.theirs, s.speech.direction = theirs, directionOf(description, stream)
	s.speech.encrypted = strings.Contains(stream.Text("proto"), "SAVP") || stream.Has("key-mgmt") || description.Has("key-mgmt")
	return true
}

func isFloorControl(stream *field.Node) bool {
	return stream.Named("application") && strings.EqualFold(stream.Text("format"), "MCPTT")
}

func addressOf(stream *field.Node) netip.AddrPort {
	host, badHost := netip.ParseAddr(stream.Text("c"))
	port, badPort := strconv.ParseUint(stream.Value, 10, 16)
	if badHost != nil || badPort != nil || port == 0 {
		return netip.AddrPort{}
	}
	return netip.AddrPortFrom(host, uint16(port))
}

// floorTerms are the options of floor control that last from one SDP to the next.
type floorTerms struct {
	queueing, namesPriority bool
	priority                uint8
}

// firstTerms are offered until the client has named its own.
var firstTerms = floorTerms{queueing: true, namesPriority: true, priority: 5}

func (t floorTerms) options() []string {
	var options []string
	if t.queueing {
		options = append(options, "mc_queueing")
	}
	if t.namesPriority {
		options = append(options, "mc_priority="+strconv.Itoa(int(t.priority)))
	}
	return options
}

// floorAnswer echoes the options that both sides have, and settles an implicit
// request (TS 24.380 14.3).
func (s *Session) floorAnswer(offered *field.Node) []string {
	if s.standby.on && offered.Has(noFloorControl) { // which leaves no room for the others (TS 24.380 14.2.6)
		s.standby.implicit = false
		return []string{noFloorControl}
	}
	s.learnFloor(offered)
	options := s.withFloorSSRC(s.control.terms.options(), offered)
	if s.standby.on {
		return append(options, s.standby.answer(offered)...)
	}
	if s.Implicit = offered.Has("mc_implicit_request"); !s.Implicit {
		return options
	}
	s.control.beginImplicitRequest()
	if offered.Has("mc_granted") && s.pool.GrantInAnswer {
		options = append(options, "mc_granted")
		s.speech.granted = time.Now()
	}
	s.control.granted = cmp.Or(s.control.granted, rand.Uint32()|1)
	return append(options, "mc_implicit_request", "mc_ssrc="+strconv.FormatUint(uint64(s.control.granted), 10))
}

// withFloorSSRC adds mc_floor_ssrc for a client whose release has it, or whose offer does.
func (s *Session) withFloorSSRC(options []string, offered *field.Node) []string {
	if s.pool.pixit.Release < floorSSRCRelease && !offered.Has("mc_floor_ssrc") {
		return options
	}
	return append(options, "mc_floor_ssrc="+strconv.FormatUint(uint64(s.control.named), 10))
}

func (s *Session) learnFloor(options *field.Node) {
	s.control.queueing = options.Has("mc_queueing")
	if priority, err := strconv.ParseUint(options.Text("mc_priority"), 10, 8); err == nil {
		s.control.priority = uint8(priority)
	}
	s.control.terms = floorTerms{queueing: s.control.queueing, priority: s.control.priority, namesPriority: options.Has("mc_priority")}
	if ssrc, err := strconv.ParseUint(options.Text("mc_floor_ssrc"), 10, 32); err == nil {
		s.control.ssrc = uint32(ssrc)
	}
}

func (s *Session) audio(proto string) *sdp.MediaDescription {
	payload, title := strconv.Itoa(int(s.speech.ours.payload)), sdp.Information("speech")
	return &sdp.MediaDescription{
		MediaName:  sdp.MediaName{Media: "audio", Port: sdp.RangedPort{Value: int(s.port)}, Protos: []string{proto}, Formats: []string{payload}},
		MediaTitle: &title,
		Bandwidth:  []sdp.Bandwidth{{Type: "AS", Bandwidth: 38}, {Type: "RS"}, {Type: "RR", Bandwidth: 2000}},
		Attributes: []sdp.Attribute{
			{Key: "rtpmap", Value: payload + " AMR-WB/16000/1"},
			{Key: "fmtp", Value: payload + " " + s.speech.ours.options()},
			{Key: "ptime", Value: "20"},
			{Key: "maxptime", Value: "240"},
		},
	}
}

func (s *Session) floor(options []string) *sdp.MediaDescription {
	stream := &sdp.MediaDescription{MediaName: sdp.MediaName{
		Media: "application", Port: sdp.RangedPort{Value: int(s.port + floorOffset)}, Protos: []string{"udp"}, Formats: []string{"MCPTT"},
	}}
	if len(options) > 0 {
		stream.WithValueAttribute("fmtp", "MCPTT "+strings.Join(options, ";"))
	}
	return stream
}

// describe writes the session. Its version rises only with a change (RFC 3264 8).
func (s *Session) describe(streams []*sdp.MediaDescription) string {
	host, family := s.pool.pixit.Advertise, "IP4"
	if listen := s.pool.pixit.Listen.Addr(); strings.Contains(host, ":") || listen.Is6() && !listen.IsUnspecified() {
		family = "IP6"
	}
	session := sdp.SessionDescription{
		Origin:                sdp.Origin{Username: "-", SessionID: s.id, SessionVersion: s.version, NetworkType: "IN", AddressType: family, UnicastAddress: host},
		SessionName:           "-",
		ConnectionInformation: &sdp.ConnectionInformation{NetworkType: "IN", AddressType: family, Address: &sdp.Address{Address: host}},
		Bandwidth:             []sdp.Bandwidth{{Type: "AS", Bandwidth: 38}},
		TimeDescriptions:      []sdp.TimeDescription{{}},
		MediaDescriptions:     streams,
	}
	s.lines = nil
	for _, stream := range streams {
		s.lines = append(s.lines, stream.MediaName)
	}
	s.ice.describe(&session, host)
	text, _ := session.Marshal() // never fails
	if s.described != "" && s.described != string(text) {
		s.version++
		session.Origin.SessionVersion = s.version
		text, _ = session.Marshal()
	}
	s.described = string(text)
	return s.described
}
