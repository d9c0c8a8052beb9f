package refclient

import (
	"cmp"
	"math"
	"net/netip"
	"time"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	wrongPayloadType   faultName = "wrong-payload-type"
	truncatedSpeech    faultName = "truncated-speech"
	speechAfterRelease faultName = "speech-after-release"
	speechWithoutFloor faultName = "speech-without-floor"
	deaf               faultName = "deaf"
)

const mediaKeepAlives habitName = "media-keep-alives"

const frameTime = 20 * time.Millisecond

const (
	comfortNoise     habitName = "comfort-noise"
	wrappingSequence habitName = "wrapping-sequence"
	senderReports    habitName = "sender-reports"
	asymmetricRTP    habitName = "asymmetric-rtp"
)

// speechProcedure sends and plays RTP (RFC 4867).
func speechProcedure() procedure {
	return procedure{faults: map[faultName]string{
		wrongPayloadType:   "speech has another payload type than was negotiated (RFC 3264 5.1)",
		truncatedSpeech:    "each AMR-WB frame is shorter than its type says (RFC 4867 4.3)",
		speechAfterRelease: "the client talks on after its Floor Release (TS 24.380 6.2.4.5)",
		speechWithoutFloor: "the client talks though its request was denied or queued (TS 24.380 6.2.4.4)",
		deaf:               "another user's speech is not played (TS 24.380 6.2.4.3)",
	}, habits: map[habitName]habit{
		comfortNoise:     {"every eighth frame is a silence descriptor", "RFC 4867 3.4, 4.1"},
		wrappingSequence: {"the RTP sequence number starts just below 65536, and wraps", "RFC 3550 5.1"},
		senderReports:    {"a sender report with a CNAME follows the first packet of a talk burst", "RFC 3550 6.1, 6.4.1; pjsip, rtcp.c"},
		asymmetricRTP:    {"speech leaves from another port than the one in the SDP", "RFC 3264 5.1, RFC 4961 1"},
		mediaKeepAlives:  {"receiver reports and empty datagrams follow each talk burst, on the floor control port too", "RFC 6263 4.1, 4.3"},
	}}
}

// talk is the speech that the client sends.
type talk struct {
	next     *timer // nil while it is silent
	sequence uint16
	stamp    uint32
	// packets and octets count what has been sent in the call.
	packets, octets uint32
}

func (d *device) setTalking(m *media, on bool) {
	switch {
	case on && m.talk.next == nil:
		m.talk.stamp = uint32(time.Now().UnixMilli()-m.sessionID) * 16
		d.sendFrame(m, true)
	case !on && m.talk.next != nil:
		m.talk.next.stop()
		m.talk.next = nil
		if d.chatty(mediaKeepAlives) {
			d.reportAndKeepAlive(m)
		}
	}
}

// sendFrame sends 20 ms of bandwidth-efficient AMR-WB at 23.85 kbit/s. There is
// no microphone, so the speech bits are zero.
func (d *device) sendFrame(m *media, first bool) {
	if m.talk.packets == 0 && d.does(wrappingSequence) {
		m.talk.sequence = math.MaxUint16 - 2
	}
	m.talk.sequence++
	m.talk.stamp += 320
	packet := rtp.Packet{
		Header:  rtp.Header{Version: 2, Marker: first, PayloadType: m.payload, SequenceNumber: m.talk.sequence, Timestamp: m.talk.stamp, SSRC: m.ssrc},
		Payload: append([]byte{0xf4, 0x40}, make([]byte, 59)...),
	}
	if m.talk.packets%8 == 1 && d.does(comfortNoise) {
		packet.Payload = []byte{0xf4, 0xc0, 0, 0, 0, 0, 0}
	}
	if d.has(wrongPayloadType) {
		packet.PayloadType++
	}
	if d.has(truncatedSpeech) {
		packet.Payload = packet.Payload[:len(packet.Payload)/2]
	}
	data, _ := packet.Marshal() // it has no extension or padding
	d.sendMedia(m, cmp.Or(m.source, m.rtp), m.audioPeer, data)
	m.talk.packets++
	m.talk.octets += uint32(len(packet.Payload))
	if first && d.does(senderReports) {
		d.sendSenderReport(m)
	}
	m.talk.next = d.after(frameTime, func() { d.sendFrame(m, false) })
}

const cname = "ue@client.invalid"

func (d *device) sendSenderReport(m *media) {
	const ntpEpoch = 2208988800              // seconds before that of Unix
	report, _ := rtcp.Marshal([]rtcp.Packet{ // both are short
		&rtcp.SenderReport{SSRC: m.ssrc, NTPTime: uint64(time.Now().Unix()+ntpEpoch) << 32, RTPTime: m.talk.stamp, PacketCount: m.talk.packets, OctetCount: m.talk.octets},
		rtcp.NewCNAMESourceDescription(m.ssrc, cname),
	})
	d.sendMedia(m, m.rtcp, netip.AddrPortFrom(m.audioPeer.Addr(), m.audioPeer.Port()+1), report)
}

func (d *device) reportAndKeepAlive(m *media) {
	report, _ := rtcp.ReceiverReport{SSRC: m.ssrc}.Marshal() // it has no blocks
	d.sendMedia(m, m.rtcp, netip.AddrPortFrom(m.audioPeer.Addr(), m.audioPeer.Port()+1), report)
	d.sendMedia(m, m.floor, m.floorPeer, report)
	d.sendMedia(m, m.floor, m.floorPeer, nil)
	d.sendMedia(m, m.rtp, m.audioPeer, nil)
}

func (d *device) receiveSpeech(m *media, datagram []byte) {
	var packet rtp.Packet
	if packet.Unmarshal(datagram) == nil && packet.PayloadType == m.heardPayload() && !d.has(deaf) {
		d.shown[uppertester.SpeechPlayed] = true
	}
}
