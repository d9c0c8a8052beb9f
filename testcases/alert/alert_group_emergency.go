package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var alertGroupEmergency = Case("alert.group-emergency", "Notice of a group's emergency state", func(s *Sim) {
	s.Preamble(Affiliated)

	By("the group enters an emergency; the client answers the MESSAGE and shows it")
	fromUserB(s, Values{"emergency": {"true"}})
	s.User.ShouldSee(GroupEmergency, "TS 24.379 12.1.1.3", GroupA)

	By("the emergency ends; the client answers the MESSAGE and shows it")
	fromUserB(s, Values{"emergency": {"false"}})
	s.User.ShouldSee(GroupEmergencyEnded, "TS 24.379 12.1.1.3", GroupA)
}).Covers("TS 24.379 6.3.3.1.11", "TS 24.379 12.1.1.3")
