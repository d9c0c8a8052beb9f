package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// Registered is the preamble to a client that is registered and authorised for
// the MCPTT service, and has the documents that its PICS say it fetches.
func Registered(s *Sim) {
	if s.Authorised() {
		return
	}
	Register(s, SwitchOn(s))
	Authorise(s)
	StartUpLayers(s)
}

// SwitchOn returns the device's first REGISTER, checked and not yet answered.
func SwitchOn(s *Sim) *Message {
	By("the user switches the device on")
	s.User.PowerOn()

	By("the client sends its first REGISTER")
	first := s.Receive(FirstREGISTER)
	s.Check(first).To(MatchTemplate("5.5.2.13-1", "INITIAL"))
	return first
}

// Register answers a REGISTER, and those that follow, until the client is registered.
func Register(s *Sim, request *Message) {
	s.Accept(request)
	Authenticate(s, s.Registered, REGISTER, "not INITIAL")
}

// Authenticate takes the client through challenges until done. A USIM that has
// been used elsewhere resynchronises first, so there may be more than one.
func Authenticate(s *Sim, done func() bool, event Event, conditions ...string) {
	const mostChallenges = 3
	for round := 0; !done(); round++ {
		if round == mostChallenges {
			s.Inconclusive("the client was challenged three times and answered no challenge")
		}
		By("the network challenges the client, which answers")
		answer := s.Receive(event)
		s.Check(answer).To(MatchTemplate("5.5.2.13-1", conditions...))
		s.Accept(answer)
	}
}

// Authorise waits for the access token, unless it came in a REGISTER. The
// client picks the way (TS 24.379 7.1), and its user may still be signing in.
func Authorise(s *Sim) {
	if s.Authorised() {
		return
	}
	By("the client asks for service authorisation")
	request := s.Receive(SettingsPublish.Within(startUpTime(s)), REGISTER.Having("body/mcptt-info/mcptt-access-token"))
	if request.Is(REGISTER) {
		s.Check(request).To(MatchTemplate("5.5.2.13-1"))
	} else {
		s.Check(request).To(MatchTemplate("publish-settings", "AUTHORISE"))
	}
	s.Accept(request)
}
