package refclient

import (
	"errors"
	"fmt"
	"net"
	"net/netip"

	"github.com/pion/rtcp"
	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	omitCandidates     faultName = "omit-candidates"
	unroutedSessionBYE faultName = "unrouted-session-bye"
)

// sessionProcedure keeps a pre-established session (TS 24.379 8). Its handlers
// have to come before those of on-demand calls.
func sessionProcedure() procedure {
	return join(referProcedure(), callControlProcedure(), procedure{
		actions: []action{
			{name: uppertester.OpenSession, run: (*device).openSession},
			{name: uppertester.ModifySession, run: (*device).modifySession},
			{name: uppertester.CloseSession, run: (*device).closeSession},
		},
		handlers: []handler{
			{method: "INVITE", accepts: inSession, serve: (*device).sessionInvited},
			{method: "BYE", accepts: inSession, serve: (*device).sessionReleased},
		},
		faults: map[faultName]string{
			omitCandidates:     "the offer for a pre-established session has no ICE candidates (TS 24.379 8.2.1)",
			unroutedSessionBYE: "the BYE of a pre-established session has no Route (RFC 3261 12.2.1.1)",
		},
	})
}

var errNoSession = errors.New("there is no pre-established session")

func inSession(tx *serverTx) bool { return tx.dialog != nil && tx.dialog.preEstablished }

// holds reports whether c is the present call or the pre-established session.
func (d *device) holds(c *call) bool { return c == d.call || c == d.session }

// carried reports whether c is a call on the pre-established session.
func (d *device) carried(c *call) bool {
	return c != nil && d.session != nil && c != d.session && c.dialog == d.session.dialog
}

func (d *device) openSession(uppertester.Params) error {
	if err := d.needRegistration(); err != nil || d.session != nil {
		return err
	}
	sockets, err := d.openMedia()
	if err != nil {
		return err
	}
	invite, dlg := d.serviceRequest("INVITE")
	dlg.preEstablished = true
	c := &call{media: sockets, dialog: dlg, floorControl: true, urgency: urgency{priority: callkind.Normal}}
	d.session = c
	invite.add("Contact", d.contact())
	invite.add("Accept-Contact", acceptContact(icsiTag))
	invite.add("Accept-Contact", acceptContact(mcpttTag))
	invite.add("Accept", typeSDP)
	invite.add("Supported", "timer")
	d.askForSessionTimer(invite)
	invite.add("P-Early-Media", "inactive")
	invite.setBody(d.offer(sockets, mediaWish{floorControl: true}))
	c.invite = d.request(invite, func(response *message) { d.sessionAnswered(c, response) })
	return nil
}

func (d *device) sessionAnswered(c *call, response *message) {
	if !response.succeeded() {
		d.trouble = response.refusal("INVITE")
		d.dropSession()
		return
	}
	d.confirm(c.dialog, response)
	m := c.media
	d.answered(m, response.part(typeSDP))
	d.sessionGranted(c, response)
	d.acknowledge(c.invite, d.newACK(c.dialog, c.invite.request))
	d.openBinding(m, m.rtcp, netip.AddrPortFrom(m.audioPeer.Addr(), m.audioPeer.Port()+1))
	d.openBinding(m, m.floor, m.floorPeer)
}

// openBinding lets the network's packets through a NAT before any call has started.
func (d *device) openBinding(m *media, from *net.UDPConn, to netip.AddrPort) {
	d.sendMedia(m, from, to, stun.MustBuild(stun.TransactionID, stun.BindingRequest, stun.Fingerprint).Raw)
}

// candidates returns the ICE host candidates of a pre-established session's stream.
func (d *device) candidates(m *media, components ...*net.UDPConn) (lines []string) {
	if d.session == nil || d.session.media != m || d.has(omitCandidates) {
		return nil
	}
	for i, socket := range components {
		lines = append(lines, fmt.Sprintf("a=candidate:1 %d UDP %d %s %d typ host", i+1, 2130706431-i, d.transport.local.WithZone(""), portOf(socket)))
	}
	return lines
}

// modifySession asks that each call should start with a request for the floor (8.3.1.1).
func (d *device) modifySession(uppertester.Params) error {
	c := d.session
	if c == nil {
		return errNoSession
	}
	m := d.newReinvite(c)
	m.setBody(d.offer(c.media, mediaWish{floorControl: true, implicitRequest: true}))
	c.media.wish.implicitRequest = false // until there is a call, nothing is requested
	d.reinvite(c, m, func(bool) {})
	return nil
}

func (d *device) closeSession(uppertester.Params) error {
	if d.session == nil {
		return errNoSession
	}
	dlg := d.session.dialog
	d.dropSession()
	if d.has(unroutedSessionBYE) {
		dlg.routes = nil
	}
	d.dialogs[dlg.dialogID] = dlg // so that a BYE that crosses ours gets 200
	d.request(d.newRequest(dlg, "BYE"), func(*message) { d.forget(dlg) })
	return nil
}

func (d *device) dropSession() {
	if d.carried(d.call) {
		d.dropCall(d.call)
	}
	c := d.session
	d.session = nil
	d.forget(c.dialog)
	d.closeMedia(c.media)
	c.session.due.stop()
}

func (d *device) sessionReleased(tx *serverTx) {
	if d.carried(d.call) && d.call.ringing != nil {
		d.refuseCall(d.call, d.call.ringing.terminated())
	}
	if d.session != nil && d.session.dialog == tx.dialog {
		d.dropSession()
	}
	d.answerBYE(tx)
}

// sessionInvited takes a re-INVITE, which may offer a call with manual commencement (10.1.1.2.2.2).
func (d *device) sessionInvited(tx *serverTx) {
	received, err := tx.request.info()
	switch {
	case err != nil || received.SessionType == "" || d.session == nil || d.carried(d.call):
		d.reinvited(tx)
	case d.call != nil:
		d.respond(tx, tx.response(486, "Busy Here"))
	default:
		c := d.carry(callkind.Type(received.SessionType), received.CallingGroup)
		c.ringing, c.broadcast = tx, received.Broadcast
		d.followPriority(c, received)
		if d.commencesAtOnce(tx.request) {
			d.acceptCall(c)
		} else {
			d.ring(c)
		}
	}
}

// carry starts a call that shares the session's dialog and media.
func (d *device) carry(kind callkind.Type, target string) *call {
	delete(d.shown, uppertester.CallEstablished)
	d.session.media.keys.attribute = ""
	d.call = &call{
		kind: kind, target: target, urgency: urgency{priority: callkind.Normal},
		media: d.session.media, dialog: d.session.dialog, floorControl: true,
	}
	return d.call
}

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
