package settings

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsUpdate = Case("settings.update", "Change of the answer mode in the service settings", func(s *Sim) {
	s.Preamble(Ready, Settled)
	modes := []AnswerMode{ManualAnswer, AutomaticAnswer}
	if s.AnswerSetting() == ManualAnswer {
		modes = []AnswerMode{AutomaticAnswer, ManualAnswer}
	}

	for _, mode := range modes {
		By("the user chooses " + string(mode) + ", and the PUBLISH has that mode and the latest entity tag")
		s.User.ChangeSettings(mode)
		request := s.Receive(SettingsChange)
		s.Check(request).To(MatchTemplate("publish-settings", "UPDATE", "not REMOVE"))
		Notified(s, request)
	}
}).Covers("TS 24.379 7.2.3", "RFC 3903 4.4").Needs("pc_MCPTT_AnswerModeSetting")
