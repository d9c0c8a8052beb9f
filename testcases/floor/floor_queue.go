package floor

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorQueue = Case("floor.queue", "A floor request is queued, and then granted", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	AnotherUserTalks(s, call)
	RequestFloor(s)
	queueRequest(s, call, 2)

	By("the client waits in silence")
	call.CheckSilent()

	askQueuePosition(s)
	givePosition(call, 1)

	By("the network grants the floor, and the user takes it up and talks")
	call.SendControl("send-floor-granted", nil)
	s.User.PressPTT()
	if s.Receive(call.Speech(), FloorRelease).Is(FloorRelease) {
		s.Inconclusive("the client gave the floor back: did the user take it up within T132?")
	}

	ReleaseFloor(s, call)
}).Needs(Queueing).Covers("TS 24.380 6.2.4.9")
