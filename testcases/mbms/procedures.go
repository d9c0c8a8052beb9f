package mbms

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

const statusPath = "body/mbms-usage-info/mbms-listening-status/mbms-listening-status"

// mbmsStatus is a MESSAGE about MBMS reception, other than one about a suspension.
var mbmsStatus = MESSAGE.Where("with an MBMS listening status", func(m *Message) bool {
	return m.Has("body/mbms-usage-info") && (m.Has(statusPath) || !m.Has("body/mbms-usage-info/mbms-suspension-status"))
})

// generalBearer is the bearer of the PIXIT, which carries the general purpose subchannel.
func generalBearer(s *Sim) Bearer {
	return Bearer{TMGI: s.PIXIT.TMGI, ServiceAreas: []uint16{s.PIXIT.ServiceArea}, GeneralPurpose: true}
}

// inMBMSArea is the preamble to a device in the service area of generalBearer.
func inMBMSArea(s *Sim) { StartIn(ServiceArea(s.PIXIT.ServiceArea))(s) }

// announceBearer announces generalBearer, and takes the client's report that it listens.
func announceBearer(s *Sim) {
	By("the network announces a bearer, and the client accepts")
	Taken(s, s.Announce(generalBearer(s)))

	By("the client reports that it listens to the general purpose subchannel")
	acceptStatus(s, s.Receive(mbmsStatus), "LISTENING", "not IN-SESSION")
}

// mbmsLoss is a status that says the client no longer hears a bearer.
var mbmsLoss = mbmsStatus.Having(statusPath, "not-listening")

// acceptStatus checks and answers a listening status for generalBearer.
func acceptStatus(s *Sim, status *Message, conditions ...string) {
	s.Check(status).To(MatchTemplate("message-mbms-status", conditions...).With("tmgi", s.PIXIT.TMGI))
	s.Accept(status)
}

// sessionStatus takes a listening status for a call's subchannel.
func sessionStatus(s *Sim, call *Call, listening string) {
	status := s.Receive(mbmsStatus)
	s.Check(status).To(MatchTemplate("mbms-session-status").With("call-identity", call.Identity()))
	acceptStatus(s, status, listening, "IN-SESSION")
}

// anotherUserTalksOver has a burst from user B over the bearer, and leaves the floor idle.
func anotherUserTalksOver(s *Sim, bearer *Subchannel) {
	By("user B takes the floor and talks over the bearer")
	bearer.SendControl("send-floor-taken", Values{"may-request": {"1"}})
	s.User.ShouldSee(FloorTaken, "TS 24.380 10.3")
	bearer.Talk()
	s.User.Sees(SpeechPlayed, "TS 24.380 10.3")
	bearer.SendControl("send-floor-idle", nil)
}
