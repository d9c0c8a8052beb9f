package floor

import (
	"strconv"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// withAck makes a floor control message ask for a Floor Ack.
var withAck = Values{"ack": {"true"}}

// inIdleCall is the preamble of a case that starts in a group call whose floor is idle.
func inIdleCall(s *Sim, kind FloorKind, options ...Option) (call *Call) {
	s.Preamble(Registered, func(s *Sim) {
		By("the user starts a group call")
		s.ControlFloor(GrantByMessage)
		s.User.Call(append([]Option{GroupA}, options...)...)
		invite := s.Receive(INVITE)
		Connect(s, invite)
		call = s.CallOf(invite)
		call.SetFloorKind(kind)
		TalkIfRequested(s, call)
	})
	return call
}

func queueRequest(s *Sim, call *Call, position int) {
	givePosition(call, position)
	s.User.Sees(FloorQueued, "TS 24.380 6.2.4.4")
}

// givePosition sends Floor Queue Position Info. It checks no indication to the
// user, since a client that is queued already need not show its position.
func givePosition(call *Call, position int) {
	By("the network gives the request's position in the queue")
	call.SendControl("send-floor-queue-position-info", Values{"position": {strconv.Itoa(position)}})
}

func askQueuePosition(s *Sim) *Message {
	By("the user asks for the position, and the client sends Floor Queue Position Request")
	s.User.AskQueuePosition()
	request := s.Receive(FloorQueuePositionRequest)
	s.Check(request).To(MatchTemplate("floor-queue-position-request-from-ue"))
	return request
}

// acknowledges takes the Floor Ack of a message with that subtype.
func acknowledges(s *Sim, subtype int) {
	const ackBit = 0x10
	s.Check(s.Receive(FloorAck)).To(MatchTemplate("floor-ack-from-ue").
		With("acknowledged-subtype", strconv.Itoa(subtype), strconv.Itoa(subtype|ackBit)))
}
