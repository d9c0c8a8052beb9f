package refclient

import (
	"cmp"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"maps"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
	"github.com/pion/sdp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const typeMBMS = "application/vnd.3gpp.mcptt-mbms-usage-info+xml"

const (
	noListeningStatus    faultName = "no-listening-status"
	statusToCallServer   faultName = "status-to-call-server"
	wrongTMGI            faultName = "wrong-tmgi"
	omitGeneralPurpose   faultName = "omit-general-purpose"
	ignoreBearerUpdate   faultName = "ignore-bearer-update"
	forgetEarlierBearers faultName = "forget-earlier-bearers"
	refuseCancellation   faultName = "refuse-bearer-cancellation"
	noNotListening       faultName = "no-not-listening-status"
)

// mbmsProcedure takes bearer announcements and reports the listening status (TS 24.379 14.3).
func mbmsProcedure() procedure {
	return join(subchannelProcedure(), procedure{
		handlers: []handler{{method: "MESSAGE", accepts: isAnnouncement, serve: (*device).takeAnnouncement}},
		faults: map[faultName]string{
			noListeningStatus:    "the client never reports that it listens to a bearer (TS 24.379 14.3.3)",
			statusToCallServer:   "the listening status is not sent to the MBMS public service identity (TS 24.379 14.3.3.2)",
			wrongTMGI:            "the listening status names a bearer that was not announced (TS 24.379 14.3.3.2)",
			omitGeneralPurpose:   "the listening status has no general-purpose element (TS 24.379 14.3.3.2)",
			ignoreBearerUpdate:   "an update of an announced bearer is ignored (TS 24.379 14.3.2)",
			forgetEarlierBearers: "a new announcement removes the bearers announced before it (TS 24.379 14.2.2.1)",
			refuseCancellation:   "an announcement that cancels a bearer is answered with 400 (TS 24.379 14.3.2)",
			noNotListening:       "the client never reports that it has stopped listening (TS 24.379 14.3.3)",
		},
	})
}

// mbms is what the client knows of bearers, each by its TMGI.
type mbms struct {
	server    string // the announcement's P-Asserted-Identity
	bearers   map[string]announcement
	listening []string // as last reported

	lines   []*sdp.MediaDescription // of the last announcement that had SDP
	address netip.AddrPort          // of the general purpose subchannel
	general *net.UDPConn
	mapping *mapping
}

type announcement struct {
	TMGI  string
	Areas []string `xml:"mbms-service-areas>mbms-service-area-id"`
	GPMS  int
}

func (a announcement) covers(area uint16) bool {
	return slices.ContainsFunc(a.Areas, func(hex string) bool {
		id, err := strconv.ParseUint(strings.TrimSpace(hex), 16, 16)
		return err == nil && uint16(id) == area
	})
}

func (m *message) announcements() []announcement {
	var usage struct {
		XMLName       xml.Name       `xml:"urn:3gpp:ns:mcpttMbmsUsage:1.0 mcptt-mbms-usage-info"`
		Announcements []announcement `xml:"announcement"`
	}
	if xml.Unmarshal(m.part(typeMBMS), &usage) != nil {
		return nil
	}
	return usage.Announcements
}

func isAnnouncement(tx *serverTx) bool { return len(tx.request.announcements()) > 0 }

func (d *device) takeAnnouncement(tx *serverTx) {
	state := &d.mbms
	if state.bearers == nil || d.has(forgetEarlierBearers) {
		state.bearers = map[string]announcement{}
	}
	state.server = addressURI(first(tx.request.list("P-Asserted-Identity")))
	if lines := mediaLines(tx.request.part(typeSDP)); lines != nil {
		state.lines = lines
	}
	for _, a := range tx.request.announcements() {
		tmgi := strings.ToUpper(strings.TrimSpace(a.TMGI))
		_, known := state.bearers[tmgi]
		switch {
		case len(a.Areas) == 0 && d.has(refuseCancellation):
			d.respond(tx, tx.response(400, "Bad Request"))
			return
		case len(a.Areas) == 0:
			delete(state.bearers, tmgi)
		case !known || !d.has(ignoreBearerUpdate):
			state.bearers[tmgi] = a
		}
	}
	d.respond(tx, tx.response(200, "OK"))
	d.reportListening()
}

// reportListening reports each general purpose subchannel that the device has
// gained or lost (14.3.3). It hears every bearer announced for its service area.
func (d *device) reportListening() {
	if !d.mayReport() {
		return
	}
	state, area := &d.mbms, *d.here().serviceArea
	heard := slices.DeleteFunc(slices.Sorted(maps.Keys(state.bearers)), func(tmgi string) bool {
		return state.bearers[tmgi].GPMS == 0 || !state.bearers[tmgi].covers(area)
	})
	d.tune(heard)
	if lost := without(state.listening, heard); len(lost) > 0 && !d.has(noNotListening) {
		d.sendListeningStatus("not-listening", lost, nil)
	}
	if gained := without(heard, state.listening); len(gained) > 0 && !d.has(noListeningStatus) {
		d.sendListeningStatus("listening", gained, nil)
	}
	state.listening = heard
}

func without(all, some []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(some, s) })
}

