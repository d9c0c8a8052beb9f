package refclient

import (
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// breakdown is the device's way to ref_breakdown. It lasts until power_off.
type breakdown struct {
	messages int
	deaf     bool
	mute     bool // it has died or hung
}

// count counts a SIP or media plane control message, before it is read or after it is sent.
func (d *device) count() {
	b := &d.breakdown
	if b.messages++; d.pixit.RefBreakdown == settings.NoBreakdown || b.messages != d.pixit.RefBreakdownAt || d.power.stopping {
		return
	}
	b.deaf, b.mute = true, d.pixit.RefBreakdown != settings.GoesDeaf
	if d.pixit.RefBreakdown == settings.Dies {
		for socket := range d.transport.sockets {
			d.transport.release(socket)
		}
	}
}

// pretend is the upper tester of a broken device: it replies ok to everything.
// A device that is only deaf still acts.
func (d *device) pretend(a action, params uppertester.Params, reply func(uppertester.Reply)) {
	switch ok := outcome(nil); {
	case a.name == uppertester.PowerOff && d.breakdown.mute:
		d.shutDown()
		reply(ok)
	case a.name == uppertester.PowerOff:
		a.control(d.Client, params, reply)
	case a.run != nil && !d.breakdown.mute:
		_ = a.run(d, params) // nobody is told
		reply(ok)
	default:
		reply(ok)
	}
}
