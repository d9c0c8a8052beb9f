package refclient

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	refuseAlert       faultName = "refuse-alert"
	refuseAlertCancel faultName = "refuse-alert-cancel"
	hideMessages      faultName = "hide-messages"
	dropLowerVias     faultName = "drop-lower-vias"
)

// inboxProcedure takes the MESSAGE requests that only inform the user: another
// user's alert, a group's emergency state, and text (TS 24.379 12.1.1.3, 6.3.2.2.7).
func inboxProcedure() procedure {
	return procedure{
		handlers: []handler{{method: "MESSAGE", accepts: informsUser, serve: (*device).inform}},
		faults: map[faultName]string{
			refuseAlert:       "another user's alert gets 415 (TS 24.379 12.1.1.3)",
			refuseAlertCancel: "the cancellation of another user's alert gets 415 (TS 24.379 12.1.1.3)",
			hideMessages:      "the user is not shown an alert, a group's emergency or a text (TS 24.379 12.1.1.3, 6.3.3.1.4)",
			dropLowerVias:     "the 200 to an alert, a notice or a text has only the top Via (RFC 3261 8.2.6.2)",
		},
	}
}

// inbox is what the user has been shown, oldest first.
type inbox []inboxEntry

type inboxEntry struct {
	notice            uppertester.Notice
	group, user, text string
}

const inboxSize = 100

// has reports whether a notice was shown with all of the details that params give.
func (in inbox) has(params uppertester.Params) bool {
	fits := func(asked, shown string) bool { return asked == "" || asked == shown }
	return slices.ContainsFunc(in, func(e inboxEntry) bool {
		return e.notice == params.Notice && fits(params.Target, e.group) && fits(params.OtherUser, e.user) && fits(params.Text, e.text)
	})
}

// noticesIn returns what a MESSAGE has to tell the user.
func noticesIn(m *message) inbox {
	var entries inbox
	received, _ := m.info() // without one there may still be a text
	add := func(indicator *bool, whenTrue, whenFalse uppertester.Notice) {
		if indicator == nil || received.AlertReceipt != nil {
			return
		}
		entry := inboxEntry{notice: whenFalse, group: received.CallingGroup, user: received.CallingUser}
		if *indicator {
			entry.notice = whenTrue
		}
		entries = append(entries, entry)
	}
	add(received.Alert, uppertester.AlertReceived, uppertester.AlertCancelled)
	add(received.Emergency, uppertester.GroupEmergency, uppertester.GroupEmergencyEnded)
	if text := m.part("text/plain"); text != nil {
		entries = append(entries, inboxEntry{notice: uppertester.TextReceived, text: string(text)})
	}
	return entries
}

func informsUser(tx *serverTx) bool { return len(noticesIn(tx.request)) > 0 }

func (d *device) inform(tx *serverTx) {
	entries := noticesIn(tx.request)
	if notice := entries[0].notice; notice == uppertester.AlertReceived && d.has(refuseAlert) ||
		notice == uppertester.AlertCancelled && d.has(refuseAlertCancel) {
		d.respond(tx, tx.response(415, "Unsupported Media Type", header{"Accept", acceptedTypes}))
		return
	}
	if d.has(dropLowerVias) {
		tx.vias = tx.vias[:1]
	}
	d.respond(tx, tx.response(200, "OK"))
	if !d.has(hideMessages) {
		d.inbox = append(d.inbox[max(0, len(d.inbox)-inboxSize):], entries...)
	}
}