// sendListeningStatus reports on a call's subchannel, or with no call on the general purpose one.
func (d *device) sendListeningStatus(status string, tmgis []string, c *call) {
	elements := fmt.Sprintf("  <mbms-listening-status>%s</mbms-listening-status>\n", status)
	if c != nil && !d.has(omitSessionID) {
		elements += fmt.Sprintf("  <session-id>%s</session-id>\n", escape(c.dialog.target))
	}
	if c == nil && !d.has(omitGeneralPurpose) {
		elements += "  <general-purpose>true</general-purpose>\n"
	}
	for _, tmgi := range tmgis {
		if d.has(wrongTMGI) {
			tmgi = "FFFFFF"
		}
		elements += fmt.Sprintf("  <TMGI>%s</TMGI>\n", escape(tmgi))
	}
	usage := xmlPart(typeMBMS, `<mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0">
 <mbms-listening-status>
`+elements+` </mbms-listening-status>
 <version>1</version>
</mcptt-mbms-usage-info>`)

	to := cmp.Or(d.mbms.server, d.pixit.ServerURI)
	if d.has(statusToCallServer) {
		to = d.pixit.ServerURI
	}
	m := d.reportMessage(to)
	m.add("Accept-Contact", acceptContact(icsiTag))
	m.setBody(append([]part{info{wrappedURI("mcptt-request-uri", d.pixit.UserA)}.part(), usage}, d.ridingReport()...)...)
	d.sendInBackground(m)
}

const (
	omitSessionID     faultName = "omit-session-id"
	keepBearerPayload faultName = "keep-bearer-payload"
)

// The subtypes and field IDs of TS 24.380 8.4.
const (
	mapGroup, unmapGroup                         = 0, 1
	fieldSubchannel, fieldTMGI, fieldMappedGroup = 0, 1, 2
)

// subchannelProcedure follows a call to a bearer and back (TS 24.380 10.3).
func subchannelProcedure() procedure {
	return procedure{faults: map[faultName]string{
		omitSessionID:     "the listening status for a call's subchannel has no session-id (TS 24.379 14.3.3.2)",
		keepBearerPayload: "back on unicast, speech has the bearer's payload type (RFC 3264 5.1)",
	}}
}

// mapping is a call's subchannel.
type mapping struct {
	call           *call
	tmgi           string
	payload        uint8
	audio, control *net.UDPConn
}

// mediaLines returns those of an announcement's SDP.
func mediaLines(text []byte) []*sdp.MediaDescription {
	var session sdp.SessionDescription
	if session.UnmarshalString(strings.ReplaceAll(string(text), " udp ", " UDP ")+"\r\n") != nil {
		return nil
	}
	return session.MediaDescriptions
}

// tune listens to the general purpose subchannel of the first bearer that is heard.
func (d *device) tune(heard []string) {
	state := &d.mbms
	var address netip.AddrPort
	if len(heard) > 0 {
		if n := state.bearers[heard[0]].GPMS; n > 0 && n <= len(state.lines) {
			if c := state.lines[n-1].ConnectionInformation; c != nil && c.Address != nil {
				host, _ := netip.ParseAddr(c.Address.Address) // one with a TTL is multicast, and is not opened
				address = netip.AddrPortFrom(host, uint16(state.lines[n-1].MediaName.Port.Value))
			}
		}
	}
	if address != state.address {
		d.closeSubchannel(state.general)
		state.address, state.general = address, d.openSubchannel(address, d.receiveSubchannelControl)
	}
}

