package refclient

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// display tells a person what the device has begun to show.
type display struct {
	show    func(string)
	shown   map[uppertester.Notice]bool
	inCall  bool
	trouble error
}

// Display calls show with a line for each notice, as the device shows it. show
// must not call the client.
func (c *Client) Display(show func(line string)) {
	select {
	case c.events <- func() { c.display = display{show: show} }:
	case <-c.stopped:
	}
}

func (v *display) refresh(d *device) {
	if v.show == nil || d == nil {
		return
	}
	for _, notice := range slices.Sorted(maps.Keys(d.shown)) {
		if d.shown[notice] && !v.shown[notice] {
			v.show(string(notice))
		}
	}
	if v.inCall && d.call == nil {
		v.show("call-ended")
		delete(d.shown, uppertester.CallEstablished)
		delete(d.shown, uppertester.IncomingCall)
	}
	if d.trouble != nil && d.trouble != v.trouble { //nolint:errorlint // it is the same failure, not one of a kind
		v.show(d.trouble.Error())
	}
	for _, e := range d.inbox {
		v.show(strings.Join(strings.Fields(string(e.notice)+" "+e.user+" "+e.group+" "+e.text), " "))
	}
	v.shown, v.inCall, v.trouble, d.inbox = maps.Clone(d.shown), d.call != nil, d.trouble, nil
}

// noticeWait is how long an indication waits for a message still in flight.
const noticeWait = 4 * t1

// indicationProcedure tells what the user has been shown.
func indicationProcedure() procedure {
	return procedure{actions: []action{{name: uppertester.Indication, check: checkNotice, control: (*Client).indicate}}}
}

func checkNotice(params uppertester.Params) error {
	if !uppertester.Known(params.Notice) {
		return fmt.Errorf("%w: notice %q", errors.ErrUnsupported, params.Notice)
	}
	return nil
}

func (c *Client) indicate(params uppertester.Params, reply func(uppertester.Reply)) {
	d := c.device
	if d == nil || d.power.stopping {
		reply(uppertester.Reply{Result: uppertester.No, Detail: errPoweredOff.Error()})
		return
	}
	// An action that has yet to start may take the notice down again.
	shown := func() bool { return d.breakdown.deaf || len(d.queue) == 0 && d.shows(params) }
	d.await(func() bool { return shown() || d.power.stopping }, d.link.patience(noticeWait), func() {
		switch {
		case shown():
			reply(outcome(nil))
		case d.trouble != nil:
			reply(uppertester.Reply{Result: uppertester.No, Detail: d.trouble.Error()})
		default:
			reply(uppertester.Reply{Result: uppertester.No})
		}
	})
}

func (d *device) shows(params uppertester.Params) bool {
	if n := params.Notice; n == uppertester.Affiliated || n == uppertester.NotAffiliated {
		return d.showsStatus(params, n == uppertester.Affiliated)
	}
	return d.shown[params.Notice] || d.inbox.has(params)
}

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
