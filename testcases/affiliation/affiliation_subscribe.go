package affiliation

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationSubscribe = Case("affiliation.subscribe", "Subscription to the affiliation status, and its end", func(s *Sim) {
	s.Preamble(Ready, Unsubscribed(AffiliationStatus))

	Subscribe(s, AffiliationStatus)
	Unsubscribe(s, AffiliationStatus)
}).Covers("TS 24.379 9.2.1.3").Needs("pc_MCPTT_AffiliationSubscription")
