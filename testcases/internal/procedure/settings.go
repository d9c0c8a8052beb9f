package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// FirstSettings waits for the first service settings. The user may still be signing in.
func FirstSettings(s *Sim) *Message { return s.Receive(SettingsPublish.Within(startUpTime(s))) }

// Ready is the preamble to a registered client that has done all that it does by itself.
func Ready(s *Sim) {
	Registered(s)
	s.Idle()
}

// Settled lets a device that has just started publish its settings, so that
// they are not taken for the result of a user action.
func Settled(s *Sim) {
	if s.AnswerSetting() == "" {
		By("the client publishes its service settings")
		s.Accept(FirstSettings(s))
	}
}

// SettingsChange is a PUBLISH with service settings that is no mere refresh.
var SettingsChange = SettingsPublish.Where("", notRefresh)

func notRefresh(m *Message) bool { return m.Has("body") || m.Has("Expires[=0]") }

// SettingsPublish is a PUBLISH with service settings.
var SettingsPublish = PUBLISH.Where("with service settings", func(m *Message) bool {
	return m.Has("Event[=poc-settings]") || m.Has("body/poc-settings")
})
