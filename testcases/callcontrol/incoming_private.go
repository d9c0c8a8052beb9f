package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var incomingPrivate = Case("incoming.private", "Incoming private call, answered automatically", func(s *Sim) {
	s.Preamble(AnswersAutomatically)

	By("the network invites the client to a private call")
	call := s.Invite(UserB)
	AnsweredAtOnce(s, call)

	ReleaseByNetwork(s, call)
}).Covers("TS 24.379 6.2.3.1", "TS 24.379 6.2.6", "TS 24.379 6.3.2.2.3", "TS 24.379 11.1.1.2.1.2")
