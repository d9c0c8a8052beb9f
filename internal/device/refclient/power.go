package refclient

import (
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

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
