package settings

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var settingsSubscription = Case("5.5", "Subscription to the service settings, and its end", func(s *Sim) {
	s.Preamble(Ready, Unsubscribed(ServiceSettings))

	s.Purpose(1)
	Subscribe(s, ServiceSettings)

	s.Purpose(2)
	Unsubscribe(s, ServiceSettings)
}).Modelled(SecondHand, Unconfirmed).Purposes(
	"The client subscribes to the service settings, and accepts their notification",
	"The client ends the subscription, and accepts the final notification",
).Covers("TS 24.379 7.2.4").Needs("pc_MCPTT_SettingsSubscription")
