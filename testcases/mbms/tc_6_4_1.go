package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/pixit"
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsTransitions = Case("6.4.1", "MBMS: announcement, listening status, floor control, unicast to MBMS and back", func(s *Sim) {
	var call *Call
	s.Preamble(Affiliated, inMBMSArea, func(s *Sim) {
		call = CallWithFloor(s, "a group call", nil, GroupA)
		TalkFirst(s, call)
	})

	s.Purpose(1)
	announceBearer(s)

	s.Purpose(2)
	By("the network maps the group to the bearer, and the client reports that it listens")
	bearer := call.MapToBearer()
	sessionStatus(s, call, "LISTENING")

	s.Purpose(3)
	anotherUserTalksOver(s, bearer)
	RequestFloor(s)
	GrantFloor(s, call)
	LetGo(s)
	bearer.SendControl("send-floor-idle", nil)

	s.Purpose(2)
	By("the network unmaps the group, and the client reports that it no longer listens")
	bearer.Unmap()
	sessionStatus(s, call, "not LISTENING")

	s.Purpose(4)
	Talk(s, call)
	AnotherUserTalks(s, call)
	call.SendControl("send-floor-idle", nil)

	s.Purpose(5)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 14.3.2", "TS 24.379 14.3.3", "TS 24.380 8.4.4", "TS 24.380 8.4.5", "TS 24.380 10.3").
	Needs("pc_MCPTT_MBMS").Needs("pc_MCPTT_MBMSSubchannel").
	Unless("pc_srtcp is true, and the simulator sends no key for an MBMS subchannel (MSCCK or MuSiK)", func(p pixit.PIXIT) bool {
		return p.PICS("pc_srtcp") && !p.ReferenceClient // the reference client takes a subchannel in the clear
	}).
	Modelled(Confirmed, Unconfirmed).
	Purposes(
		"The client accepts a bearer announcement during a call, and reports its listening status",
		"The client reports its listening status after each subchannel control message",
		"The client takes Floor Taken, speech and Floor Idle over MBMS, and requests and releases the floor by unicast",
		"The client obeys floor control by unicast once it has left the subchannel",
		"The client releases the call when the user hangs up",
	)
