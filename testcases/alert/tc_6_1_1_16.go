package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertTerminated = Case("6.1.1.16", "Emergency alert and its cancellation, client terminated", func(s *Sim) {
	s.Preamble(Affiliated)

	s.Purpose(1)
	By("user B raises an alert, with an organisation and a location; the client answers and shows it")
	fromUserB(s, Values{
		"alert": {"true"}, "organisation": {s.PIXIT.Organisation},
		"location": {"yes"}, "latitude": {"4553765"}, "longitude": {"109620"}, // 48.8566 N, 2.3522 E
	})
	s.User.ShouldSee(AlertReceived, "TS 24.379 12.1.1.3", GroupA, OfUserB)

	s.Purpose(2)
	By("user B cancels the alert; the client answers and shows it")
	fromUserB(s, Values{"alert": {"false"}})
	s.User.ShouldSee(AlertCancelled, "TS 24.379 12.1.1.3", GroupA, OfUserB)
}).Needs("pc_emergency_alert").Modelled(Unconfirmed, Unconfirmed).Purposes(
	"The client accepts another user's emergency alert, and tells its user",
	"The client accepts the cancellation, and tells its user",
).Covers("TS 24.379 6.3.3.1.12", "TS 24.379 12.1.1.3")
