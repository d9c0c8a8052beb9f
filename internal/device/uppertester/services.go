package uppertester

import (
	"cmp"
	"fmt"
	"strings"
)

// The actions of settings, affiliation and alerts.
const (
	Alert          Action = "alert"
	CancelAlert    Action = "cancel_alert"
	ClearEmergency Action = "clear_emergency"
	ForbidAlerts   Action = "forbid_alerts"
	AllowAlerts    Action = "allow_alerts"

	ChangeSettings Action = "change_settings"
	LogOff         Action = "log_off"
	Subscribe      Action = "subscribe"
	Unsubscribe    Action = "unsubscribe"
	Fetch          Action = "fetch"

	Affiliate     Action = "affiliate"
	Deaffiliate   Action = "deaffiliate"
	AcceptCommand Action = "accept_affiliation_command"
)

// The notices of affiliation and alerts.
const (
	Affiliated          Notice = "affiliated"
	NotAffiliated       Notice = "not-affiliated"
	AlertReceived       Notice = "alert-received"
	AlertCancelled      Notice = "alert-cancelled"
	GroupEmergency      Notice = "group-emergency"
	GroupEmergencyEnded Notice = "group-emergency-ended"
	TextReceived        Notice = "text-received"
)

// State is something that a user can subscribe to.
type State string

// The states.
const (
	ServiceSettings   State = "service-settings"
	AffiliationStatus State = "affiliation-status"
	CallParticipants  State = "call-participants"
)

// ServiceParams are the details of settings, affiliation and alerts.
type ServiceParams struct {
	// AnswerSetting is automatic or manual.
	AnswerSetting string `json:"answer_setting,omitempty"`
	State         State  `json:"state,omitempty"`
	// OtherUser is the MCPTT ID of whom the action or notice is about, if that is not the device's user.
	OtherUser string `json:"other_user,omitempty"`
	// Negotiated asks the other user, who may refuse.
	Negotiated bool   `json:"negotiated,omitempty"`
	Text       string `json:"text,omitempty"`
}

const (
	stateParams       = "`state`: `service-settings`, `affiliation-status` or `call-participants`"
	affiliationParams = "`target`; for another user, `other_user`, and `negotiated`: true to ask that user"
)

var serviceTopic = topic{
	actions: []actionEntry{
		{Alert, "raises an emergency alert, or tries to", "`target`", func(p Params) string { return "Send an emergency alert" + p.toTarget() + ", without a call." }},
		{CancelAlert, "cancels an emergency alert", "`target`", func(p Params) string { return "Cancel the emergency alert" + p.toTarget() + "." }},
		{ClearEmergency, "clears the emergency state, staying registered", "", fixed("Clear the device's emergency state, and leave it registered.")},
		{ForbidAlerts, "loses the right to raise alerts", "", fixed("Give the device a user profile whose allow-activate-emergency-alert is false.")},
		{AllowAlerts, "gets that right back", "", fixed("Give the device a user profile whose allow-activate-emergency-alert is true.")},
		{ChangeSettings, "changes the service settings", "`answer_setting`: `automatic` or `manual`", func(p Params) string {
			return "Set the answer mode in the service settings to " + p.AnswerSetting + "."
		}},
		{LogOff, "logs off the MCPTT service, staying registered", "", fixed("Log off the MCPTT service, and leave the device on.")},
		{Subscribe, "starts to follow a state", stateParams, func(p Params) string { return "Subscribe to " + p.state() + "." }},
		{Unsubscribe, "stops following it", stateParams, func(p Params) string { return "Unsubscribe from " + p.state() + "." }},
		{Fetch, "reads a state once", "`state`: `affiliation-status`; `other_user`, for another user's", func(p Params) string {
			return "Fetch " + p.state() + " once, without a lasting subscription."
		}},
		{Affiliate, "affiliates to a group", affiliationParams, func(p Params) string { return p.affiliation("Affiliate", "to") }},
		{Deaffiliate, "de-affiliates from a group", affiliationParams, func(p Params) string { return p.affiliation("De-affiliate", "from") }},
		{AcceptCommand, "agrees to a request to change affiliation, if the device asks", "", fixed("If the device asks whether to change its affiliation, agree.")},
	},
	notices: []noticeEntry{
		{Affiliated, "that the affiliation status is affiliated", "`target`; `other_user`, for another user's"},
		{NotAffiliated, "that the affiliation status is not affiliated", "`target`"},
		{AlertReceived, "of another user's emergency alert", "`target`, `other_user`"},
		{AlertCancelled, "that another user's emergency alert is cancelled", "`target`, `other_user`"},
		{GroupEmergency, "that a group is in an emergency", "`target`"},
		{GroupEmergencyEnded, "that a group's emergency is over", "`target`"},
		{TextReceived, "the text of a message", "`text`"},
	},
}

func (p Params) state() string {
	if p.State == CallParticipants {
		return "the participants of the call"
	}
	if p.OtherUser != "" {
		return "the " + words(p.State) + " of " + p.OtherUser
	}
	return "the user's " + words(p.State)
}

func (p Params) affiliation(verb, preposition string) string {
	mode := ""
	switch {
	case p.Negotiated:
		mode = ", in negotiated mode"
	case p.OtherUser != "":
		mode = ", in mandatory mode"
	}
	return fmt.Sprintf("%s %s %s %s%s.", verb, cmp.Or(p.OtherUser, "the user"), preposition, p.Target, mode)
}

// details ends the question about a notice with what it must have named.
func (p Params) details() string {
	var named []string
	for _, detail := range []string{p.OtherUser, p.Target, p.Text} {
		if detail != "" {
			named = append(named, detail)
		}
	}
	if named == nil {
		return ""
	}
	return " (" + strings.Join(named, ", ") + ")"
}
