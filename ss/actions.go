package ss

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Option is a detail of a user action.
type Option struct {
	apply func(*uppertester.Params, *settings.PIXIT)
}

// The options of calls and alerts.
var (
	// GroupA is the prearranged group px_MCPTT_Group_A_ID.
	GroupA = Option{func(a *uppertester.Params, p *settings.PIXIT) { a.Target = p.GroupA }}
	// UserB is px_MCPTT_ID_User_B. A call to it is private.
	UserB = Option{func(a *uppertester.Params, p *settings.PIXIT) {
		if a.Target = p.UserB; a.Type != "" {
			a.Type = callkind.Private
		}
	}}
	Emergency     = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Priority = callkind.Emergency }}
	ImminentPeril = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Priority = callkind.ImminentPeril }}
	// WithAlert raises an emergency alert along with an emergency call.
	WithAlert = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Alert = new(true) }}
)

func (u *User) params(params uppertester.Params, options []Option) uppertester.Params {
	for _, option := range options {
		option.apply(&params, u.sim.pixit)
	}
	return params
}

// PowerOn switches the device on. If an earlier case left it on, it is
// switched off first.
func (u *User) PowerOn() { u.sim.x.PowerOn() }

// PowerOff switches the device off.
func (u *User) PowerOff() { u.sim.x.PowerOff() }
