package ss

import (
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// The notices of calls.
const (
	CallEstablished   = uppertester.CallEstablished
	IncomingCall      = uppertester.IncomingCall
	EmergencyCall     = uppertester.EmergencyCall
	ImminentPerilCall = uppertester.ImminentPerilCall
	// NormalCall is the notice that a call's emergency or imminent peril is over.
	NormalCall = uppertester.NormalCall
	// CallerAlert is the notice of an emergency alert that came with a call.
	CallerAlert = uppertester.CallerAlert
)

// The further options of calls.
var (
	// Chat makes it a call of the chat group, ss_chat_group.
	Chat = Option{func(a *uppertester.Params, p *settings.PIXIT) {
		a.Type, a.Target = callkind.Chat, p.Documents.ChatGroup
	}}
	Broadcast = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Broadcast = true }}
	// Manual and ForcedAuto are commencement modes. Without either, it is automatic.
	Manual              = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Commencement = callkind.Manual }}
	ForcedAuto          = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Commencement = callkind.ForcedAuto }}
	WithoutFloorControl = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.NoFloorControl = true }}
	// WithoutFloorRequest starts a call with no implicit floor request.
	WithoutFloorRequest = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.NoFloorRequest = true }}
)

func (u *User) callParams(options []Option) uppertester.Params {
	return u.params(uppertester.Params{Type: callkind.Prearranged, Priority: callkind.Normal, Alert: new(false)}, options)
}

// Call starts a call: by default a normal, prearranged one with no alert.
func (u *User) Call(options ...Option) { u.act(uppertester.Call, u.callParams(options)) }

// HangUp ends the call.
func (u *User) HangUp() { u.act(uppertester.HangUp, uppertester.Params{}) }

// Answer accepts the call that is ringing.
func (u *User) Answer() { u.act(uppertester.Answer, uppertester.Params{}) }

// Decline refuses the call that is ringing.
func (u *User) Decline() { u.act(uppertester.Decline, uppertester.Params{}) }

// Upgrade makes the call an Emergency one, perhaps WithAlert, or an ImminentPeril one.
func (u *User) Upgrade(options ...Option) {
	params := u.params(uppertester.Params{Alert: new(false)}, options)
	u.act(uppertester.Upgrade, params)
	u.asked["alert"] = []string{strconv.FormatBool(*params.Alert)}
}

// Downgrade cancels the call's Emergency or ImminentPeril.
func (u *User) Downgrade(priority Option) {
	u.act(uppertester.Downgrade, u.params(uppertester.Params{}, []Option{priority}))
	u.asked["alert"] = []string{"false"}
}
