package refclient

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

const (
	omitRegisterTags faultName = "omit-register-tags"
	noDeregister     faultName = "no-deregister"

	removeOldContact   habitName = "remove-old-contact"
	associatedIdentity habitName = "associated-identity"
)

const (
	expiresInContact habitName = "expires-in-contact"
	outboundContact  habitName = "outbound"
	newRegisterTag   habitName = "new-register-tags"
	regEvent         habitName = "reg-event"
)

// registerProcedure is IMS registration (TS 24.229 5.1.1, TS 24.379 7.2.1).
func registerProcedure() procedure {
	return procedure{handlers: []handler{{method: "NOTIFY", accepts: notifiesRegistration, serve: (*device).registrationNotified}}, faults: map[faultName]string{
		omitRegisterTags: "the REGISTER's Contact has neither MCPTT feature tag (TS 24.379 7.2.1)",
		noDeregister:     "the client powers off without de-registering (TS 24.229 5.1.1.6)",
	}, habits: map[habitName]habit{
		expiresInContact:   {"a REGISTER has its expiry in the Contact, and no Expires", "RFC 3261 10.2.1.1; MCOP"},
		outboundContact:    {"a REGISTER has +sip.instance and reg-id, and supports outbound", "RFC 5626 4.2; pjsip, pjsua_acc.c"},
		newRegisterTag:     {"each REGISTER has a new From tag", "RFC 3261 8.1.1.3, 10.2"},
		regEvent:           {"the client subscribes to the state of its registration", "TS 24.229 5.1.1.3"},
		removeOldContact:   {"a REGISTER also has a former Contact, with expires=0", "RFC 3261 10.2.2; pjsip"},
		associatedIdentity: {"requests are sent under the first identity in P-Associated-URI", "TS 24.229 5.1.2A.1.1"},
	}}
}

const (
	registerExpiry = 600000 * time.Second // TS 24.229 5.1.1.2.1
	// maxRegisters ends an exchange with a registrar that is never satisfied.
	maxRegisters = 5
)

type registration struct {
	series       *dialog // one Call-ID for every REGISTER (RFC 3261 10.2)
	active       bool
	serviceRoute []string
	associated   []string // P-Associated-URI
	refresh      *timer
}

func (d *device) register() { d.sendRegister(registerExpiry, 1) }

func (d *device) deregister() {
	d.registration.refresh.stop()
	if d.registration.active && !d.has(noDeregister) {
		d.sendRegister(0, 1)
	}
}

func (d *device) sendRegister(expiry time.Duration, attempt int) {
	if d.power.leaving && expiry > 0 {
		return
	}
	m, err := d.newRegister(expiry)
	if err != nil {
		d.registrationFailed(err)
		return
	}
	d.request(m, func(response *message) {
		var err error
		switch status := response.status; {
		case response.succeeded():
			d.registered(response, expiry)
			return
		case attempt == maxRegisters:
			err = response.refusal("REGISTER")
		case status == 401:
			err = d.challenged(response)
		case (status == 421 || status == 494) && d.security.wanted():
			err = d.agree(response)
		case status == 423 && expiry > 0:
			least, _ := seconds(response.get("Min-Expires"))
			expiry = max(expiry, least)
		default:
			err = response.refusal("REGISTER")
		}
		if err != nil {
			d.registrationFailed(err)
			return
		}
		d.sendRegister(expiry, attempt+1)
	})
}

func (d *device) newRegister(expiry time.Duration) (*message, error) {
	r := &d.registration
	if r.series == nil {
		r.series = d.newDialog(d.pixit.PublicID, d.pixit.PublicID, nil)
		r.series.target = "sip:" + d.pixit.HomeDomain
	}
	if d.does(newRegisterTag) {
		r.series.localTag = token()
	}
	m := d.newRequest(r.series, "REGISTER")
	if d.has(omitRegisterTags) {
		m.add("Contact", "<"+d.contactURI()+">;audio")
	} else {
		m.add("Contact", d.contact())
	}
	m.add("Supported", "path")
	if d.does(outboundContact) {
		m.set("Contact", fmt.Sprintf(`%s;reg-id=1;+sip.instance="<%s>"`, m.get("Contact"), d.clientID))
		m.set("Supported", "outbound, path")
	}
	if expires := strconv.FormatInt(int64(expiry/time.Second), 10); d.does(expiresInContact) {
		m.set("Contact", m.get("Contact")+";expires="+expires)
	} else {
		m.add("Expires", expires)
	}
	if d.does(removeOldContact) && expiry > 0 {
		m.add("Contact", "<sip:former@"+d.sentBy()+">;expires=0")
	}
	// The token is kept from a network that has yet to prove itself.
	if expiry > 0 && d.authorisesByRegister() && d.authenticated() {
		m.setBody(d.authorisationInfo().part())
	}
	return m, d.addAuthorization(m)
}

func (d *device) registered(response *message, asked time.Duration) {
	r := &d.registration
	if asked == 0 {
		r.active = false
		return
	}
	granted := d.grantedExpiry(response, asked)
	if granted == 0 {
		d.registrationFailed(errors.New("the registrar granted an expiry of 0"))
		return
	}
	if d.security.association != nil {
		d.security.renewOffer() // any later REGISTER may be challenged
	}
	initial := !r.active
	r.active, r.serviceRoute = true, response.list("Service-Route")
	r.associated = response.list("P-Associated-URI")
	r.refresh.stop()
	r.refresh = d.after(refreshDelay(granted), d.register)
	if initial {
		d.followRegistration()
		d.keepAlive()
		d.startService()
	}
}

// grantedExpiry prefers the parameter on our own Contact (RFC 3261 10.2.4).
func (d *device) grantedExpiry(response *message, asked time.Duration) time.Duration {
	for _, contact := range response.list("Contact") {
		ours := strings.EqualFold(first(split(addressURI(contact), ';')), first(split(d.contactURI(), ';')))
		if granted, ok := seconds(param(contact, "expires")); ok && ours {
			return granted
		}
	}
	if granted, ok := seconds(response.get("Expires")); ok {
		return granted
	}
	return asked
}

// refreshDelay is when to renew something that expires (TS 24.229 5.1.1.4.1).
func refreshDelay(granted time.Duration) time.Duration {
	return max(granted/2, granted-600*time.Second)
}

func (d *device) registrationFailed(err error) {
	d.registration.active, d.trouble = false, err
	d.settings.refresh.stop()
}

// needRegistration is the first check of an action that sends a request.
func (d *device) needRegistration() error {
	switch {
	case d.registration.active:
		return nil
	case d.trouble != nil:
		return fmt.Errorf("the reference client is not registered: %w", d.trouble)
	default:
		return errors.New("the reference client is not registered")
	}
}

// followRegistration subscribes to the reg event (RFC 3680).
func (d *device) followRegistration() {
	if !d.does(regEvent) {
		return
	}
	dlg := d.newDialog(d.pixit.PublicID, d.pixit.PublicID, d.initialRoutes())
	m := d.newRequest(dlg, "SUBSCRIBE")
	m.add("Contact", d.contact())
	m.add("Event", "reg")
	m.add("Accept", "application/reginfo+xml")
	m.add("Expires", "600000")
	d.subscribe(dlg, m, func(*message) {}).background = true
}

func notifiesRegistration(tx *serverTx) bool {
	return first(split(tx.request.get("Event"), ';')) == "reg"
}

func (d *device) registrationNotified(tx *serverTx) {
	if tx.dialog == nil {
		d.respond(tx, tx.noSuchCall())
		return
	}
	d.respond(tx, tx.response(200, "OK"))
}
