package ss

import (
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Identity returns the call's MCPTT session identity.
func (c *Call) Identity() string { return c.call.LocalTarget }

// Subchannel is a call's part of an MBMS bearer.
type Subchannel struct {
	call *Call
	ends media.Subchannel
}

// MapToBearer sends Map Group To Bearer on the general purpose subchannel that
// has been announced. The call's own methods go on sending by unicast.
func (c *Call) MapToBearer() *Subchannel {
	s := c.sim
	s.x.Step()
	if s.pixit.Driver == settings.DriverBuiltin && !s.pixit.Location.GeneralPurpose.Addr().IsLoopback() {
		s.Inconclusive("the reference client hears a bearer only at a loopback address: set ss_mbms_general_purpose to 127.0.0.1:0")
	}
	s.clearFloorLink()
	c.awaitPath(false)
	ends, err := c.inProgress().MapToBearer()
	s.sentMedia(err)
	return &Subchannel{c, ends}
}

// SendControl is Call.SendControl over the bearer.
func (b *Subchannel) SendControl(template string, values Values) {
	b.call.sim.x.Step()
	b.call.sim.clearFloorLink()
	b.call.sim.sentMedia(b.call.call.Media.SendOn(b.ends, template, copyOf(values)))
}

// Talk is Call.Talk over the bearer.
func (b *Subchannel) Talk() {
	b.call.sim.playBurst(func(first bool) error { return b.call.call.Media.TalkOn(b.ends, first) })
}

// Unmap sends Unmap Group To Bearer.
func (b *Subchannel) Unmap() {
	b.call.sim.x.Step()
	b.call.sim.clearFloorLink()
	b.call.sim.sentMedia(b.call.call.Unmap(b.ends))
}
