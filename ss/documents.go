package ss

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
)

// Document is a kind of document that a client fetches by XCAP.
type Document struct {
	name string
	auid xcap.AUID
}

// The documents.
var (
	UEConfiguration      = Document{"UE configuration", xcap.UEConfiguration}
	UserProfile          = Document{"user profile", xcap.UserProfile}
	ServiceConfiguration = Document{"service configuration", xcap.ServiceConfiguration}
	GroupDocument        = Document{"group document", xcap.Group}
)

// String names the document.
func (d Document) String() string { return d.name }

// Request is an XCAP request for the document.
func (d Document) Request() Event {
	return httpEvent("request for the "+d.name, func(r *web.Request) bool { return d.auid.Names(r.Path()) })
}

// Subscription is a SUBSCRIBE that lists the document.
func (d Document) Subscription() Event {
	return SUBSCRIBE.Where("to the "+d.name, func(m *Message) bool {
		return !m.Has("To/tag") && slices.ContainsFunc(m.Texts(mcptt.Resources), d.auid.Names)
	})
}

// ServeEmergencyPriority puts another r-value in the service configuration for
// the rest of the case, and notifies the client. Templates then expect it.
func (s *Sim) ServeEmergencyPriority(value string) {
	s.x.Step()
	served := *s.pixit
	served.Priority.Emergency = value
	s.PIXIT = labPIXIT(&served)
	s.network.Reconfigure(&served)
	s.x.CheckNetwork()
}

// Right is something that the user profile allows.
type Right struct{ right xcap.Right }

// The rights to raise emergency alerts, and to make emergency and imminent peril group calls.
var (
	AlertRight        = Right{xcap.Alerts}
	PriorityCallRight = Right{xcap.PriorityCalls}
)

// ServeRight notifies the client of a user profile that has every right, or for
// the rest of the case all but this one.
func (s *Sim) ServeRight(r Right, allowed bool) {
	s.x.Step()
	if allowed {
		r = Right{}
	}
	s.network.Server.Withdraw(r.right)
	s.x.CheckNetwork()
}
