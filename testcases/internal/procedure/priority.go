package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// Urgency is a priority that a call can be given and lose again.
type Urgency struct {
	Name    string
	Options []Option
	// raised and cancelled are the conditions of the client's re-INVITEs.
	raised, cancelled string
	notice            Notice
}

// The priorities above a normal call's.
var (
	AnEmergency          = Urgency{"an emergency call", []Option{Emergency}, "EMERGENCY-CALL", "EMERGENCY-CANCEL", EmergencyCall}
	AnEmergencyWithAlert = Urgency{"an emergency call with an alert", []Option{Emergency, WithAlert}, "EMERGENCY-CALL", "EMERGENCY-CANCEL", EmergencyCall}
	AnImminentPeril      = Urgency{"an imminent peril call", []Option{ImminentPeril}, "IMMPERIL-CALL", "IMMPERIL-CANCEL", ImminentPerilCall}
)

// UpgradeByUser takes the client's re-INVITE for a higher priority. The kinds are
// the call's own, such as PRIVATE-CALL.
func UpgradeByUser(s *Sim, u Urgency, kinds ...string) {
	By("the user upgrades the call to " + u.Name + ", and the re-INVITE asks for that")
	s.User.Upgrade(u.Options...)
	Reinvited(s, s.Receive(INVITE), append(kinds, u.raised)...)
}

// DowngradeByUser takes the client's re-INVITE that cancels that priority.
func DowngradeByUser(s *Sim, u Urgency, kinds ...string) {
	By("the user returns " + u.Name + " to normal, and the re-INVITE asks for that")
	s.User.Downgrade(u.Options[0])
	Reinvited(s, s.Receive(INVITE), append(kinds, u.cancelled)...)
}

// Reinvited judges a re-INVITE as one of those kinds, and accepts it.
func Reinvited(s *Sim, invite *Message, kinds ...string) {
	s.Check(invite).To(InviteFor(append(kinds, "RE-INVITE")...))
	By("the network accepts the re-INVITE, and the client acknowledges")
	s.Accept(invite)
	Acknowledged(s)
}

// The clauses by which a client takes the network's re-INVITE, in each type of call.
const (
	InPrearrangedCall = "TS 24.379 10.1.1.2.1.6"
	InChatCall        = "TS 24.379 10.1.2.2.1.2"
	InPrivateCall     = "TS 24.379 11.1.1.2.1.3"
)

// UpgradeByNetwork tells the client that another user has raised the call's priority.
func UpgradeByNetwork(s *Sim, call *Call, u Urgency, clause string) {
	By("the network upgrades the call to " + u.Name + "; the client answers 200, and tells its user")
	Agreed(s, call.ChangePriority(u.Options...))
	s.User.ShouldSee(u.notice, clause)
}

// DowngradeByNetwork tells the client that the call is a normal one again.
func DowngradeByNetwork(s *Sim, call *Call, clause string) {
	By("the network returns the call to normal; the client answers 200, and tells its user")
	Agreed(s, call.ChangePriority())
	s.User.ShouldSee(NormalCall, clause)
}
