package refclient

import (
	"github.com/pion/rtcp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	refuseConnect    faultName = "refuse-connect"
	refuseDisconnect faultName = "refuse-disconnect"
)

// The subtypes, fields and reason codes of TS 24.380 8.3.
const (
	controlConnect     = 0
	controlDisconnect  = 1
	controlAcknowledge = 2

	fieldStreams    = 0
	fieldSession    = 1
	fieldGroup      = 3
	fieldReasonCode = 6

	reasonAccepted    = 0
	reasonBusy        = 1
	reasonNotAccepted = 2
)

// callControlProcedure connects and disconnects calls on a pre-established session (TS 24.380 9.2).
func callControlProcedure() procedure {
	return procedure{faults: map[faultName]string{
		refuseConnect:    "the Acknowledge of a Connect says that the call is not accepted (TS 24.380 9.2.2)",
		refuseDisconnect: "the Acknowledge of a Disconnect says that it is not accepted (TS 24.380 9.2.2)",
	}}
}

// controlFields returns the values of the fields. From 192 on, a length has two octets.
func controlFields(data []byte) map[byte][]byte {
	fields := map[byte][]byte{}
	for len(data) >= 4 {
		start, end := 2, 2+int(data[1])
		if data[0] >= 192 {
			start, end = 3, 3+int(data[1])<<8+int(data[2])
		}
		if end > len(data) {
			break
		}
		fields[data[0]] = data[start:end]
		data = data[min((end+3)&^3, len(data)):]
	}
	return fields
}

func (d *device) callControl(m *media, message *rtcp.ApplicationDefined) {
	fields := controlFields(message.Data)
	if d.session == nil || d.session.media != m || len(fields[fieldSession]) == 0 {
		return
	}
	reason, c := uint16(reasonAccepted), d.call
	switch message.SubType &^ wantsAck {
	case controlConnect:
		reason = d.connect(fields)
	case controlDisconnect:
		if d.has(refuseDisconnect) {
			reason = reasonNotAccepted
		} else if d.carried(c) && c.ringing == nil {
			d.dropCall(c)
		}
	default:
		return
	}
	if message.SubType&wantsAck != 0 {
		data, _ := rtcp.ApplicationDefined{SubType: controlAcknowledge, SSRC: m.ssrc, Name: "MCPC", Data: wordField(fieldReasonCode, reason)}.Marshal() // it is short
		d.sendMedia(m, m.floor, m.floorPeer, data)
	}
	if c := d.call; d.carried(c) && c.abandoned {
		d.leaveCall(c)
	}
}

// connect returns the Acknowledge's reason code.
func (d *device) connect(fields map[byte][]byte) uint16 {
	c, session := d.call, fields[fieldSession]
	identity := string(session[1:])
	switch {
	case d.has(refuseConnect):
		return reasonNotAccepted
	case c == nil:
		kinds := map[byte]callkind.Type{1: callkind.Private, 3: callkind.Prearranged, 4: callkind.Chat}
		c = d.carry(kinds[session[0]], string(fields[fieldGroup]))
	case c.identity == identity: // a retransmission
		return reasonAccepted
	case !d.carried(c) || c.identity != "":
		return reasonBusy
	}
	if c.media.keys.attribute == "" { // the call is not one whose key the client has made
		if err := d.keyConnectedCall(c, fields); err != nil {
			d.trouble = err
			d.dropCall(c)
			return reasonBadKey
		}
	}
	c.identity = identity
	if streams := fields[fieldStreams]; len(streams) == 2 {
		c.floorControl = streams[1] != 0
	}
	d.mediaChanged(c.media, c.urgency.priority, c.broadcast)
	if c.media.wish.implicitRequest && c.floorControl {
		d.requestedImplicitly(c.media, false)
	}
	c.media.wish.implicitRequest = false
	d.shown[uppertester.CallEstablished] = true
	if c.urgency.priority != callkind.Normal {
		d.showPriority(c)
	}
	return reasonAccepted
}
