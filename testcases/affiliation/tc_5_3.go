package affiliation

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var affiliationAndRemoteChange = Case("5.3", "Affiliation, remote change and de-affiliation", func(s *Sim) {
	s.Preamble(Ready, unaffiliated, Unsubscribed(AffiliationStatus))
	group := s.PIXIT.GroupA

	s.Purpose(1)
	Subscribe(s, AffiliationStatus)

	s.Purpose(2)
	Affiliate(s)
	s.User.Sees(AffiliationShown, "TS 24.379 9.2.1.3", GroupA)
	deaffiliate(s)

	s.Purpose(3)
	By("the user asks for user B's status, and the SUBSCRIBE names user B")
	s.SetAffiliation(s.PIXIT.UserB)
	s.User.FetchAffiliation(OfUserB)
	fetchStatus(s, "USER-B")

	s.Purpose(4)
	By("the user affiliates user B in mandatory mode, and then de-affiliates user B")
	s.User.Affiliate(GroupA, OfUserB)
	Changed(s, Joining("USER-B", group))
	s.User.Deaffiliate(GroupA, OfUserB)
	Changed(s, leaving("USER-B", group, "LEAVE-ALL"))

	s.Purpose(5)
	By("the user asks user B to affiliate, and the MESSAGE has the command")
	s.User.Affiliate(GroupA, OfUserB, Negotiated)
	request := s.Receive(commandMessage)
	s.Check(request).To(MatchTemplate("message-affiliation-command", "USER-B", "AFFILIATE"))
	s.Accept(request)

	s.Purpose(6)
	command(s, "affiliate", Joining("OWN", group))
}).Modelled(SecondHand, Unconfirmed).Purposes(
	"The client subscribes to its user's affiliation status",
	"The client affiliates its user to a group, and de-affiliates",
	"The client reads another user's affiliation status",
	"The client changes another user's affiliation in mandatory mode",
	"The client asks another user to affiliate, in negotiated mode",
	"The client obeys an affiliation command that its user accepts",
).Covers("TS 24.379 9.2.1.2", "TS 24.379 9.2.1.3", "TS 24.379 9.2.1.4", "TS 24.379 9.2.1.5").
	Needs("pc_MCPTT_Affiliation").Needs("pc_MCPTT_AffiliationSubscription").Needs("pc_MCPTT_RemoteAffiliation")
