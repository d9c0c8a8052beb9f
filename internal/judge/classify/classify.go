// Package classify says what kind of request a client has sent, and what kind of
// call it asks for. The tables, the history and the server all read this answer.
//
// A faulty request is classed as what it was meant to be, so that its table can
// say what is wrong with it.
package classify

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Procedure is what a request is for. Tables know its text as the value "procedure".
type Procedure string

// The procedures.
const (
	Unknown      Procedure = "unknown"
	Registration Procedure = "registration"
	Capabilities Procedure = "capabilities"

	Call             Procedure = "call"
	PreEstablishment Procedure = "pre-establishment"
	ReferredCall     Procedure = "referred-call"
	ReferredLeave    Procedure = "referred-leave"
	// OtherCall is an INVITE of MCData or MCVideo.
	OtherCall Procedure = "other-call"

	Reinvite        Procedure = "re-invite"
	Update          Procedure = "update"
	Acknowledgement Procedure = "acknowledgement"
	Cancellation    Procedure = "cancellation"
	Release         Procedure = "release"
	// InDialog is an INFO, a PRACK or a NOTIFY.
	InDialog Procedure = "in-dialog"

	Alert              Procedure = "alert"
	EmergencyCancel    Procedure = "emergency-cancel"
	AffiliationCommand Procedure = "affiliation-command"
	MBMSReport         Procedure = "mbms-report"
	LocationReport     Procedure = "location-report"
	Text               Procedure = "text"
	OtherMessage       Procedure = "other-message"

	SettingsPublication    Procedure = "settings-publication"
	AffiliationPublication Procedure = "affiliation-publication"
	OtherPublication       Procedure = "other-publication"

	SettingsSubscription    Procedure = "settings-subscription"
	AffiliationSubscription Procedure = "affiliation-subscription"
	ConferenceSubscription  Procedure = "conference-subscription"
	DocumentSubscription    Procedure = "document-subscription"
	OtherSubscription       Procedure = "other-subscription"
)

// The event packages of TS 24.379.
const (
	SettingsEvent    = "poc-settings"
	AffiliationEvent = "presence"
	ConferenceEvent  = "conference"
	DocumentsEvent   = "xcap-diff"
)

// Class is the kind of a request. That of any other message is the zero value.
type Class struct {
	Procedure Procedure
	Service   Service
	// OfSession marks a request about a pre-established session itself, and no call on it.
	OfSession bool
}

// Of classes a request. continues is the class of the request that began its
// dialog or its publication, or of the INVITE that an ACK is for. It is the zero
// value if there is none, or if that was not seen.
func Of(request *field.Message, continues Class) Class {
	method := request.Text("Method")
	if method == "" {
		return Class{}
	}
	c := Class{Procedure: Unknown, Service: MCPTT}
	switch method {
	case "INVITE":
		c.Service = serviceOf(request, continues)
		c.Procedure = ofInvite(request, c.Service)
	case "MESSAGE":
		c.Service = serviceOf(request, continues)
		c.Procedure = ofMessage(request, c.Service)
	case "PUBLISH":
		c.Service = serviceOfState(request, continues)
		c.Procedure = ofPublish(request, c.Service)
	case "SUBSCRIBE":
		c.Service = serviceOfState(request, continues)
		c.Procedure = ofSubscribe(request, c.Service, continues)
	case "REFER":
		if c.Procedure = ReferredCall; request.Holds("referred/method", "BYE") && !request.Holds("Refer-To/uri/scheme", "cid") {
			c.Procedure = ReferredLeave
		}
	default:
		if p, known := byMethod[method]; known {
			c.Procedure = p
		}
	}
	c.OfSession = c.Procedure == PreEstablishment || continues.OfSession && !request.Has(info)
	return c
}

const info = "body/mcptt-info"

var byMethod = map[string]Procedure{
	"REGISTER": Registration, "OPTIONS": Capabilities, "UPDATE": Update, "ACK": Acknowledgement, "CANCEL": Cancellation,
	"BYE": Release, "INFO": InDialog, "PRACK": InDialog, "NOTIFY": InDialog,
}

// Event returns the event package that a request names.
func Event(request *field.Message) string { return strings.ToLower(request.Text("Event")) }

func ofInvite(invite *field.Message, service Service) Procedure {
	switch {
	case service.Other():
		return OtherCall
	case invite.Has("To/tag"):
		return Reinvite
	case preEstablishes(invite):
		return PreEstablishment
	}
	return Call
}

// preEstablishes follows TS 24.379 8.2.1. An INVITE has to show a sign of MCPTT
// and none of a call, so that a call that merely lacks its mcptt-info, or a
// plain SIP phone's, is not excused. Only a pre-established session uses ICE.
func preEstablishes(invite *field.Message) bool {
	switch {
	case !invite.Holds("Content-Type", "application/sdp"), invite.Has("Answer-Mode"), invite.Has("Priv-Answer-Mode"):
		return false
	case !namesMCPTT(invite) && !hasFloorControl(invite):
		return false
	}
	return invite.Has("body/sdp/audio/candidate") ||
		!invite.Has("Resource-Priority") && !invite.Holds("Accept", "application/vnd.3gpp.mcptt-info+xml")
}

// ofMessage goes by the body that matters most: a report may ride on any request.
func ofMessage(message *field.Message, service Service) Procedure {
	switch {
	case service.Other():
		return OtherMessage
	case message.Has(info + "/alert-ind"):
		return Alert
	case message.Has(info + "/emergency-ind"):
		return EmergencyCancel
	case message.Has("body/affiliation-command"):
		return AffiliationCommand
	case message.Has("body/mbms-usage-info"):
		return MBMSReport
	case message.Has("body/text"):
		return Text
	case message.Has("body/location-info"):
		return LocationReport
	}
	return OtherMessage
}

func ofPublish(publish *field.Message, service Service) Procedure {
	switch event := Event(publish); {
	case service != MCPTT:
		return OtherPublication
	case event == SettingsEvent || publish.Has("body/poc-settings"):
		return SettingsPublication
	case event == AffiliationEvent || publish.Has("body/pidf"):
		return AffiliationPublication
	}
	return OtherPublication
}

var subscriptions = map[string]Procedure{
	SettingsEvent: SettingsSubscription, AffiliationEvent: AffiliationSubscription,
	ConferenceEvent: ConferenceSubscription, DocumentsEvent: DocumentSubscription,
}

func ofSubscribe(subscribe *field.Message, service Service, continues Class) Procedure {
	p, known := subscriptions[Event(subscribe)]
	// A request-type asks for some other state than affiliation in the same package.
	otherState := p == AffiliationSubscription && (subscribe.Has(requestType) || continues.Procedure == OtherSubscription)
	if !known || otherState || service != MCPTT {
		return OtherSubscription
	}
	return p
}
