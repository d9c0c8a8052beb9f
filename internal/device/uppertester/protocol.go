// Package uppertester works the user's side of the device under test: it
// carries each user action to a driver, and the driver's reply back.
package uppertester

import (
	"context"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
)

// Driver performs user actions on a device. Do returns when the action is
// done or ctx ends; a driver that breaks replies Error.
type Driver interface {
	Do(ctx context.Context, request Request) Reply
}

// Action is something that a user does.
type Action string

// The actions that every case needs. The others are beside their procedures.
const (
	PowerOn    Action = "power_on"
	PowerOff   Action = "power_off"
	Indication Action = "indication"
)

// Notice is something that a device shows or tells its user.
type Notice string

// Request is one user action.
type Request struct {
	Action Action `json:"action"`
	Case   string `json:"case"`
	Params Params `json:"params"`
}

// Params are the details of an action. Each action uses a few of them.
type Params struct {
	Type     callkind.Type     `json:"type,omitempty"`
	Target   string            `json:"target,omitempty"`
	Priority callkind.Priority `json:"priority,omitempty"`
	// Alert is set, to true or false, in every call.
	Alert  *bool  `json:"alert,omitempty"`
	Notice Notice `json:"notice,omitempty"`
	CallParams
	ServiceParams
	LocationParams
	SignInParams
}

// Result is the outcome of an action.
type Result string

// The results.
const (
	OK          Result = "ok"
	No          Result = "no"
	Unsupported Result = "unsupported"
	Error       Result = "error"
)

// Reply is a driver's answer to a Request.
type Reply struct {
	Result Result `json:"result"`
	Detail string `json:"detail,omitempty"`
}
