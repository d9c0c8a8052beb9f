package mcptt

import (
	"cmp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Kind is the sort of a call.
type Kind struct {
	Type callkind.Type
	// Group is "" in a private call.
	Group                   string
	Priority                callkind.Priority
	Broadcast, FloorControl bool
}

// tellFloor makes the Floor Indicator follow the call's kind.
func (c *Call) tellFloor() {
	c.Media.Kind = string(cmp.Or(c.Kind.Priority, callkind.Normal))
	if c.Kind.Broadcast && c.Media.Kind == string(callkind.Normal) {
		c.Media.Kind = "broadcast"
	}
}

// follow takes on what a client's INVITE or re-INVITE asks for.
func (k *Kind) follow(invite *stack.Message) {
	info := invite.First("body/mcptt-info")
	if invite.Message == invite.Dialog.First {
		k.Start(info)
	}
	k.FloorControl = invite.Has("body/sdp/application") || !invite.Has("body/sdp") && k.FloorControl
	k.Change(info)
}

// Start takes on the sort of call that an mcptt-info asks for.
func (k *Kind) Start(info *field.Node) {
	k.Type, k.Priority = callkind.Type(info.Text("session-type")), callkind.Normal
	k.Broadcast = info.Holds("broadcast-ind", "true")
	if k.Type != callkind.Private {
		k.Group = info.Text("mcptt-request-uri")
	}
}

// Change takes on the priority that an mcptt-info asks for.
func (k *Kind) Change(info *field.Node) {
	switch {
	case info.Holds("emergency-ind", "true"):
		k.Priority = callkind.Emergency
	case info.Holds("imminentperil-ind", "true"):
		k.Priority = callkind.ImminentPeril
	case k.Priority == callkind.Emergency && info.Holds("emergency-ind", "false"),
		k.Priority == callkind.ImminentPeril && info.Holds("imminentperil-ind", "false"):
		k.Priority = callkind.Normal
	}
}
