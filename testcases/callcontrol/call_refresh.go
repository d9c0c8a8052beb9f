package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var callRefresh = Case("call.refresh", "The client refreshes its session in time", func(s *Sim) {
	s.Preamble(Registered)

	invite := Dial(s, "a group call", nil, GroupA)

	By("the network accepts the call with a short session interval, and the client acknowledges")
	s.AcceptBriefly(invite)
	interval := s.CallOf(invite).SessionInterval()
	Acknowledged(s)
	if interval == 0 {
		s.Inconclusive("the client has not taken on the refreshing of the session")
	}

	By("the client refreshes the session before it expires, by UPDATE or re-INVITE")
	limit := max(interval, s.PIXIT.StepTimeout)
	if refresh := s.Receive(Request("UPDATE").Within(limit), INVITE); refresh.Is(INVITE) {
		Reinvited(s, refresh)
	} else {
		s.Check(refresh).To(MatchTemplate("5.5.2.15.1-1", "REFRESH"))
		s.Accept(refresh)
	}

	ReleaseByUser(s)
}).Covers("TS 24.379 10.1.1.2.1.1", "RFC 4028 7")
