package settings

import (
	"math"
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsLongestExpiry = Case("settings.longest-expiry", "Service settings granted 4294967295 seconds", func(s *Sim) {
	const longest = math.MaxUint32 * time.Second
	s.StartUp(onlyRegistered)

	By("the network grants all that the client asks, to as many as three requests at start-up")
	s.Grant(FirstSettings(s), longest)
	for range 2 {
		next := s.Optional(SettingsPublish.Within(s.PIXIT.Silence))
		if next == nil {
			break
		}
		s.Grant(next, longest)
	}

	By("the client does not refresh")
	s.Silence(s.PIXIT.Silence, "RFC 3903 4.3; TS 24.379 7.2.1A", SettingsPublish)
}).Covers("TS 24.379 7.2.1A", "RFC 3903 4.3")
