package refclient

import "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"

const (
	noBYE          faultName = "no-bye"
	cancelToCallee faultName = "cancel-to-callee"
	byeToServer    faultName = "bye-to-server"
	refuseBYE      faultName = "refuse-bye"
)

// releaseProcedure ends a call, from either side (TS 24.379 6.2.4 to 6.2.6).
func releaseProcedure() procedure {
	return procedure{
		actions:  []action{{name: uppertester.HangUp, run: (*device).hangUp}},
		handlers: []handler{{method: "BYE", serve: (*device).answerBYE}},
		faults: map[faultName]string{
			noBYE:          "the client leaves a call without a BYE (TS 24.379 6.2.4.1)",
			cancelToCallee: "a CANCEL has another Request-URI than its INVITE (RFC 3261 9.1)",
			byeToServer:    "the BYE is addressed to the server, and not to the session (TS 24.379 6.2.4.1)",
			refuseBYE:      "the network's BYE gets 481 (TS 24.379 6.2.6)",
		},
	}
}

// hangUp does nothing without a call: the network may just have ended it.
func (d *device) hangUp(uppertester.Params) error {
	d.endCall()
	return nil
}

func (d *device) endCall() {
	c := d.call
	if c == nil {
		return
	}
	if c.ringing != nil {
		d.refuseCall(c, c.ringing.response(480, "Temporarily Unavailable"))
		return
	}
	if d.carried(c) {
		d.leaveCall(c)
		return
	}
	if c.invite != nil && c.invite.final == nil {
		c.abandoned = true
		if c.invite.proceeding { // RFC 3261 9.1
			c.invite.background = false // its 487 is worth waiting for
			cancel := c.invite.sibling("CANCEL")
			if d.has(cancelToCallee) {
				cancel.uri = c.target
			}
			d.request(cancel, func(*message) {})
		}
		return
	}
	d.dropCall(c)
	if d.has(noBYE) {
		return
	}
	if d.has(byeToServer) {
		c.dialog.target = d.pixit.ServerURI
	}
	// The dialog lasts until the response, so that a BYE that crosses ours gets 200.
	d.dialogs[c.dialog.dialogID] = c.dialog
	d.request(d.newRequest(c.dialog, "BYE"), func(*message) { d.forget(c.dialog) })
}

func (d *device) answerBYE(tx *serverTx) {
	if tx.dialog == nil {
		d.respond(tx, tx.noSuchCall())
		return
	}
	if c := d.callOf(tx); c != nil && c.ringing != nil { // RFC 3261 15.1.2
		d.refuseCall(c, c.ringing.terminated())
	} else if c != nil {
		d.dropCall(c)
	}
	if d.has(refuseBYE) {
		d.respond(tx, tx.noSuchCall())
		return
	}
	d.respond(tx, tx.response(200, "OK"))
}

// dropCall frees what a call holds, and sends nothing.
func (d *device) dropCall(c *call) {
	d.unmapCall()
	if d.carried(c) {
		d.leaveFloor(c.media)
	} else {
		d.forget(c.dialog)
		d.closeMedia(c.media)
	}
	c.session.due.stop()
	d.call = nil
	for _, notice := range []uppertester.Notice{
		uppertester.IncomingCall, uppertester.EmergencyCall, uppertester.ImminentPerilCall, uppertester.NormalCall, uppertester.CallerAlert,
	} {
		delete(d.shown, notice)
	}
}
