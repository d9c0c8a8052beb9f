package procedure

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// Subscription is the SUBSCRIBE for a state, and the template that judges it.
func Subscription(state State) (Event, string) {
	if state == ServiceSettings {
		return SUBSCRIBE.Having("Event", "poc-settings"), "subscribe-settings"
	}
	return SUBSCRIBE.Having("Event", "presence"), "subscribe-affiliation"
}

// Unsubscribed is the preamble for a client that may subscribe by itself.
func Unsubscribed(state State) Procedure {
	return func(s *Sim) {
		if s.Subscribed(state) {
			Unsubscribe(s, state)
		}
	}
}

// Subscribe has the user subscribe to a state, and notifies it.
func Subscribe(s *Sim, state State) {
	By("the user subscribes, and the client sends SUBSCRIBE")
	event, template := Subscription(state)
	conditions := []string{"not IN-DIALOG", "not EXPIRES-0"}
	if state == AffiliationStatus {
		conditions = append(conditions, "OWN")
	}
	s.User.Subscribe(state)
	request := s.Receive(event)
	s.Check(request).To(MatchTemplate(template, conditions...))

	By("the network notifies the state, and the client answers")
	Notified(s, request)
}

// Unsubscribe has the user end the subscription to a state.
func Unsubscribe(s *Sim, state State) {
	By("the user unsubscribes, and the client sends SUBSCRIBE with Expires 0")
	event, template := Subscription(state)
	s.User.Unsubscribe(state)
	request := s.Receive(event)
	s.Check(request).To(MatchTemplate(template, "IN-DIALOG", "EXPIRES-0"))

	By("the network sends the final NOTIFY, and the client answers")
	Notified(s, request)
}
