package refclient

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pion/sdp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
)

func mediaProcedure() procedure { return join(sdpProcedure(), floorProcedure(), speechProcedure()) }

// chatty is does for the habits that ref_chatty_media turns on too.
func (d *device) chatty(name habitName) bool { return d.does(name) || d.pixit.Floor.RefChatty }

// mediaWish is what an offer asks for.
type mediaWish struct{ floorControl, implicitRequest bool }

// media is the media plane of one call.
type media struct {
	rtp, rtcp, floor *net.UDPConn
	source           *net.UDPConn // of speech, if that is not rtp
	closed           bool
	losses           map[mediaWay]recentLosses

	sessionID, version int64
	wish               mediaWish // of the last offer
	// The network's ends. One that is not in use is not valid.
	audioPeer, floorPeer netip.AddrPort
	payload              uint8 // in the network's SDP, and so of what we send
	ownPayload           uint8 // in ours, if that differs
	queueing             bool

	priority    callkind.Priority
	broadcast   bool
	ssrc        uint32
	participant participant
	talk        talk
	keys        callKeys
}

// heardPayload is the payload type of the speech that we take (RFC 3264 5.1, 6.1).
func (m *media) heardPayload() uint8 { return cmp.Or(m.ownPayload, m.payload) }

func (d *device) openMedia() (*media, error) {
	floor, err := d.transport.bindUDP(0)
	if err != nil {
		return nil, fmt.Errorf("opening a floor control port: %w", err)
	}
	// RTP takes an even port and RTCP the next (RFC 3550 11).
	for range bindAttempts {
		one, err := d.transport.bindUDP(0)
		if err != nil {
			break
		}
		other, err := d.transport.bindUDP(portOf(one) ^ 1)
		if err != nil {
			d.transport.release(one)
			continue
		}
		if portOf(one)%2 == 1 {
			one, other = other, one
		}
		m := &media{rtp: one, rtcp: other, floor: floor, sessionID: time.Now().UnixMilli(), payload: offeredPayload, ssrc: rand.Uint32()}
		m.losses = map[mediaWay]recentLosses{}
		if d.does(asymmetricRTP) && !d.behindNAT {
			m.source, _ = d.transport.bindUDP(0) // without one, rtp serves
		}
		d.listen(m, floor, d.receiveFloor)
		d.listen(m, one, d.receiveSpeech)
		return m, nil
	}
	d.transport.release(floor)
	return nil, errors.New("no pair of ports is free for RTP and RTCP")
}

func (d *device) closeMedia(m *media) {
	d.leaveFloor(m)
	m.closed = true
	if m.source != nil {
		d.transport.release(m.source)
	}
	for _, socket := range []*net.UDPConn{m.rtp, m.rtcp, m.floor} {
		d.transport.release(socket)
	}
}

func portOf(conn *net.UDPConn) uint16 { return addrPort(conn.LocalAddr()).Port() }

// listen hands each datagram of a call's socket to the loop.
func (d *device) listen(m *media, conn *net.UDPConn, take func(*media, []byte)) {
	d.transport.listen(conn, func(data []byte) {
		d.carryMedia(m, mediaWay{conn, true}, func() {
			if conn == m.floor {
				d.count()
			}
			if !m.closed && !d.breakdown.deaf {
				take(m, d.opened(m, conn, data))
			}
		})
	})
}

// mediaChanged tells the floor participant the priority of the call that it is
// in, and whether that is a broadcast.
func (d *device) mediaChanged(m *media, priority callkind.Priority, broadcast bool) {
	m.priority, m.broadcast = priority, broadcast
}

const (
	noImplicitRequest faultName = "no-implicit-request"
	ignoreSDPGrant    faultName = "ignore-sdp-grant"
)

const (
	renumbered     = 104
	offeredPayload = 97
	floorPriority  = 5
	noFloorControl = "mc_no_floor_ctrl"
)

const (
	furtherCodecs     habitName = "further-codecs"
	furtherAttributes habitName = "further-attributes"
	mediaLevelAddress habitName = "media-level-address"
	terseCodec        habitName = "terse-codec"
	renumberPayload   habitName = "renumber-payload"
)

