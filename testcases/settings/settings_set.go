package settings

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsSet = Case("settings.set", "Service settings at start-up", func(s *Sim) {
	s.StartUp(onlyRegistered)

	By("the client publishes its settings for 4294967295 seconds")
	request := FirstSettings(s)
	s.Check(request).To(MatchTemplate("publish-settings", "not REMOVE", "not REFRESH"))
	s.Accept(request)
}).Covers("TS 24.379 7.2.1A", "TS 24.379 7.2.2", "TS 24.379 7.2.3")
