package refclient

import (
	"cmp"
	"fmt"
	"strings"
	"time"
)

const (
	omitSessionTimer    faultName = "omit-session-timer"
	omitRequireTimer    faultName = "omit-require-timer"
	wrongRefresher      faultName = "wrong-refresher"
	noSessionRefresh    faultName = "no-session-refresh"
	refreshWithoutTimer faultName = "refresh-without-timer"
	refuseUpdate        faultName = "refuse-update"
)

// RFC 4028 4.
const (
	usualInterval = 1800 * time.Second
	leastInterval = 90 * time.Second
)

const (
	namedRefresher  habitName = "named-refresher"
	refreshByInvite habitName = "refresh-by-invite"
)

// sessionTimerProcedure keeps a session alive (RFC 4028).
func sessionTimerProcedure() procedure {
	return procedure{
		handlers: []handler{{method: "UPDATE", serve: (*device).answerUpdate}},
		faults: map[faultName]string{
			omitSessionTimer:    "the 200 to an INVITE has no Session-Expires (TS 24.379 6.2.3.1.1)",
			omitRequireTimer:    "the 200 to an INVITE has no Require: timer (TS 24.379 6.2.3.1.1)",
			wrongRefresher:      "a 200 leaves the refreshing of the session to the network (TS 24.379 6.2.3.1.1)",
			noSessionRefresh:    "the client never refreshes a session (RFC 4028 7.2)",
			refreshWithoutTimer: "a session refresh has no Supported: timer (RFC 4028 7.1)",
			refuseUpdate:        "an UPDATE in a call gets 405 (RFC 3311 5.2)",
		},
		habits: map[habitName]habit{
			namedRefresher:  {"an INVITE has Min-SE, and names the client as the refresher", "RFC 4028 7.1"},
			refreshByInvite: {"a session is refreshed by re-INVITE, although the network allows UPDATE", "RFC 4028 7.4"},
		},
	}
}

type sessionTimer struct {
	interval time.Duration
	theirs   bool // the network refreshes
	byUpdate bool // the network allows UPDATE
	due      *timer
}

// sessionExpires reads that header. Without it the interval is 0.
func (m *message) sessionExpires() (interval time.Duration, refresher string) {
	value := m.get("Session-Expires")
	interval, _ = seconds(first(split(value, ';')))
	return interval, strings.ToLower(param(value, "refresher"))
}

func (d *device) askForSessionTimer(invite *message) {
	if d.does(namedRefresher) {
		invite.add("Session-Expires", "1800;refresher=uac")
		invite.add("Min-SE", "90")
	} else {
		invite.add("Session-Expires", "1800")
	}
}

// grantSession adds the timer to a 200, and restarts it (RFC 4028 9).
func (d *device) grantSession(c *call, request, response *message) {
	interval, refresher := request.sessionExpires()
	interval, refresher = cmp.Or(interval, usualInterval), cmp.Or(refresher, "uas")
	if d.has(wrongRefresher) {
		refresher = "uac"
	}
	if !d.has(omitRequireTimer) {
		response.add("Require", "timer")
	}
	if !d.has(omitSessionTimer) {
		response.add("Session-Expires", fmt.Sprintf("%d;refresher=%s", interval/time.Second, refresher))
	}
	d.startSessionTimer(c, request, interval, refresher == "uac")
}

// sessionGranted restarts the timer from a 2xx (RFC 4028 7.2).
func (d *device) sessionGranted(c *call, response *message) {
	interval, refresher := response.sessionExpires()
	d.startSessionTimer(c, response, interval, refresher == "uas")
}

func (d *device) startSessionTimer(c *call, theirs *message, interval time.Duration, theyRefresh bool) {
	t := &c.session
	t.due.stop()
	t.interval, t.theirs, t.byUpdate = interval, theyRefresh, t.byUpdate || theirs.lists("Allow", "UPDATE")
	switch {
	case interval == 0:
	case theyRefresh: // RFC 4028 10
		t.due = d.after(interval-min(txTimeout, interval/3), d.endCall)
	case !d.has(noSessionRefresh):
		t.due = d.after(interval/2, func() { d.refreshSession(c) })
	}
}

// newRefresh starts a request in the call. Each one refreshes the session.
func (d *device) newRefresh(c *call, method string) *message {
	m, refresher := d.newRequest(c.dialog, method), "uac"
	if c.session.theirs {
		refresher = "uas"
	}
	m.add("Contact", d.contact())
	if !d.has(refreshWithoutTimer) {
		m.add("Supported", "timer")
	}
	interval := max(cmp.Or(c.session.interval, usualInterval), leastInterval)
	m.add("Session-Expires", fmt.Sprintf("%d;refresher=%s", interval/time.Second, refresher))
	return m
}

func (d *device) refreshSession(c *call) {
	switch {
	case c.inviting(): // which is a refresh too
	case c.session.byUpdate && !d.does(refreshByInvite):
		m := d.newRefresh(c, "UPDATE")
		d.request(m, func(response *message) { d.refreshAnswered(c, m, response) }).background = true
	default:
		m := d.newReinvite(c)
		m.setBody(d.offer(c.media, mediaWish{floorControl: c.floorControl}))
		d.reinvite(c, m, func(bool) {})
	}
}

func (d *device) refreshAnswered(c *call, request, response *message) {
	switch {
	case !d.holds(c):
	case response.succeeded():
		d.sessionGranted(c, response)
	default:
		d.trouble = response.refusal(request.method)
		if response.status == 408 || response.status == 481 { // RFC 3261 12.2.1.2
			d.endCall()
		}
	}
}

func (d *device) answerUpdate(tx *serverTx) {
	c := d.callOf(tx)
	switch {
	case c == nil:
		d.respond(tx, tx.noSuchCall())
	case d.has(refuseUpdate):
		d.respond(tx, d.refuseMethod(tx))
	case tx.request.part(typeSDP) != nil:
		d.reinvited(tx)
	default:
		c.dialog.retarget(tx.request)
		m := d.dialogResponse(tx, 200, "OK")
		d.grantSession(c, tx.request, m)
		d.respond(tx, m)
	}
}
