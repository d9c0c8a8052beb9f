package refclient

import (
	"encoding/binary"
	"fmt"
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
		if _, open := d.transport.sockets[conn]; open {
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
