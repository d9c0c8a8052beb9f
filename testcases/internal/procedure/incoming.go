package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// AnswersAutomatically is the preamble to a client whose service settings let it
// answer without its user. One that publishes no answer mode is taken to do so.
func AnswersAutomatically(s *Sim) {
	Registered(s)
	if s.AnswerSetting() == "" {
		if publish := s.Optional(SettingsPublish.Within(max(s.PIXIT.Silence, s.PIXIT.SettleTime))); publish != nil {
			s.Accept(publish)
		}
	}
	if s.AnswerSetting() == ManualAnswer {
		chooseAnswerSetting(s, AutomaticAnswer)
	}
}

// AnswersManually is the preamble to a client that waits for its user. Its cases
// need pc_MCPTT_AnswerModeSetting.
func AnswersManually(s *Sim) {
	Registered(s)
	Settled(s)
	if s.AnswerSetting() != ManualAnswer {
		chooseAnswerSetting(s, ManualAnswer)
	}
}

func chooseAnswerSetting(s *Sim, mode AnswerMode) {
	if !s.PIXIT.PICS("pc_MCPTT_AnswerModeSetting") {
		s.Inconclusive("the case needs the answer mode " + string(mode) + ", and without pc_MCPTT_AnswerModeSetting the user cannot choose it")
	}
	By("the user sets the answer mode to " + string(mode))
	s.User.ChangeSettings(mode)
	s.Accept(s.Receive(SettingsChange))
}

// AnsweredAtOnce takes a call that the client answers without its user.
func AnsweredAtOnce(s *Sim, call *Call) {
	By("the client answers 200 by itself, and the network acknowledges")
	callAccepted(s, call)
}

// callAccepted judges the 200 that starts a call. A refusal leaves no way on.
func callAccepted(s *Sim, call *Call) {
	if Agreed(s, call.Invitation()).Text("Status-Code")[0] != '2' {
		s.Inconclusive("the client refused the call")
	}
}

// Rings takes the 180 for a private call, or the 183 for a group call.
func Rings(s *Sim, call *Call, status string) {
	By("the client sends " + status)
	invite := call.Invitation()
	response := s.Receive(invite.Provisional().Having("Status-Code", status), invite.Final())
	s.Check(response).To(MatchTemplate(provisionalTables[status]))
	stillRinging(s, call)
}

// WaitsForUser checks that a call with manual commencement is left to the user.
func WaitsForUser(s *Sim, call *Call) {
	By("the client tells its user of the call, and does not answer it")
	if final := call.Invitation().Final(); s.PIXIT.HasDriver {
		s.Silence(s.PIXIT.Silence, "TS 24.379 6.2.3.2", final)
	} else if s.Optional(final.Within(s.PIXIT.Silence)) != nil {
		s.Inconclusive("the call stopped ringing before the user was asked to act; with ut_driver none, that may have been the user")
	}
	stillRinging(s, call)
	s.User.ShouldSee(IncomingCall, "TS 24.379 6.2.3.2")
}

func stillRinging(s *Sim, call *Call) {
	if !call.Invitation().Pending() {
		s.Inconclusive("the call has stopped ringing")
	}
}

// AnsweredByUser takes a call that the user accepts.
func AnsweredByUser(s *Sim, call *Call) {
	By("the user answers, the client sends 200, and the network acknowledges")
	s.User.Answer()
	callAccepted(s, call)
}

// DeclinedByUser takes a call that the user refuses.
func DeclinedByUser(s *Sim, call *Call) {
	By("the user declines, and the client sends 480 with warning 110")
	s.User.Decline()
	s.Check(FinalResponse(s, call.Invitation())).To(MatchTemplate("5.5.2.19.4-1", "DECLINED"))
}
