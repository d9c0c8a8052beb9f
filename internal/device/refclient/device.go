package refclient

import (
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// device is one power cycle of the client: all that power_off forgets.
type device struct {
	*Client

	transport   *transport
	clientTxs   map[string]*clientTx // by branch and method
	serverTxs   map[string]*serverTx
	dialogs     map[dialogID]*dialog
	subscribing map[dialogID]*dialog // those that a NOTIFY may yet confirm
	timers      map[*timer]struct{}
	losses      map[string]int // on an impaired link, by exchange
	waiters     []*waiter
	queue       []func() // user actions that await their turn
	behindNAT   bool     // the P-CSCF sees another address than the device has
	dawdling    int      // how many things wait in dawdle
	nextPing    *timer
	breakdown   breakdown
	trouble     error // the last failure that no reply could carry

	// The procedures' state. Each starts from its zero value.
	power           power
	shown           map[uppertester.Notice]bool
	web             web
	startUp         startUp
	identity        identity
	keys            keys
	documents       documents
	registration    registration
	credentials     credentials
	security        security
	settings        serviceSettings
	emergency       emergency
	affiliation     affiliation
	watches         []*watch
	inbox           inbox
	alertsForbidden bool // by the user profile
	urgentForbidden bool // likewise, emergency and imminent peril group calls
	location        location
	mbms            mbms
	call            *call
	session         *call // the pre-established one
}

func (c *Client) newDevice() (*device, error) {
	d := &device{
		Client:      c,
		clientTxs:   map[string]*clientTx{},
		serverTxs:   map[string]*serverTx{},
		dialogs:     map[dialogID]*dialog{},
		timers:      map[*timer]struct{}{},
		losses:      map[string]int{},
		subscribing: map[dialogID]*dialog{},
		shown:       map[uppertester.Notice]bool{},
	}
	var err error
	if d.transport, err = newTransport(c.pcscf.Addr(), c.events, d.receiveOverLink); err != nil {
		return nil, err
	}
	if err := d.openPorts(); err != nil {
		d.transport.close()
		return nil, err
	}
	return d, nil
}

// shutDown closes every socket and drops the device, with its timers.
func (d *device) shutDown() {
	d.transport.close()
	d.device = nil
}

func (d *device) receive(m *message, from flow) {
	if m = d.unprotected(m); m.status != 0 {
		d.receiveResponse(m)
	} else {
		d.receiveRequest(m, from)
	}
}

// busy reports whether a transaction that user actions wait for is pending.
func (d *device) busy() bool {
	for _, tx := range d.clientTxs {
		if tx.final == nil && !tx.background {
			return true
		}
	}
	return d.web.pending > 0 || d.dawdling > 0
}

func (d *device) idle() bool { return len(d.queue) == 0 && !d.busy() }

// advance does one thing that the last event made possible, if there is one.
func (d *device) advance() bool {
	if len(d.queue) > 0 && !d.busy() {
		next := d.queue[0]
		d.queue = d.queue[1:]
		next()
		return true
	}
	for i, w := range d.waiters {
		if w.expired || w.ready() {
			d.waiters = slices.Delete(d.waiters, i, i+1)
			w.limit.stop()
			w.then()
			return true
		}
	}
	return false
}

type waiter struct {
	ready   func() bool
	then    func()
	limit   *timer
	expired bool
}

// await calls then, on the loop, once ready holds or the limit has passed.
func (d *device) await(ready func() bool, limit time.Duration, then func()) {
	w := &waiter{ready: ready, then: then}
	w.limit = d.after(limit, func() { w.expired = true })
	d.waiters = append(d.waiters, w)
}

// timer runs a function on the loop. A stopped timer never fires.
type timer struct {
	owner *device
	due   time.Time
	fire  func()
}

func (d *device) after(delay time.Duration, fire func()) *timer {
	t := &timer{owner: d, due: time.Now().Add(delay), fire: fire}
	d.timers[t] = struct{}{}
	return t
}

// slowness is how long a habit puts something off.
const slowness = 40 * time.Millisecond

// dawdle calls then at once, or under the habit a little later. User actions wait for it.
func (d *device) dawdle(name habitName, then func()) {
	if !d.does(name) {
		then()
		return
	}
	d.dawdling++
	d.after(slowness, func() {
		d.dawdling--
		then()
	})
}

// stop may be called on a nil timer.
func (t *timer) stop() {
	if t != nil {
		delete(t.owner.timers, t)
	}
}

func (d *device) nextTimer() *timer {
	var next *timer
	for t := range d.timers {
		if next == nil || t.due.Before(next.due) {
			next = t
		}
	}
	return next
}

const (
	optionsPings habitName = "options-pings"
	crlfPings    habitName = "crlf-pings"
)

// optionsProcedure answers a query for capabilities (RFC 3261 11.2), and sends keep-alives.
func optionsProcedure() procedure {
	return procedure{
		handlers: []handler{{method: "OPTIONS", serve: (*device).answerOptions}},
		habits: map[habitName]habit{
			optionsPings: {"a registered client sends OPTIONS to its home domain every second", "RFC 3261 11"},
			crlfPings:    {"a registered client sends empty lines to the P-CSCF every second", "RFC 5626 3.5.1; pjsip, pjsua_acc.c, over UDP too"},
		},
	}
}

func (d *device) answerOptions(tx *serverTx) {
	d.respond(tx, tx.response(200, "OK", d.allow(),
		header{"Accept", acceptedTypes}, header{"Supported", "timer, 100rel"}, header{"Contact", d.contact()}))
}

// keepAlive starts at once, and is far more frequent than a real client's, so
// that short cases meet it too.
func (d *device) keepAlive() {
	d.nextPing.stop()
	if !d.registration.active || d.power.leaving || d.breakdown.mute || !d.does(optionsPings) && !d.does(crlfPings) {
		return
	}
	if d.does(crlfPings) {
		_ = d.transport.send(d.outbound(), []byte("\r\n\r\n")) // the next request finds a broken flow
	}
	if d.does(optionsPings) {
		m := d.newRequest(d.newDialog(d.pixit.PublicID, "sip:"+d.pixit.HomeDomain, d.initialRoutes()), "OPTIONS")
		m.add("Accept", typeSDP)
		d.request(m, func(*message) {}).background = true
	}
	d.nextPing = d.after(time.Second, d.keepAlive)
}
