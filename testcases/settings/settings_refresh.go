package settings

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsRefresh = Case("settings.refresh", "Refresh of the service settings", func(s *Sim) {
	s.StartUp(onlyRegistered)

	By("the network grants the settings a short lifetime")
	left := s.Grant(FirstSettings(s), s.PIXIT.ShortExpires)

	// Twice, as a client that authorises first may follow with its settings at once.
	By("the client refreshes them in time, with the entity tag")
	refresh := s.Receive(SettingsPublish.Within(left))
	s.Check(refresh).To(MatchTemplate("publish-settings", "not REMOVE"))
	left = s.Grant(refresh, s.PIXIT.ShortExpires)

	By("the client refreshes them again, with the new entity tag")
	refresh = s.Receive(SettingsPublish.Within(left))
	s.Check(refresh).To(MatchTemplate("publish-settings", "not REMOVE"))
	s.Accept(refresh)
}).Covers("TS 24.379 7.2.3", "RFC 3903 4.3")
