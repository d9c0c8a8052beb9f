package callcontrol

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// groupCallByNetwork sets up a normal call of the prearranged group, after
// the preamble AnswersAutomatically.
func groupCallByNetwork(s *Sim) *Call {
	By("the network invites the client to a group call")
	call := s.Invite(GroupA)
	AnsweredAtOnce(s, call)
	return call
}
