package groupcall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// ringsForGroup leaves a group call waiting for the user.
func ringsForGroup(s *Sim) *Call {
	By("the network invites the client to a group call with manual commencement")
	call := s.Invite(GroupA, Manual)
	WaitsForUser(s, call)
	return call
}

// hearBroadcast leaves the floor with user B, and nobody may ask for it.
func hearBroadcast(s *Sim, call *Call) {
	By("user B broadcasts, and the client only listens")
	call.SendControl("send-floor-taken", Values{"may-request": {"0"}})
	s.User.ShouldSee(FloorTaken, "TS 24.380 6.2.4.3")
	call.Talk()
	s.User.Sees(SpeechPlayed, "TS 24.380 6.2.4.3")
	call.CheckSilent()
}

// endBroadcast follows the caller's one talk burst, which may end the call.
func endBroadcast(s *Sim) {
	By("the client sends BYE, by itself or when the user hangs up")
	bye := s.Optional(BYE.Within(s.PIXIT.Silence))
	if bye == nil {
		s.User.HangUp()
		bye = s.Receive(BYE)
	}
	s.Check(bye).To(MatchTemplate("5.5.2.2.1-1"))
	s.Accept(bye)
}
