package uppertester

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
)

// The actions of calls.
const (
	Call      Action = "call"
	HangUp    Action = "hang_up"
	Answer    Action = "answer"
	Decline   Action = "decline"
	Upgrade   Action = "upgrade"
	Downgrade Action = "downgrade"
)

// The notices of calls.
const (
	CallEstablished   Notice = "call-established"
	IncomingCall      Notice = "incoming-call"
	EmergencyCall     Notice = "emergency-call"
	ImminentPerilCall Notice = "imminent-peril-call"
	NormalCall        Notice = "normal-call"
	CallerAlert       Notice = "caller-alert"
)

// CallParams are the further details of calls.
type CallParams struct {
	Commencement   callkind.Commencement `json:"commencement,omitempty"`
	Broadcast      bool                  `json:"broadcast,omitempty"`
	NoFloorControl bool                  `json:"no_floor_control,omitempty"`
	NoFloorRequest bool                  `json:"no_floor_request,omitempty"`
	PreEstablished bool                  `json:"pre_established,omitempty"`
}

var callTopic = topic{
	actions: []actionEntry{
		{Call, "starts a call", "`type`: `prearranged`, `chat` or `private`; `target`; `priority`: `normal`, `emergency` or `imminent-peril`; `alert`: true or false. Only where they apply: `commencement`: `manual` or `forced-automatic`; `broadcast`: true; `no_floor_control`: true; `no_floor_request`: true; `pre_established`: true", Params.callInstruction},
		{HangUp, "ends the call", "", fixed("End the call.")},
		{Answer, "answers the call that is ringing", "", fixed("Answer the incoming call.")},
		{Decline, "declines the call that is ringing", "", fixed("Decline the incoming call.")},
		{Upgrade, "raises the priority of the call", "`priority`: `emergency` or `imminent-peril`; `alert`: true or false", func(p Params) string {
			return fmt.Sprintf("Upgrade the call to an %s call%s.", words(p.Priority), p.withAlert())
		}},
		{Downgrade, "returns the call to normal priority", "`priority`: the one to cancel", func(p Params) string {
			return fmt.Sprintf("Cancel the call's %s, and stay in the call.", words(p.Priority))
		}},
	},
	notices: []noticeEntry{
		{CallEstablished, "that the call is set up", ""},
		{IncomingCall, "of a call that waits to be answered", ""},
		{EmergencyCall, "that the call is an emergency call", ""},
		{ImminentPerilCall, "that the call is an imminent peril call", ""},
		{NormalCall, "that the call's emergency or imminent peril is over", ""},
		{CallerAlert, "that the caller has raised an emergency alert", ""},
	},
}

func (p Params) callInstruction() string {
	kind := words(cmp.Or(p.Priority, callkind.Normal)) + " " + words(p.Type)
	if p.Broadcast {
		kind += " broadcast"
	}
	if p.Type == callkind.Prearranged || p.Type == callkind.Chat {
		kind += " group"
	}
	article := "a"
	if p.Priority == callkind.Emergency || p.Priority == callkind.ImminentPeril {
		article = "an"
	}
	details := p.withAlert()
	if p.Commencement != "" {
		details += ", with " + words(p.Commencement) + " commencement"
	}
	if p.NoFloorRequest {
		details += ", without asking for the floor"
	}
	if p.NoFloorControl {
		details += ", without floor control"
	}
	if p.PreEstablished {
		details += ", on the pre-established session"
	}
	return fmt.Sprintf("Start %s %s call%s%s.", article, strings.TrimSpace(kind), p.toTarget(), details)
}

func (p Params) withAlert() string {
	switch {
	case p.Alert != nil && *p.Alert:
		return ", with an emergency alert"
	case p.Priority == callkind.Emergency:
		return ", without an emergency alert"
	}
	return ""
}
