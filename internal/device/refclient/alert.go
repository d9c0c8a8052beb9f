package refclient

import (
	"cmp"
	"errors"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	alertWithoutLocation  faultName = "alert-without-location"
	cancelRaisesAlert     faultName = "cancel-raises-alert"
	alertNotPending       faultName = "alert-not-pending"
	alertSetsNoState      faultName = "alert-sets-no-emergency"
	forbiddenAlertMessage faultName = "forbidden-alert-message"
	forgetAlert           faultName = "forget-alert"
	keepRefusedAlert      faultName = "keep-refused-alert"
	cancelWithoutReceipt  faultName = "cancel-without-receipt"
	ignoreReceipt         faultName = "ignore-receipt"
	ignoreAlertPermission faultName = "ignore-alert-permission"
)

// alertProcedure raises and cancels an emergency alert (TS 24.379 12.1.1).
func alertProcedure() procedure {
	return join(inboxProcedure(), procedure{
		actions: []action{
			{name: uppertester.Alert, run: (*device).raiseAlert},
			{name: uppertester.CancelAlert, run: (*device).cancelAlert},
			{name: uppertester.ForbidAlerts, run: func(d *device, _ uppertester.Params) error { d.alertsForbidden = true; return nil }},
			{name: uppertester.AllowAlerts, run: func(d *device, _ uppertester.Params) error { d.alertsForbidden = false; return nil }},
		},
		handlers: []handler{{method: "MESSAGE", accepts: isAlertReceipt, serve: (*device).alertReceipt}},
		faults: map[faultName]string{
			alertWithoutLocation:  "the alert MESSAGE has no location (TS 24.379 12.1.1.1)",
			cancelRaisesAlert:     "the MESSAGE that cancels an alert has alert-ind true (TS 24.379 12.1.1.2)",
			alertNotPending:       "the state stays MEA 1 while an alert awaits its response (TS 24.379 12.1.1.1)",
			alertSetsNoState:      "an alert does not set the MCPTT emergency state (TS 24.379 12.1.1.1)",
			forbiddenAlertMessage: "a user without the right to raise alerts can still send one by MESSAGE (TS 24.379 12.1.1.1)",
			forgetAlert:           "the 2xx to an alert gives MEA 1, not MEA 3 (TS 24.379 12.1.1.1)",
			keepRefusedAlert:      "a 4xx to an alert gives MEA 3, not MEA 1 (TS 24.379 12.1.1.1)",
			cancelWithoutReceipt:  "the 2xx to a cancellation gives MEA 1, before the receipt (TS 24.379 12.1.1.2)",
			ignoreReceipt:         "the receipt for a cancellation leaves the state MEA 4 (TS 24.379 12.1.1.2)",
			ignoreAlertPermission: "a user without the right to raise alerts raises one (TS 24.379 6.2.8.1.1, 12.1.1.1)",
		},
	})
}

// mayAlert reports whether a request for an alert is an authorised one (6.2.8.1.6).
func (d *device) mayAlert() bool { return !d.alertsForbidden || d.has(ignoreAlertPermission) }

func (d *device) raiseAlert(params uppertester.Params) error {
	if err := d.needRegistration(); err != nil {
		return err
	}
	if !d.mayAlert() && !d.has(forbiddenAlertMessage) {
		return nil // the user has done all that was asked
	}
	e := &d.emergency
	e.set, e.alert, e.alertGroup = e.set || !d.has(alertSetsNoState), alertConfirmPending, cmp.Or(params.Target, d.pixit.GroupA)
	if d.has(alertNotPending) {
		e.alert = noAlert
	}
	tx := d.request(d.alertMessage(e.alertGroup, true), func(response *message) {
		if response.succeeded() {
			e.settleAlert(!d.has(forgetAlert))
		} else {
			e.settleAlert(d.has(keepRefusedAlert))
			d.trouble = response.refusal("MESSAGE")
		}
	})
	// A user in an emergency is not kept waiting by a slow server.
	d.after(t1, func() { tx.background = true })
	return nil
}

func (d *device) cancelAlert(params uppertester.Params) error {
	if err := d.needRegistration(); err != nil {
		return err
	}
	e := &d.emergency
	if e.alert == noAlert {
		return errors.New("there is no alert to cancel")
	}
	e.alert = alertCancelPending
	d.request(d.alertMessage(cmp.Or(params.Target, e.alertGroup, d.pixit.GroupA), d.has(cancelRaisesAlert)), func(response *message) {
		// A 2xx settles nothing: the receipt does.
		if !response.succeeded() && e.alert == alertCancelPending {
			e.alert, d.trouble = alertInitiated, response.refusal("MESSAGE")
		} else if d.has(cancelWithoutReceipt) {
			e.alert = noAlert
		}
	})
	return nil
}

func (d *device) alertMessage(group string, raise bool) *message {
	m, _ := d.serviceRequest("MESSAGE")
	m.add("Accept-Contact", acceptContact(icsiTag))
	parts := []part{info{
		wrappedURI("mcptt-request-uri", group),
		wrappedBool("alert-ind", raise),
		wrappedString("mcptt-client-id", d.clientID),
	}.part()}
	if raise && !d.has(alertWithoutLocation) {
		parts = append(parts, d.emergencyLocation())
	}
	m.setBody(parts...)
	return m
}

func isAlertReceipt(tx *serverTx) bool {
	received, err := tx.request.info()
	return err == nil && received.AlertReceipt != nil
}

func (d *device) alertReceipt(tx *serverTx) {
	d.respond(tx, tx.response(200, "OK"))
	received, _ := tx.request.info() // isAlertReceipt has read it
	e := &d.emergency
	if e.alert != alertCancelPending || !*received.AlertReceipt || d.has(ignoreReceipt) {
		return
	}
	// alert-ind true is a late receipt for the alert itself, or a refusal to
	// cancel. Either way the alert stands, and can be cancelled again.
	if received.Alert == nil || !*received.Alert {
		e.set, e.alert = false, noAlert
	}
}
