package mcptt

import (
	"cmp"
	"maps"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// subscription is the notifier's side of RFC 6665.
type subscription struct {
	*stack.Dialog
	client  *Client
	subject *Client // whose state it follows
	event   string
	header  string // Event, with any id
	expires time.Time
	expiry  *stack.Timer
	version int // how many notifications have been sent
	// resources are the documents that it follows. A refresh may replace them.
	resources []string
	reason    string // for its end, if that is no time-out
}

// subscribe accepts a subscription to any package. One that is not in
// eventPackages gets notifications without a body.
func (s *Server) subscribe(request *stack.Message) {
	sub := s.subscriptions[request.Dialog]
	switch {
	case event(request) == "":
		s.respond(request, 489, "send-capabilities", nil)
		return
	case sub == nil:
		if request.Dialog == nil {
			s.acceptDialog(request, s.pixit.ServerURI)
		}
		sub = &subscription{
			Dialog: request.Dialog, client: s.Sender(request), subject: s.subject(request),
			event: event(request), header: stack.Verbatim(request.Message, request.First("Event")),
		}
		s.subscriptions[sub.Dialog] = sub
	}
	if request.Has(Resources) {
		sub.resources = request.Texts(Resources)
	}
	lifetime := granted(request, s.usualLifetime())
	s.respond(request, 200, "send-200-subscribe", responseValues(request).Set("expires", seconds(lifetime)))
	sub.expires = time.Now().Add(lifetime)
	sub.expiry.Stop()
	sub.expiry = s.stack.After(lifetime, func() { s.notify(sub, compose.Values{}) })
	s.follow(request, s.notify(sub, compose.Values{}))
}

// Subscribed reports whether a client follows its own state in an event package.
func (s *Server) Subscribed(c *Client, event string) bool {
	for _, sub := range s.subscriptions {
		if sub.client == c && sub.subject == c && sub.event == event {
			return true
		}
	}
	return false
}

func (s *Server) notifyAll(subject *Client, event string, values compose.Values) []*stack.Outgoing {
	var sent []*stack.Outgoing
	for _, sub := range s.subscriptions {
		if sub.subject == subject && sub.event == event {
			sent = append(sent, s.notify(sub, maps.Clone(values)))
		}
	}
	return sent
}

// notify sends the full state, and ends a subscription that has run out.
func (s *Server) notify(sub *subscription, values compose.Values) *stack.Outgoing {
	values.Set("contact", sub.LocalTarget).Set("event", compose.Line(sub.header))
	values.Set("record-route", sub.RouteSet...) // a client takes its route set from here (RFC 6665 4.3, 4.4.1)
	if left := time.Until(sub.expires); left > 0 {
		values.Set("state", "active;expires="+seconds(left))
	} else {
		values.Set("state", "terminated;reason="+cmp.Or(sub.reason, "timeout"))
		s.endSubscription(sub)
	}
	content := s.composer.Content("send-notify", values)
	if describe := eventPackages[sub.event].describe; describe != nil {
		if template := describe(s, sub, values); template != "" {
			document := s.composer.Content(template, values)
			content.Headers, content.Body = append(content.Headers, document.Headers...), document.Body
		}
	}
	sub.version++
	return s.stack.Send(sub.Dialog, "NOTIFY", content, func(response *stack.Message) {
		if response == nil || response.Code() == 481 { // RFC 6665 4.2.2
			s.endSubscription(sub)
		}
	})
}

func (s *Server) endSubscription(sub *subscription) {
	sub.expiry.Stop()
	delete(s.subscriptions, sub.Dialog)
	if s.calls[sub.Dialog] == nil {
		s.stack.EndDialog(sub.Dialog)
	}
}
