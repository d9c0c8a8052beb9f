package location

import (
	"slices"
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationRiding = Case("location.riding", "A triggered report rides on the INVITE of a normal call", func(s *Sim) {
	s.Preamble(Registered)

	By("the network configures a trigger on a group call, and the minimum interval passes")
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell | Coordinates, Triggers: []Trigger{OnGroupCall}, Interval: time.Second})
	s.Silence(time.Second+s.PIXIT.Silence/2, "TS 24.379 13.3.4.1", LocationReport.Having(TriggerPath))

	By("the user starts a group call")
	s.User.Call(GroupA)

	By("the INVITE carries the trigger's report, although it raises no alert")
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor())
	if slices.Contains(invite.Texts(TriggerPath), string(OnGroupCall)) { // the location rule has failed any other report
		s.Check(invite).To(MatchTemplate("location-report", "not EMERGENCY-REPORT"))
	}
	Connect(s, invite)

	if !invite.Has("body/location-info") {
		By("the report comes by itself instead")
		TriggeredReport(s, OnGroupCall)
	}
	ReleaseByUser(s)
}).Needs("pc_MCPTT_Location").Covers("TS 24.379 6.2.9.1", "TS 24.379 13.3.4.2")
