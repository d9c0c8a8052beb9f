package mcptt

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const (
	// maxStates bounds one user's subscriptions, and its publications.
	maxStates = 256
	// maxResources bounds the documents that one subscription lists.
	maxResources = 1024
)

// endsSubscription are the responses to a NOTIFY that do so (RFC 6665 4.2.2).
var endsSubscription = []stack.Status{404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604}

// subscription is the notifier's side of RFC 6665.
type subscription struct {
	*stack.Dialog
	client  *Client
	subject *Client // whose state it follows
	event   string
	name    string // of the package, without the service
	header  string // Event, with any id
	expires time.Time
	expiry  *stack.Timer
	version int // how many notifications have been sent
	// resources are the documents that it follows. A refresh may replace them.
	resources []string
	// tags are the entity tags that it has been told since its last SUBSCRIBE, by selector.
	tags   map[string]string
	reason string // for its end, if that is no time-out
}

// subscribe follows RFC 6665 4.2.1. A subscription to the state of another
// service gets notifications without a body.
func (s *Server) subscribe(request *stack.Message) {
	sub := s.subscriptions[request.Dialog]
	switch state, known := eventPackages[classify.Event(request.Message)]; {
	case !known:
		s.respond(request, 489, "send-capabilities", nil)
		return
	case !accepts(request, state.mediaType):
		s.refuseState(request, 406, "the state is "+state.mediaType)
		return
	case sub != nil && sub.name != classify.Event(request.Message): // RFC 6665 4.5.2
		s.refuseState(request, 403, "this dialog has a subscription to another event package")
		return
	case len(request.All(Resources)) > maxResources:
		s.refuseState(request, 403, fmt.Sprintf("a subscription may list %d resources", maxResources))
		return
	case sub == nil && s.subscriptionsOf(s.Sender(request)) >= maxStates:
		s.refuseState(request, 403, fmt.Sprintf("a user may have %d subscriptions", maxStates))
		return
	case sub == nil:
		if request.Dialog == nil {
			s.acceptDialog(request, s.notifierOf(request))
		}
		sub = &subscription{
			Dialog: request.Dialog, client: s.Sender(request), subject: s.subject(request),
			event: event(request), name: classify.Event(request.Message), header: stack.Verbatim(request.Message, request.First("Event")),
		}
		s.subscriptions[sub.Dialog] = sub
	}
	if request.Has(Resources) {
		sub.resources = request.Texts(Resources)
	}
	sub.tags = map[string]string{} // each SUBSCRIBE is answered with the full state
	lifetime := granted(request, s.usualLifetime())
	s.respond(request, 200, "send-200-subscribe", responseValues(request).Set("expires", seconds(lifetime)))
	sub.expires = time.Now().Add(lifetime)
	sub.expiry.Stop()
	sub.expiry = s.stack.After(lifetime, func() { s.notify(sub, compose.Values{}) })
	s.follow(request, s.notify(sub, compose.Values{}))
}

// refuseState refuses a SUBSCRIBE or a PUBLISH, and says why in a Warning.
func (s *Server) refuseState(request *stack.Message, status stack.Status, why string) {
	s.respond(request, status, "send-refusal", compose.Values{}.Set("warning", why))
}

// accepts reports whether a request's Accept, if it has one that can be read, admits a media type.
func accepts(request *stack.Message, mediaType string) bool {
	ranges := request.All("Accept")
	return len(ranges) == 0 || slices.ContainsFunc(ranges, func(r *field.Node) bool {
		return r.Broken || r.Is(mediaType) || r.Is("application/*") || r.Is("*/*")
	})
}

func (s *Server) subscriptionsOf(c *Client) (count int) {
	for _, sub := range s.subscriptions {
		if sub.client == c {
			count++
		}
	}
	return count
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
	values.Set("contact", sub.LocalTarget).Set("event", sub.header)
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
	if complete := eventPackages[sub.event].complete; complete != nil {
		content.Body = complete(s, sub, content.Body)
	}
	sub.version++
	return s.stack.Send(sub.Dialog, "NOTIFY", content, func(response *stack.Message) {
		if response == nil || slices.Contains(endsSubscription, response.Code()) {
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