func sdpProcedure() procedure {
	return procedure{faults: map[faultName]string{
		noImplicitRequest: "the offer lacks mc_implicit_request though the user wants to talk (TS 24.380 14.2.5)",
		ignoreSDPGrant:    "the client offers mc_granted, but does not take the grant in the answer (TS 24.380 6.2.4.2.2)",
	}, habits: map[habitName]habit{
		renumberPayload:   {"an answer gives AMR-WB another payload type than the offer did", "RFC 3264 6.1; MCOP"},
		furtherCodecs:     {"an offer has PCMU and EVS before AMR-WB, and telephone-event after it", "RFC 3264 5.1; MCOP has PCMU first"},
		furtherAttributes: {"the speech stream has a=rtcp, a=sendrecv, a=ssrc and b=TIAS", "RFC 3605, RFC 5576, RFC 3890; pjsip, endpoint.c"},
		mediaLevelAddress: {"each stream has its own c= line, and the session has none", "RFC 4566 5.7; pjsip, endpoint.c"},
		terseCodec:        {"AMR-WB is named in lower case and without channels, and its parameters have spaces between them", "RFC 4855 3, RFC 4867 8.2"},
	}}
}

var speechFormats = regexp.MustCompile(`(m=audio \S+ \S+) ([\d ]+)`)

// offer asks for speech, and for the floor (TS 24.379 6.2.1, TS 24.380 14.2).
func (d *device) offer(m *media, wish mediaWish) part {
	wish.implicitRequest = wish.implicitRequest && wish.floorControl && !d.has(noImplicitRequest)
	m.wish = wish
	options := []string{"mc_priority=" + strconv.Itoa(floorPriority)}
	if m.version == 0 { // only a first offer has it (TS 24.380 14.5)
		options = append(options, "mc_granted")
	}
	if wish.implicitRequest {
		options = append(options, "mc_implicit_request")
	}
	offer := d.describe(m, wish.floorControl, d.pixit.PICS("pc_MCPTT_FloorRequestQueueing"), options)
	if d.does(furtherCodecs) {
		offer.content = speechFormats.ReplaceAllString(offer.content, "$1 0 120 $2 121")
		offer.content = strings.Replace(offer.content, "a=rtpmap:", "a=rtpmap:0 PCMU/8000\r\n"+
			"a=rtpmap:120 EVS/16000\r\na=fmtp:120 br=5.9-24.4;bw=nb-swb\r\n"+
			"a=rtpmap:121 telephone-event/16000\r\na=fmtp:121 0-15\r\na=rtpmap:", 1)
	}
	return offer
}

// answer answers the network's offer (TS 24.379 6.2.2, TS 24.380 14.3).
func (d *device) answer(m *media, offer []byte) (part, error) {
	offered, err := d.learn(m, offer)
	if err != nil {
		return part{}, err
	}
	if m.version == 0 && d.does(renumberPayload) {
		m.ownPayload = renumbered
	}
	options := slices.DeleteFunc(offered, func(option string) bool { return !strings.HasPrefix(option, "mc_priority=") })
	return d.describe(m, m.floorPeer.IsValid(), m.queueing, options), nil
}

// answered takes the network's answer to our offer.
func (d *device) answered(m *media, answer []byte) {
	options, err := d.learn(m, answer)
	if err != nil {
		d.trouble = err
		return
	}
	if m.wish.implicitRequest && m.floorPeer.IsValid() {
		d.requestedImplicitly(m, slices.Contains(options, "mc_granted"))
	}
	m.wish.implicitRequest = false
}

// learn takes the network's ends from its SDP, and returns its floor control options.
func (d *device) learn(m *media, text []byte) (options []string, err error) {
	var session sdp.SessionDescription
	// pion knows the protocol only in capitals, and needs the last line's end.
	if err := session.UnmarshalString(strings.ReplaceAll(string(text), " udp ", " UDP ") + "\r\n"); err != nil {
		return nil, fmt.Errorf("the network's SDP: %w", err)
	}
	payload, err := session.GetPayloadTypeForCodec(sdp.Codec{Name: "AMR-WB"})
	if err != nil {
		return nil, errors.New("the network's SDP has no AMR-WB")
	}
	m.payload, m.audioPeer, m.floorPeer = payload, netip.AddrPort{}, netip.AddrPort{}
	for _, stream := range session.MediaDescriptions {
		switch stream.MediaName.Media {
		case "audio":
			m.audioPeer = d.peerOf(&session, stream)
		case "application":
			m.floorPeer = d.peerOf(&session, stream)
			fmtp, _ := stream.Attribute("fmtp")
			options = strings.Split(strings.TrimPrefix(fmtp, "MCPTT "), ";")
		}
	}
	if d.behindNAT { // so that the network can speak first (RFC 6263 4.1)
		d.sendMedia(m, m.rtp, m.audioPeer, nil)
		d.sendMedia(m, m.floor, m.floorPeer, nil)
	}
	if !slices.Contains(options, noFloorControl) { // which leaves the session's options as they were
		m.queueing = slices.Contains(options, "mc_queueing") && d.pixit.PICS("pc_MCPTT_FloorRequestQueueing")
	}
	return options, nil
}

