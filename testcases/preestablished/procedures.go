package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

const preEstablished = "pc_MCPTT_PreEstablishedSession"

// openSession sets up a pre-established session, or judges the one that the
// client has set up unasked.
func openSession(s *Sim) *Call {
	By("the client sets up a pre-established session")
	s.User.OpenSession()
	invite := s.Receive(SessionINVITE, INVITE)
	s.Check(invite).To(InviteFor("PRE-ESTABLISHED"))
	acceptSession(s, invite)
	return s.CallOf(invite)
}

func acceptSession(s *Sim, invite *Message) {
	By("the network accepts, and the client acknowledges")
	s.Accept(invite)
	ack := s.Receive(SessionACK, ACK)
	s.Check(ack).To(MatchTemplate("5.5.2.1.1-1"))
	s.Accept(ack)
}

// inSession is the preamble of a case that starts with an idle pre-established session.
func inSession(s *Sim, before Procedure) (session *Call) {
	s.Preamble(before, func(s *Sim) { session = openSession(s) })
	return session
}

func modifySessionByUser(s *Sim) {
	By("the user modifies the session, and the client sends a re-INVITE or an UPDATE")
	s.User.ModifySession()
	request := s.Receive(SessionINVITE, Request("UPDATE").Having("body/sdp"))
	if request.Is(SessionINVITE) {
		s.Check(request).To(InviteFor("RE-INVITE"))
		acceptSession(s, request)
		return
	}
	s.Check(request).To(MatchTemplate("5.5.2.15.1-1"))
	s.Accept(request)
}

func closeSessionByUser(s *Sim) {
	By("the user releases the session, and the client sends BYE")
	s.User.CloseSession()
	bye := s.Receive(SessionBYE)
	s.Check(bye).To(MatchTemplate("5.5.2.2.1-1"))
	s.Accept(bye)
}

// referCall has the user start a call of these kinds, and of no other, on the session.
func referCall(s *Sim, what string, kinds []string, options ...Option) {
	By("the user starts " + what + " on the session, and the REFER asks for that")
	s.User.Call(append(options, OnSession)...)
	refer := s.Receive(REFER)
	var conditions []string
	for _, kind := range CallKinds {
		conditions = append(conditions, "not "+kind)
	}
	s.Check(refer).To(MatchTemplate("5.5.2.12-1", append(conditions, kinds...)...))

	By("the network answers 200 and sends Connect, which the client acknowledges")
	s.Accept(refer)
	if refer.Status() != 200 {
		s.Inconclusive("the network could not accept the REFER")
	}
	acceptsControl(s)
}

// refusedToUser checks that a user without the right is told so, and that no call starts.
func refusedToUser(s *Sim, u Urgency) {
	By("a user who is not authorised asks for " + u.Name + "; the client says so, and sends nothing")
	SetRight(s, PriorityCallRight, false, s.User.ForbidPriorityCalls)
	s.User.Call(append([]Option{Chat, OnSession}, u.Options...)...)
	s.Silence(s.PIXIT.Silence, "TS 24.379 10.1.2.2.2.1", REFER, INVITE)
	s.User.ShouldSee(CallNotAuthorised, "TS 24.379 10.1.2.2.2.1")
	SetRight(s, PriorityCallRight, true, s.User.AllowPriorityCalls)
}

// acceptsControl takes the Acknowledge of a Connect or a Disconnect.
func acceptsControl(s *Sim) {
	if !s.Check(s.Receive(Acknowledge)).To(MatchTemplate("accepting-acknowledge")) {
		s.Inconclusive("the client did not accept the network's call control")
	}
}

func connectByNetwork(s *Sim, session *Call) {
	By("the network sends Connect, which the client acknowledges")
	session.Connect()
	acceptsControl(s)
}

func disconnectByNetwork(s *Sim, session *Call) {
	By("the network sends Disconnect, which the client acknowledges")
	session.Disconnect()
	acceptsControl(s)
}

func leaveByUser(s *Sim) {
	By("the user hangs up, and the client leaves the call by REFER")
	s.User.HangUp()
	left(s, s.Receive(REFER))
}

func left(s *Sim, refer *Message) {
	s.Check(refer).To(MatchTemplate("refer-leave-from-ue"))
	s.Accept(refer)
}
