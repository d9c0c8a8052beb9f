package groupcall

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var conferenceEvents = Case("6.1.3.1", "Subscription to the conference event package, and its end", func(s *Sim) {
	subscription := SUBSCRIBE.Having("Event", "conference")
	s.Preamble(Affiliated)

	s.Purpose(1)
	call := CallToTalk(s, GrantByMessage, InviteFor())
	GrantFloor(s, call)
	ReleaseFloor(s, call)

	s.Purpose(2)
	By("the user subscribes, and the client sends SUBSCRIBE to the session")
	s.User.Subscribe(CallParticipants)
	request := s.Receive(subscription)
	s.Check(request).To(MatchTemplate("subscribe-conference", "not IN-DIALOG", "not EXPIRES-0").With("call-identity", call.Identity()))
	By("the network notifies the participants, and the client answers")
	Notified(s, request)

	s.Purpose(3)
	By("the user unsubscribes, and the client sends SUBSCRIBE with Expires 0")
	s.User.Unsubscribe(CallParticipants)
	request = s.Receive(subscription)
	s.Check(request).To(MatchTemplate("subscribe-conference", "IN-DIALOG", "EXPIRES-0"))
	By("the network sends the final NOTIFY, and the client answers")
	Notified(s, request)

	s.Purpose(4)
	ReleaseByUser(s)
}).
	Covers("TS 24.379 6.2.4.1", "TS 24.379 10.1.1.2.1.1", "TS 24.379 10.1.3.2").
	Needs(ImplicitRequests).Needs("pc_MCPTT_ConferenceSubscription").
	Modelled(Confirmed, Confirmed).
	Purposes(
		"The client sets up a group call with automatic commencement and an implicit floor request",
		"The client subscribes to the call's conference events, and accepts their notification",
		"The client ends the subscription",
		"The client leaves the call when the user hangs up",
	)
