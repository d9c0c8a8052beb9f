package procedure

import (
	"cmp"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// CallKinds are the conditions of an INVITE that the user chooses.
var CallKinds = []string{
	"EMERGENCY-CALL", "IMMPERIL-CALL", "PRIVATE-CALL", "FIRST-TO-ANSWER", "CHAT-GROUP-CALL", "BROADCAST-CALL",
	"MANUAL", "FORCED-AUTO", "WITHOUT-FLOORCONTROL", "RE-INVITE", "PRE-ESTABLISHED",
}

// InviteFor matches the INVITE of a call of these kinds and of no other.
func InviteFor(kinds ...string) *TemplateMatcher {
	var conditions []string
	for _, kind := range CallKinds {
		conditions = append(conditions, "not "+kind)
	}
	return MatchTemplate("5.5.2.5.1-1", append(conditions, kinds...)...)
}

// Connect accepts the client's INVITE.
func Connect(s *Sim, invite *Message) {
	By("the network accepts the call, and the client acknowledges")
	s.Accept(invite)
	Acknowledged(s)
}

// Acknowledged takes the ACK for a 200 that the network has sent.
func Acknowledged(s *Sim) {
	ack := s.Receive(ACK)
	s.Check(ack).To(MatchTemplate("5.5.2.1.1-1"))
	s.Accept(ack)
}

// Dial has the user start a call, and returns its INVITE, judged as one of those
// kinds and not yet answered.
func Dial(s *Sim, what string, kinds []string, options ...Option) *Message {
	By("the user starts " + what + ", and the INVITE asks for that")
	s.User.Call(options...)
	invite := s.Receive(INVITE)
	s.Check(invite).To(InviteFor(kinds...))
	return invite
}

// GroupCallByUser sets up a normal call of the prearranged group.
func GroupCallByUser(s *Sim) *Call {
	invite := Dial(s, "a group call", nil, GroupA)
	Connect(s, invite)
	return s.CallOf(invite)
}

// ReleaseByNetwork ends the call from the network's side.
func ReleaseByNetwork(s *Sim, call *Call) {
	By("the network sends BYE, and the client answers 200")
	Agreed(s, call.Release())
}

// Agreed checks that the client answers a request in a call with 200, and returns that.
func Agreed(s *Sim, request *Sent) *Message {
	response := FinalResponse(s, request)
	s.Check(response).To(MatchTemplate("5.5.2.17.1.1-1"))
	return response
}

// provisionalTables names the table for each status. Any other provisional
// response counts as a 183 (RFC 3261 8.1.3.2), but no table describes it.
var provisionalTables = map[string]string{"100": "5.5.2.16.1.1-1", "180": "5.5.2.16.2.1-1", "183": "5.5.2.16.3.1-1"}

// FinalResponse judges any provisional responses, and returns the final one unjudged.
func FinalResponse(s *Sim, request *Sent) *Message {
	for {
		response := s.Receive(request.Final(), request.Provisional())
		if response.Is(request.Final()) {
			return response
		}
		checkProvisional(s, response)
	}
}

func checkProvisional(s *Sim, response *Message) {
	s.Check(response).To(MatchTemplate(cmp.Or(provisionalTables[response.Text("Status-Code")], "response")))
}

// ReleaseByUser ends the call from the client's side.
func ReleaseByUser(s *Sim) {
	By("the user hangs up, and the client sends BYE")
	s.User.HangUp()
	bye := s.Receive(BYE)
	s.Check(bye).To(MatchTemplate("5.5.2.2.1-1"))
	s.Accept(bye)
}
