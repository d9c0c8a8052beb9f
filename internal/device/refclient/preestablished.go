package refclient

import (
	"errors"
	"fmt"
	"net"
	"net/netip"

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
	invite.add("Session-Expires", "1800")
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
