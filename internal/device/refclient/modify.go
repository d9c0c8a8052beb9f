package refclient

import (
	"errors"
	"fmt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	omitCancelInd      faultName = "omit-cancel-ind"
	omitNormalPriority faultName = "omit-normal-priority"
	reuseCSeq          faultName = "reuse-cseq"
	refuseReinvite     faultName = "refuse-reinvite"
	refuseDowngrade    faultName = "refuse-downgrade"
	refusePeril        faultName = "refuse-imminent-peril"
	multipartOnly      faultName = "multipart-only"
)

// modifyProcedure changes a call's priority by a re-INVITE from either side
// (TS 24.379 10.1.1.2.1.3 to 10.1.1.2.1.6, 11.1.1.2.1.4, 11.1.1.2.1.5).
func modifyProcedure() procedure {
	return procedure{
		actions: []action{
			{name: uppertester.Upgrade, check: checkChange, run: (*device).upgrade},
			{name: uppertester.Downgrade, check: checkChange, run: (*device).downgrade},
		},
		handlers: []handler{{method: "INVITE", accepts: func(tx *serverTx) bool { return tx.dialog != nil }, serve: (*device).reinvited}},
		faults: map[faultName]string{
			omitCancelInd:      "the re-INVITE that cancels a priority has no false indicator (TS 24.379 6.2.8.1.3, 6.2.8.1.11)",
			omitNormalPriority: "the re-INVITE that cancels a priority has no Resource-Priority (TS 24.379 6.2.8.1.2)",
			reuseCSeq:          "a re-INVITE has a lower CSeq than the request before it (RFC 3261 12.2.1.1)",
			refuseReinvite:     "the network's re-INVITE gets 488 (TS 24.379 10.1.1.2.1.6)",
			refuseDowngrade:    "the re-INVITE that returns a call to normal gets 488 (TS 24.379 10.1.1.2.1.6)",
			refusePeril:        "the re-INVITE for an imminent peril gets 488 (TS 24.379 10.1.1.2.1.6)",
			multipartOnly:      "a re-INVITE whose only body is SDP gets 415 (TS 24.379 6.5)",
		},
	}
}

func checkChange(params uppertester.Params) error {
	if params.Priority != callkind.Emergency && params.Priority != callkind.ImminentPeril {
		return fmt.Errorf("%w: priority %q", errors.ErrUnsupported, params.Priority)
	}
	return checkCall(params)
}

func (d *device) establishedCall() (*call, error) {
	if c := d.call; c != nil && c.ringing == nil && !c.inviting() {
		return c, nil
	}
	return nil, errors.New("no call is established")
}

func (d *device) upgrade(params uppertester.Params) error {
	c, err := d.establishedCall()
	switch {
	case err != nil:
		return err
	case c.urgency.priority == callkind.Emergency || c.urgency.priority == params.Priority:
		return fmt.Errorf("the call's priority is %s already", c.urgency.priority)
	case c.kind == callkind.Private && params.Priority == callkind.ImminentPeril:
		return fmt.Errorf("%w: only a group call can be an imminent peril call", errors.ErrUnsupported)
	}
	d.changeUrgency(c, d.requestUrgency(c, params))
	return nil
}

func (d *device) downgrade(params uppertester.Params) error {
	c, err := d.establishedCall()
	if err != nil {
		return err
	}
	if c.urgency.priority != params.Priority {
		return fmt.Errorf("the call's priority is %s", c.urgency.priority)
	}
	d.changeUrgency(c, urgency{priority: callkind.Normal, cancels: params.Priority})
	return nil
}

// changeUrgency asks for u, and keeps the call as it was if that is refused.
func (d *device) changeUrgency(c *call, u urgency) {
	before := c.urgency
	c.urgency = u
	m := d.newReinvite(c)
	d.addResourcePriority(m, u)
	wish := mediaWish{floorControl: c.floorControl, implicitRequest: c.floorControl && u.cancels == ""}
	m.setBody(append([]part{d.offer(c.media, wish), d.callInfo(c).part()}, d.locationParts(u)...)...)
	d.reinvite(c, m, func(granted bool) {
		d.settleUrgency(c, granted)
		if !granted {
			c.urgency = before
			return
		}
		d.showPriority(c)
		d.mediaChanged(c.media, u.priority, c.broadcast)
	})
}

func (d *device) newReinvite(c *call) *message {
	if d.has(reuseCSeq) {
		c.dialog.localSeq -= 2
	}
	return d.newRefresh(c, "INVITE")
}

func (d *device) reinvite(c *call, m *message, done func(granted bool)) {
	var tx *clientTx
	tx = d.request(m, func(response *message) {
		if response.succeeded() {
			c.dialog.retarget(response)
			d.acknowledge(tx, d.newACK(c.dialog, m))
		}
		if !d.holds(c) {
			return
		}
		done(response.succeeded())
		if response.succeeded() {
			d.answered(c.media, response.part(typeSDP))
		}
		d.refreshAnswered(c, m, response)
	})
	c.reinvite = tx
}

func (d *device) reinvited(tx *serverTx) {
	c, m := d.callOf(tx), tx.request
	switch {
	case c == nil:
		d.respond(tx, tx.noSuchCall())
	case c.ringing != nil: // RFC 3261 14.2
		d.respond(tx, tx.response(500, "Server Internal Error", header{"Retry-After", "5"}))
	case c.inviting():
		d.respond(tx, tx.response(491, "Request Pending"))
	case d.has(refuseReinvite),
		d.has(refuseDowngrade) && m.get("Resource-Priority") == d.pixit.Priority.Normal,
		d.has(refusePeril) && m.get("Resource-Priority") == d.pixit.Priority.ImminentPeril:
		d.respond(tx, tx.response(488, "Not Acceptable Here"))
	case d.has(multipartOnly) && m.get("Content-Type") == typeSDP:
		d.respond(tx, tx.response(415, "Unsupported Media Type", header{"Accept", "multipart/mixed"}))
	default:
		if received, err := m.info(); err == nil {
			d.followPriority(c, received)
		}
		if d.acceptOffer(c, tx) {
			c.dialog.retarget(m)
		}
	}
}
