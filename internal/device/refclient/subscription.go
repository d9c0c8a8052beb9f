package refclient

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	subscribeForAnHour       faultName = "subscribe-for-an-hour"
	subscribeWithoutContact  faultName = "subscribe-without-contact"
	unsubscribeOutsideDialog faultName = "unsubscribe-outside-dialog"
	fetchSubscribes          faultName = "fetch-subscribes"
	conferenceToServer       faultName = "conference-to-server"
	refuseFinalNotify        faultName = "refuse-final-notify"
)

// The event packages of TS 24.379.
const (
	eventSettings    = "poc-settings"
	eventAffiliation = "presence"
)

// subscriptionProcedure follows the service settings and affiliation status
// (RFC 6665; TS 24.379 7.2.4, 9.2.1.3).
func subscriptionProcedure() procedure {
	return procedure{
		actions: []action{
			{name: uppertester.Subscribe, check: checkState, run: (*device).startFollowing},
			{name: uppertester.Unsubscribe, check: checkState, run: (*device).stopFollowing},
			{name: uppertester.Fetch, check: checkState, run: (*device).fetchState},
		},
		handlers: []handler{{method: "NOTIFY", accepts: notifiesState, serve: (*device).stateNotified}},
		faults: map[faultName]string{
			subscribeForAnHour:       "a SUBSCRIBE asks for 3600 seconds, not 4294967295 (TS 24.379 9.2.1.3)",
			subscribeWithoutContact:  "a SUBSCRIBE has no Contact (RFC 6665 4.1.2.1; RFC 3261 8.1.1.8)",
			unsubscribeOutsideDialog: "the SUBSCRIBE that ends a subscription is outside its dialog (TS 24.379 9.2.1.3; RFC 6665 4.1.2.3)",
			fetchSubscribes:          "a fetch asks for a lasting subscription (TS 24.379 9.2.1.3)",
			conferenceToServer:       "the SUBSCRIBE for conference events is not addressed to the session (TS 24.379 10.1.3.2)",
			refuseFinalNotify:        "the NOTIFY that ends a subscription gets 481 (RFC 6665 4.1.2.3, 4.4.3)",
		},
	}
}

// watch is a subscription to a state of one user.
type watch struct {
	state   uppertester.State
	user    string
	dialog  *dialog
	lasting bool
	refresh *timer
}

func checkState(params uppertester.Params) error {
	if params.State != uppertester.ServiceSettings && params.State != uppertester.AffiliationStatus && params.State != uppertester.CallParticipants {
		return fmt.Errorf("%w: state %q", errors.ErrUnsupported, params.State)
	}
	return nil
}

func (d *device) following(params uppertester.Params) *watch {
	for _, w := range d.watches {
		if w.lasting && w.state == params.State && w.user == cmp.Or(params.OtherUser, d.pixit.UserA) {
			return w
		}
	}
	return nil
}

func (d *device) startFollowing(params uppertester.Params) error {
	if d.following(params) != nil {
		return nil
	}
	return d.openWatch(params, true)
}

func (d *device) fetchState(params uppertester.Params) error {
	return d.openWatch(params, d.has(fetchSubscribes))
}

func (d *device) stopFollowing(params uppertester.Params) error {
	w := d.following(params)
	if w == nil {
		return errors.New("there is no such subscription")
	}
	if d.has(unsubscribeOutsideDialog) {
		return d.openWatch(params, false)
	}
	w.lasting = false
	d.renewWatch(w)
	return nil
}

func (d *device) openWatch(params uppertester.Params, lasting bool) error {
	if err := d.needRegistration(); err != nil {
		return err
	}
	if params.State == uppertester.CallParticipants {
		return d.watchConference(lasting)
	}
	m, dlg := d.serviceRequest("SUBSCRIBE")
	w := &watch{state: params.State, user: cmp.Or(params.OtherUser, d.pixit.UserA), dialog: dlg, lasting: lasting}
	d.watches = append(d.watches, w)
	parts := []part{d.aboutUser(w.user)}
	if w.state == uppertester.AffiliationStatus && params.OtherUser == "" {
		parts = append(parts, d.ownTupleFilter())
	}
	m.setBody(parts...)
	d.sendWatch(w, m)
	return nil
}

