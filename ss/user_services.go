package ss

import (
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// The notices of affiliation and alerts.
const (
	AffiliationShown    = uppertester.Affiliated
	NoAffiliationShown  = uppertester.NotAffiliated
	AlertReceived       = uppertester.AlertReceived
	AlertCancelled      = uppertester.AlertCancelled
	GroupEmergency      = uppertester.GroupEmergency
	GroupEmergencyEnded = uppertester.GroupEmergencyEnded
	TextReceived        = uppertester.TextReceived
)

// State is something that a user can subscribe to.
type State = uppertester.State

// The states.
const (
	ServiceSettings   = uppertester.ServiceSettings
	AffiliationStatus = uppertester.AffiliationStatus
	// CallParticipants is the conference event package of the call in progress.
	CallParticipants = uppertester.CallParticipants
)

// The options of affiliation and of notices.
var (
	// GroupB is the group px_MCPTT_Group_B_ID.
	GroupB = Option{func(a *uppertester.Params, p *settings.PIXIT) { a.Target = p.Services.GroupB }}
	// OfUserB makes an action or a notice one about px_MCPTT_ID_User_B.
	OfUserB = Option{func(a *uppertester.Params, p *settings.PIXIT) { a.OtherUser = p.UserB }}
	// Negotiated leaves a change of affiliation for the other user to accept.
	Negotiated = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Negotiated = true }}
)

// Saying is the text that a notice has.
func Saying(text string) Option {
	return Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.Text = text }}
}

func (u *User) actWith(action uppertester.Action, service uppertester.ServiceParams, options ...Option) {
	u.act(action, u.params(uppertester.Params{ServiceParams: service}, options))
}

// Alert raises an emergency alert to a group.
func (u *User) Alert(group Option) {
	u.actWith(uppertester.Alert, uppertester.ServiceParams{}, group)
	u.asked["alert"] = []string{"true"}
}

// TryAlert asks for an alert that the device may refuse, and waits until the user is done.
func (u *User) TryAlert(group Option) {
	u.sim.x.MayRefuse = true
	u.Alert(group)
	u.sim.x.Settle()
	u.sim.x.MayRefuse = false
}

// CancelAlert cancels the user's emergency alert to a group.
func (u *User) CancelAlert(group Option) {
	u.actWith(uppertester.CancelAlert, uppertester.ServiceParams{}, group)
	u.asked["alert"] = []string{"false"}
}

// ClearEmergency ends the device's own emergency state.
func (u *User) ClearEmergency() { u.act(uppertester.ClearEmergency, uppertester.Params{}) }

// ForbidAlerts takes the right to raise alerts out of the user's profile.
func (u *User) ForbidAlerts() { u.act(uppertester.ForbidAlerts, uppertester.Params{}) }

// AllowAlerts gives that right back.
func (u *User) AllowAlerts() { u.act(uppertester.AllowAlerts, uppertester.Params{}) }

// AnswerMode is how the service settings have the client answer a call.
type AnswerMode string

// The answer modes.
const (
	AutomaticAnswer AnswerMode = "automatic"
	ManualAnswer    AnswerMode = "manual"
)

// ChangeSettings sets the answer mode of the service settings.
func (u *User) ChangeSettings(mode AnswerMode) {
	u.actWith(uppertester.ChangeSettings, uppertester.ServiceParams{AnswerSetting: string(mode)})
	u.asked["answer-setting"] = []string{string(mode)}
}

// LogOff leaves the MCPTT service, which removes the service settings.
func (u *User) LogOff() { u.act(uppertester.LogOff, uppertester.Params{}) }

// Subscribe starts to follow a state of the user's own.
func (u *User) Subscribe(state State) {
	u.actWith(uppertester.Subscribe, uppertester.ServiceParams{State: state})
}

// Unsubscribe stops following it.
func (u *User) Unsubscribe(state State) {
	u.actWith(uppertester.Unsubscribe, uppertester.ServiceParams{State: state})
}

// FetchAffiliation reads an affiliation status once: the user's own, or that OfUserB.
func (u *User) FetchAffiliation(options ...Option) {
	u.actWith(uppertester.Fetch, uppertester.ServiceParams{State: AffiliationStatus}, options...)
}

// Affiliate affiliates the user, or with OfUserB that user, to a group.
func (u *User) Affiliate(options ...Option) {
	u.actWith(uppertester.Affiliate, uppertester.ServiceParams{}, options...)
}

// Deaffiliate is the reverse of Affiliate.
func (u *User) Deaffiliate(options ...Option) {
	u.actWith(uppertester.Deaffiliate, uppertester.ServiceParams{}, options...)
}

// AcceptAffiliationCommand agrees to another user's request, if the device
// asks. One that does not ask may have acted already, and that counts.
func (u *User) AcceptAffiliationCommand() {
	u.sim.x.Ask(uppertester.AcceptCommand, uppertester.Params{})
}
