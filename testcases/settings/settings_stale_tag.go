package settings

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsStaleTag = Case("settings.stale-tag", "Service settings that the network has lost", func(s *Sim) {
	s.StartUp(onlyRegistered)

	By("the network grants the settings a short lifetime, and the client refreshes them")
	left := s.Grant(FirstSettings(s), s.PIXIT.ShortExpires)
	refresh := s.Receive(SettingsPublish.Within(left))
	if !refresh.Has("SIP-If-Match") {
		refresh = s.Receive(SettingsPublish.Within(s.Grant(refresh, s.PIXIT.ShortExpires)))
	}
	if !refresh.Has("SIP-If-Match") {
		s.Inconclusive("the client publishes anew each time, so it has no entity tag to refuse")
	}

	By("the network answers 412")
	s.Respond(refresh, 412, "", nil)

	// RFC 3903 forbids the old tag, and only recommends a new publication.
	By("any next PUBLISH has the whole settings and no entity tag")
	if again := s.Optional(SettingsPublish); again != nil {
		s.Check(again).To(MatchTemplate("publish-settings", "INITIAL", "not REFRESH"))
		s.Accept(again)
	}
}).Covers("TS 24.379 7.2.3", "RFC 3903 5")