// openSubchannel returns nil for any but a loopback address: the client has no
// radio, and joins no multicast group.
func (d *device) openSubchannel(address netip.AddrPort, take func([]byte)) *net.UDPConn {
	if !address.Addr().IsLoopback() {
		return nil
	}
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(address))
	if err != nil {
		d.trouble = fmt.Errorf("opening an MBMS subchannel: %w", err)
		return nil
	}
	d.transport.sockets[conn] = struct{}{}
	d.transport.listen(conn, func(data []byte) {
		if conn == d.mbms.general {
			d.count()
		}
		if _, open := d.transport.sockets[conn]; open && !d.breakdown.deaf {
			take(data)
		}
	})
	return conn
}

func (d *device) closeSubchannel(conn *net.UDPConn) {
	if conn != nil {
		d.transport.release(conn)
	}
}

func (d *device) receiveSubchannelControl(datagram []byte) {
	packets, _ := rtcp.Unmarshal(datagram) // what cannot be read is ignored (TS 24.380 8.1.4)
	for _, packet := range packets {
		message, ok := packet.(*rtcp.ApplicationDefined)
		if !ok || message.Name != "MCMC" || d.call == nil {
			continue
		}
		fields, mapped := subchannelFields(message.Data), d.mbms.mapping
		switch {
		case string(fields[fieldMappedGroup]) != d.call.target:
		case message.SubType == mapGroup:
			d.mapCall(d.call, fmt.Sprintf("%X", fields[fieldTMGI]), fields[fieldSubchannel])
		case message.SubType == unmapGroup && mapped != nil:
			d.unmapCall()
			d.sendListeningStatus("not-listening", []string{mapped.tmgi}, mapped.call)
			if d.has(keepBearerPayload) {
				mapped.call.media.payload = mapped.payload
			}
		}
	}
}

// subchannelFields reads fields that are each padded to four octets.
func subchannelFields(data []byte) map[byte][]byte {
	fields := map[byte][]byte{}
	for len(data) >= 2 && len(data) >= 2+int(data[1]) {
		end := 2 + int(data[1])
		fields[data[0]] = data[2:end]
		data = data[min(len(data), (end+3)&^3):]
	}
	return fields
}

// mapCall takes a subchannel that has floor control on a port of its own (TS 24.380 8.4.3.3).
func (d *device) mapCall(c *call, tmgi string, field []byte) {
	const addressAt = 10
	if len(field) < addressAt || !slices.Contains(d.mbms.listening, tmgi) {
		return
	}
	line := int(field[0] >> 4)
	host, ok := netip.AddrFromSlice(field[addressAt:])
	if !ok || line < 1 || line > len(d.mbms.lines) {
		return
	}
	payload, err := strconv.ParseUint(first(d.mbms.lines[line-1].MediaName.Formats), 10, 7)
	if err != nil {
		return
	}
	d.unmapCall()
	m := &mapping{call: c, tmgi: tmgi, payload: uint8(payload)}
	m.control = d.openSubchannel(netip.AddrPortFrom(host, binary.BigEndian.Uint16(field[4:])), func(data []byte) {
		d.receiveFloor(c.media, data)
		d.receiveSubchannelControl(data)
	})
	m.audio = d.openSubchannel(netip.AddrPortFrom(host, binary.BigEndian.Uint16(field[8:])), func(data []byte) {
		var packet rtp.Packet
		if packet.Unmarshal(d.opened(c.media, c.media.rtp, data)) == nil && packet.PayloadType == m.payload && !d.has(deaf) {
			d.shown[uppertester.SpeechPlayed] = true
		}
	})
	d.mbms.mapping = m
	d.sendListeningStatus("listening", []string{tmgi}, c)
}

func (d *device) unmapCall() {
	if m := d.mbms.mapping; m != nil {
		d.closeSubchannel(m.audio)
		d.closeSubchannel(m.control)
		d.mbms.mapping = nil
		delete(d.shown, uppertester.SpeechPlayed)
	}
}
