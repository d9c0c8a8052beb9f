package procedure

import . "github.com/mcptt-ss/mcptt-ss/ss"

// Taken checks that the client answers each MESSAGE or NOTIFY with a 200.
func Taken(s *Sim, requests ...*Sent) {
	for _, request := range requests {
		s.Check(s.Receive(request.Final())).To(MatchTemplate("ok-from-ue"))
	}
}

// Judge checks a request against a template, and accepts it.
func Judge(s *Sim, request *Message, template string, conditions ...string) {
	s.Check(request).To(MatchTemplate(template, conditions...))
	s.Accept(request)
}

// Notified accepts a request, and checks that the client takes what follows from it.
func Notified(s *Sim, request *Message) {
	s.Accept(request)
	Taken(s, s.FollowUps(request)...)
}