func (d *device) renewWatch(w *watch) {
	w.refresh.stop()
	if !d.power.leaving {
		d.sendWatch(w, d.newRequest(w.dialog, "SUBSCRIBE"))
	}
}

func (d *device) sendWatch(w *watch, m *message) {
	switch w.state {
	case uppertester.CallParticipants:
		m.add("Event", eventConference)
		m.add("Accept", typeConference)
	case uppertester.ServiceSettings:
		m.add("Event", eventSettings)
		m.add("Accept", typePoCSettings)
	default:
		m.add("Event", eventAffiliation)
		m.add("Accept", typePIDF)
	}
	switch {
	case !w.lasting:
		m.add("Expires", "0")
	case d.has(subscribeForAnHour):
		m.add("Expires", "3600")
	default:
		m.add("Expires", forever)
	}
	if !d.has(subscribeWithoutContact) {
		m.add("Contact", d.contact())
	}
	d.subscribe(w.dialog, m, func(response *message) {
		if !response.succeeded() {
			d.trouble = response.refusal("SUBSCRIBE")
			d.closeWatch(w)
			return
		}
		if granted, ok := seconds(response.get("Expires")); ok && granted > 0 && w.lasting {
			w.refresh = d.after(refreshDelay(granted), func() { d.renewWatch(w) })
		}
	})
}

// subscribe sends a SUBSCRIBE. The first of its 2xx and its NOTIFY confirms the
// dialog (RFC 6665 4.1.2.4).
func (d *device) subscribe(dlg *dialog, m *message, done func(*message)) *clientTx {
	id := dlg.dialogID
	d.subscribing[id] = dlg
	return d.request(m, func(response *message) {
		delete(d.subscribing, id)
		if response.succeeded() && dlg.remoteTag == "" {
			d.confirm(dlg, response)
		}
		done(response)
	})
}

// notifiedEarly returns the dialog that a NOTIFY confirms, or nil (RFC 6665 4.4.1).
func (d *device) notifiedEarly(m *message) *dialog {
	dlg := d.subscribing[dialogID{callID: m.get("Call-ID"), localTag: m.tag("To")}]
	if m.method != "NOTIFY" || dlg == nil || dlg.remoteTag != "" {
		return nil
	}
	dlg.remoteTag, dlg.routes = m.tag("From"), m.list("Record-Route")
	dlg.retarget(m)
	d.dialogs[dlg.dialogID] = dlg
	return dlg
}

func (d *device) closeWatch(w *watch) {
	w.refresh.stop()
	d.forget(w.dialog)
	d.watches = slices.DeleteFunc(d.watches, func(other *watch) bool { return other == w })
}

func notifiesState(tx *serverTx) bool {
	event := first(split(tx.request.get("Event"), ';'))
	return event == eventSettings || event == eventAffiliation || event == eventConference
}

func (d *device) stateNotified(tx *serverTx) {
	i := slices.IndexFunc(d.watches, func(w *watch) bool { return w.dialog == tx.dialog })
	final := strings.EqualFold(first(split(tx.request.get("Subscription-State"), ';')), "terminated")
	if i < 0 || final && d.has(refuseFinalNotify) {
		d.respond(tx, tx.noSuchCall())
		return
	}
	d.respond(tx, tx.response(200, "OK"))
	w := d.watches[i]
	if document := tx.request.part(typePIDF); document != nil {
		d.statusNotified(w.user, document)
	}
	if final {
		d.closeWatch(w)
	}
}

const (
	eventConference = "conference"
	typeConference  = "application/conference-info+xml"
)

// watchConference follows the participants of the group call (TS 24.379 10.1.3.2).
func (d *device) watchConference(lasting bool) error {
	c, err := d.establishedCall()
	if err != nil {
		return err
	}
	if c.kind == callkind.Private || c.broadcast {
		return errors.New("only a group call that is no broadcast has participants to follow")
	}
	session := c.dialog.target
	if d.has(conferenceToServer) {
		session = d.pixit.ServerURI
	}
	m, dlg := d.requestTo(session, "SUBSCRIBE")
	m.add("Accept-Contact", acceptContact(icsiTag))
	m.setBody(info{wrappedURI("mcptt-request-uri", c.target)}.part())
	w := &watch{state: uppertester.CallParticipants, user: d.pixit.UserA, dialog: dlg, lasting: lasting}
	d.watches = append(d.watches, w)
	d.sendWatch(w, m)
	return nil
}
