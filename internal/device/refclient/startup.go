package refclient

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"net/http"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// initialConfiguration is what the client reads of that document (TS 24.484 7.2).
type initialConfiguration struct {
	XMLName        xml.Name `xml:"urn:3gpp:mcptt:mcpttUEinitConfig:1.0 mcptt-UE-initial-configuration"`
	Authentication string   `xml:"on-network>App-Server-Info>idms-auth-endpoint"`
	Token          string   `xml:"on-network>App-Server-Info>idms-token-endpoint"`
	Proxy          string   `xml:"on-network>App-Server-Info>http-proxy"`
	KMS            string   `xml:"on-network>App-Server-Info>kms"`
	GMS            string   `xml:"on-network>GMS-URI"`
	GMSRoot        string   `xml:"on-network>GMS-XCAP-root-URI"`
	CMSRoot        string   `xml:"on-network>CMS-XCAP-root-URI"`
}

// startUp is how far the device has come on the side of HTTP.
type startUp struct {
	servers initialConfiguration
	// ready is true once the client has all that service authorisation needs.
	ready bool
}

// start registers, and beside that fetches the initial configuration and signs
// in. A client that shows its token in REGISTER must have the token first.
func (d *device) start() error {
	if !d.pixit.UsesHTTP() {
		d.startUp.ready = true
	} else if d.web.direct == nil {
		if err := d.openWeb(); err != nil {
			return err
		}
		d.fetchInitialConfiguration()
	}
	if d.startUp.ready || !d.authorisesByRegister() {
		d.register()
	}
	return nil
}

func (d *device) fetchInitialConfiguration() {
	address := fmt.Sprintf("%s/xcap-root/org.3gpp.mcptt.ue-init-config/users/sip:%[2]s/%[2]s", d.pixit.HTTPS.Origin(), d.clientID)
	d.fetch(d.web.direct, address, nil, http.Header{}, func(response webResponse) {
		servers := &d.startUp.servers
		err := xml.Unmarshal(response.body, servers)
		if err == nil && servers.Proxy != "" && !d.has(bypassProxy) {
			err = d.web.useProxy(servers.Proxy)
		}
		switch {
		case err != nil:
			d.trouble = fmt.Errorf("the initial UE configuration (status %d): %w", response.status, err)
		case d.pixit.SignIn.On && !d.has(noSignIn):
			d.requestSignIn()
		default:
			d.becomeReady()
		}
	})
}

// becomeReady follows the sign-in, if there is one.
func (d *device) becomeReady() { d.getKeys(d.keysReady) }

func (d *device) keysReady() {
	d.startUp.ready = true
	if d.registration.active {
		d.startService()
	} else if d.authorisesByRegister() {
		d.register()
	}
}

// startService follows an initial registration or a sign-in, whichever ends last.
func (d *device) startService() {
	if !d.startUp.ready {
		return
	}
	d.authorise()
	if d.pixit.Calls.RefUnaskedSession {
		d.queue = append(d.queue, func() { d.trouble = cmp.Or(d.openSession(uppertester.Params{}), d.trouble) })
	}
	if d.pixit.UsesHTTP() {
		d.queue = append(d.queue, d.followDocuments)
	}
}

// powerOffWait bounds each stage of power_off. It covers the loss of two
// copies of a request.
const powerOffWait = 4 * t1

// powerProcedure switches the device on and off.
func powerProcedure() procedure {
	return procedure{actions: []action{
		{name: uppertester.PowerOn, control: (*Client).powerOn},
		{name: uppertester.PowerOff, control: (*Client).powerOff},
	}}
}

type power struct {
	stopping bool     // power_off has been asked for
	leaving  bool     // and earlier work is over: nothing new may start
	whenOff  []func() // in the order given
}

func (c *Client) powerOn(params uppertester.Params, reply func(uppertester.Reply)) {
	if d := c.device; d != nil && d.power.stopping {
		d.power.whenOff = append(d.power.whenOff, func() { c.powerOn(params, reply) })
		return
	}
	if c.device == nil {
		d, err := c.newDevice()
		if err != nil {
			reply(outcome(err))
			return
		}
		c.device = d
	}
	if d := c.device; !d.registration.active && !d.busy() {
		reply(outcome(d.start()))
		return
	}
	reply(outcome(nil))
}

func (c *Client) powerOff(params uppertester.Params, reply func(uppertester.Reply)) {
	d := c.device
	if d == nil {
		reply(outcome(nil))
		return
	}
	d.power.whenOff = append(d.power.whenOff, func() { c.powerOff(params, reply) })
	if d.power.stopping {
		return
	}
	d.power.stopping = true
	d.inStages(d.link.patience(powerOffWait),
		func() {
			d.power.leaving, d.queue = true, nil
			d.endCall()
		},
		d.deregister,
		func() {
			d.shutDown()
			for _, next := range d.power.whenOff {
				next()
			}
		})
}

// inStages runs each stage once the work before it has ended, or has been
// waited for in vain. Such work is not waited for a second time.
func (d *device) inStages(limit time.Duration, stages ...func()) {
	if len(stages) == 0 {
		return
	}
	d.await(d.idle, limit, func() {
		for _, tx := range d.clientTxs {
			tx.background = true
		}
		stages[0]()
		d.inStages(limit, stages[1:]...)
	})
}
