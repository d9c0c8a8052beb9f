package preestablished

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var sessionChat = Case("6.1.2.2", "Chat group call on a pre-established session, with emergency and imminent peril, client originated", func(s *Sim) {
	inSession(s, Affiliated)

	s.Purpose(1)
	referCall(s, "a chat group call", []string{"CHAT-GROUP-CALL"}, Chat)
	leaveByUser(s)

	if s.PIXIT.PICS("pc_MCPTT_PriorityCallAuthorisation") {
		defer s.Postamble(func(s *Sim) { s.User.AllowPriorityCalls() }) // should the case stop early
		s.Purpose(3)
		refusedToUser(s, AnImminentPeril)
		s.Purpose(2)
		refusedToUser(s, AnEmergency)
		s.User.ClearEmergency() // the refused attempt may have set the emergency state
	}

	s.Purpose(3) // first, since a user in an emergency makes only emergency calls
	referCall(s, "an imminent peril chat call", []string{"CHAT-GROUP-CALL", "IMMPERIL-CALL"}, Chat, ImminentPeril)
	leaveByUser(s)

	s.Purpose(2)
	referCall(s, "an emergency chat call with an alert", []string{"CHAT-GROUP-CALL", "EMERGENCY-CALL"}, Chat, Emergency, WithAlert)

	s.Purpose(4)
	By("the user releases the session, and the call with it")
	s.User.CloseSession()
	bye := s.Receive(SessionBYE, REFER)
	if bye.Is(REFER) { // a client may leave the call first
		left(s, bye)
		bye = s.Receive(SessionBYE)
	}
	s.Check(bye).To(MatchTemplate("5.5.2.2.1-1"))
	s.Accept(bye)
}).
	Covers("TS 24.379 6.2.4.2", "TS 24.379 6.2.8.1.1", "TS 24.379 6.2.8.1.9", "TS 24.379 8.4.1", "TS 24.379 10.1.2.2.2.1").
	Needs(preEstablished).Needs("pc_MCPTT_ChatGroupCall").
	Modelled(Confirmed, Unconfirmed).
	Purposes(
		"The client joins the chat group by REFER, and leaves it by another",
		"The client asks for an emergency call by REFER, with a location because it raises an alert, unless its user is not authorised",
		"The client asks for an imminent peril call by REFER, with no location, unless its user is not authorised",
		"The client releases the session along with the call",
	)
