package settings

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsRemove = Case("settings.remove", "Removal of the service settings", func(s *Sim) {
	s.Preamble(Ready, Settled)

	By("the user logs off, and the PUBLISH has Expires 0 and the entity tag")
	s.User.LogOff()
	request := s.Receive(SettingsChange)
	s.Check(request).To(MatchTemplate("publish-settings", "REMOVE"))
	s.Accept(request)
}).Covers("TS 24.379 7.2.1A", "TS 24.379 7.2.3", "RFC 3903 4.5").Needs("pc_MCPTT_LogOff")