// peerOf takes a host name for the P-CSCF's, since the client looks up none.
func (d *device) peerOf(session *sdp.SessionDescription, stream *sdp.MediaDescription) netip.AddrPort {
	connection := stream.ConnectionInformation
	if connection == nil {
		connection = session.ConnectionInformation
	}
	if connection == nil || connection.Address == nil || stream.MediaName.Port.Value == 0 {
		return netip.AddrPort{}
	}
	host, err := netip.ParseAddr(connection.Address.Address)
	if err != nil {
		host = d.pcscf.Addr()
	}
	return netip.AddrPortFrom(host, uint16(stream.MediaName.Port.Value))
}

func (d *device) describe(m *media, floorControl, queueing bool, floorOptions []string) part {
	address := "IN IP4 " + d.transport.local.String()
	if d.transport.local.Is6() {
		address = "IN IP6 " + d.transport.local.WithZone("").String()
	}
	m.version++
	lines := []string{
		"v=0",
		fmt.Sprintf("o=- %d %d %s", m.sessionID, m.version, address),
		"s=-",
		"c=" + address,
		"b=AS:38",
		"t=0 0",
		fmt.Sprintf("m=audio %d %s %d", portOf(m.rtp), d.speechProfile(), m.heardPayload()),
		"i=speech",
		"b=AS:38",
		"b=RS:0",
		"b=RR:2000",
		fmt.Sprintf("a=rtpmap:%d AMR-WB/16000/1", m.heardPayload()),
		fmt.Sprintf("a=fmtp:%d mode-change-capability=2;max-red=0", m.heardPayload()),
		"a=ptime:20",
		"a=maxptime:240",
	}
	lines = append(lines, d.candidates(m, m.rtp, m.rtcp)...)
	if m.keys.attribute != "" {
		lines = append(lines, m.keys.attribute)
	}
	if queueing {
		floorOptions = append([]string{"mc_queueing"}, floorOptions...)
	}
	if floorControl {
		lines = append(lines, fmt.Sprintf("m=application %d udp MCPTT", portOf(m.floor)))
		if len(floorOptions) > 0 {
			lines = append(lines, "a=fmtp:MCPTT "+strings.Join(floorOptions, ";"))
		}
		lines = append(lines, d.candidates(m, m.floor)...)
	}
	return part{contentType: typeSDP, content: strings.Join(d.spellSDP(m, lines, address), "\r\n") + "\r\n"}
}

func (d *device) spellSDP(m *media, plain []string, address string) (lines []string) {
	for _, line := range plain {
		if strings.HasPrefix(line, "c=") && d.does(mediaLevelAddress) {
			continue
		}
		if d.does(terseCodec) && strings.HasPrefix(line, "a=") && !strings.HasPrefix(line, "a=fmtp:MCPTT") {
			line = strings.NewReplacer("AMR-WB/16000/1", "amr-wb/16000", ";", "; ").Replace(line)
		}
		lines = append(lines, line)
		switch {
		case d.does(mediaLevelAddress) && (line == "i=speech" || strings.HasPrefix(line, "m=application")):
			lines = append(lines, "c="+address)
		case d.does(furtherAttributes) && strings.HasPrefix(line, "b=RR:"):
			lines = append(lines, "b=TIAS:23850", fmt.Sprintf("a=rtcp:%d %s", portOf(m.rtcp), address), fmt.Sprintf("a=ssrc:%d cname:%s", m.ssrc, cname))
			if !slices.ContainsFunc(plain, func(l string) bool { return among(l, "a=sendrecv a=sendonly a=recvonly a=inactive") }) {
				lines = append(lines, "a=sendrecv")
			}
		}
	}
	return lines
}
