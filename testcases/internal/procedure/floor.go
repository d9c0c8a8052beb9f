package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// The PICS options of floor control.
const (
	Queueing         = "pc_MCPTT_FloorRequestQueueing"
	ImplicitRequests = "pc_implicit_floor_request"
)

// CallToTalk sets up a group call whose offer asks for the floor. Its INVITE is
// judged by the tables too.
func CallToTalk(s *Sim, grant ImplicitGrant, tables ...*TemplateMatcher) *Call {
	By("the user starts a group call, and the INVITE asks for the floor")
	s.ControlFloor(grant)
	s.User.Call(GroupA)
	invite := s.Receive(INVITE)
	for _, table := range append(tables, MatchTemplate("implicit-floor-request")) {
		s.Check(invite).To(table)
	}
	Connect(s, invite)
	call := s.CallOf(invite)
	if !call.RequestedFloor() {
		RequestFloor(s)
	}
	return call
}

// TalkIfRequested follows a call's set-up or change. If the client asked for the
// floor with it, in its offer or by a Floor Request, it talks and lets go. Either
// way it is told that the floor is idle, as a server does (TS 24.380 6.3.5.2).
func TalkIfRequested(s *Sim, call *Call) {
	if !call.RequestedFloor() && s.Optional(FloorRequest.Within(s.PIXIT.Silence)) == nil {
		call.SendControl("send-floor-idle", nil)
		return
	}
	GrantFloor(s, call)
	ReleaseFloor(s, call)
}

// Talk takes the client from an idle floor through one talk burst.
func Talk(s *Sim, call *Call) {
	RequestFloor(s)
	GrantFloor(s, call)
	ReleaseFloor(s, call)
}

// TalkAs follows a change of the call's priority with a talk burst. An upgrade
// may bring a request for the floor with it.
func TalkAs(s *Sim, call *Call, kind FloorKind) {
	call.SetFloorKind(kind)
	if kind != NormalFloor || call.RequestedFloor() {
		TalkIfRequested(s, call)
	}
	Talk(s, call)
}

// ContendForFloor starts and ends with an idle floor. While user B talks the
// client is denied it, is then granted it, and has it revoked.
func ContendForFloor(s *Sim, call *Call) {
	AnotherUserTalks(s, call)
	RequestFloor(s)
	DenyFloor(s, call)
	RequestFloor(s)
	GrantFloor(s, call)
	RevokeFloor(s, call)
	call.SendControl("send-floor-idle", nil)
}

// RequestFloor returns the client's Floor Request, checked and not yet answered.
func RequestFloor(s *Sim) *Message {
	By("the user presses the talk button, and the client sends Floor Request")
	s.User.PressPTT()
	request := s.Receive(FloorRequest)
	s.Check(request).To(MatchTemplate("5.5.6.2-1"))
	return request
}

// GrantFloor grants the floor and waits for speech. It sends no Floor Granted to
// a client that has its grant from the SDP answer.
func GrantFloor(s *Sim, call *Call) {
	By("the network grants the floor, and the client talks")
	if !call.HasFloor() {
		call.SendControl("send-floor-granted", nil)
	}
	s.Receive(call.Speech())
	s.User.Sees(FloorGranted, "TS 24.380 6.2.4.4")
}

// LetGo returns the client's Floor Release, checked and not yet answered.
func LetGo(s *Sim) *Message {
	By("the user lets go, and the client sends Floor Release")
	s.User.ReleasePTT()
	release := s.Receive(FloorRelease)
	s.Check(release).To(MatchTemplate("5.5.6.5-1"))
	return release
}

// ReleaseFloor ends the client's talk burst, and leaves the floor idle.
func ReleaseFloor(s *Sim, call *Call) {
	LetGo(s)
	call.SendControl("send-floor-idle", nil)
}

// AnotherUserTalks leaves the floor with user B.
func AnotherUserTalks(s *Sim, call *Call) {
	By("user B takes the floor and talks")
	call.SendControl("send-floor-taken", Values{"may-request": {"1"}})
	s.User.ShouldSee(FloorTaken, "TS 24.380 6.2.4.3")
	call.Talk()
	s.User.Sees(SpeechPlayed, "TS 24.380 6.2.4.3")
}

// DenyFloor refuses the client's Floor Request, because another user talks.
func DenyFloor(s *Sim, call *Call) {
	By("the network denies the floor, and the client stays silent")
	call.SendControl("send-floor-deny", Values{"cause": {"1 Another MCPTT client has permission"}})
	s.User.Sees(FloorDenied, "TS 24.380 6.2.4.4")
	call.CheckSilent()
	s.User.LeavePTT()
}

// RevokeFloor pre-empts the talking client for user B.
func RevokeFloor(s *Sim, call *Call) {
	By("the network revokes the floor, and the client releases it and falls silent")
	call.SendControl("send-floor-revoke", Values{"cause": {"4 Media Burst pre-empted"}})
	s.Check(s.Receive(FloorRelease)).To(MatchTemplate("5.5.6.5-1"))
	s.User.Sees(FloorRevoked, "TS 24.380 6.2.4.5")
	call.SendControl("send-floor-taken", Values{"may-request": {"1"}})
	call.CheckSilent()
	s.User.LeavePTT()
}

// CallWithFloor sets up the user's call, whose floor the case controls.
func CallWithFloor(s *Sim, what string, kinds []string, options ...Option) *Call {
	s.ControlFloor(GrantByMessage)
	invite := Dial(s, what, kinds, options...)
	Connect(s, invite)
	return s.CallOf(invite)
}

// CalledWithFloor sets up user B's call, whose floor the case controls.
func CalledWithFloor(s *Sim, what string, options ...Option) *Call {
	By("the network invites the client to " + what)
	s.ControlFloor(GrantByMessage)
	call := s.Invite(options...)
	AnsweredAtOnce(s, call)
	return call
}

// TalkFirst takes a caller through exactly one talk burst, whether it has asked
// for the floor in its offer, by a Floor Request of its own, or not yet.
func TalkFirst(s *Sim, call *Call) {
	if !call.RequestedFloor() {
		By("the client asks for the floor, or the network says that it is idle")
		if request := s.Optional(FloorRequest.Within(s.PIXIT.Silence)); request != nil {
			s.Check(request).To(MatchTemplate("5.5.6.2-1"))
		} else {
			call.SendControl("send-floor-idle", nil)
			RequestFloor(s)
		}
	}
	GrantFloor(s, call)
	ReleaseFloor(s, call)
}

// ListenAndTalk has a burst from user B, and then one from the client.
func ListenAndTalk(s *Sim, call *Call) {
	AnotherUserTalks(s, call)
	call.SendControl("send-floor-idle", nil)
	Talk(s, call)
}
