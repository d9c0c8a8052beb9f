package mcptt

import (
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Grace is how long a publication outlives its lifetime. It covers the loss of
// two copies of a refresh that was sent in time.
const Grace = 2 * time.Second

// publication is RFC 3903 event state.
type publication struct {
	event   string
	subject *Client // whose state it is
	etag    string
	expiry  *stack.Timer
}

// Event returns the event package of a request. A Neighbour's has that service's
// name before it, so that its state is kept apart from MCPTT's.
func Event(request *stack.Message) string {
	return strings.TrimSpace(Neighbour(request) + " " + strings.ToLower(request.Text("Event")))
}

// ETags returns the entity tags of the client's publications in an event package.
func (c *Client) ETags(event string) []string {
	var etags []string
	for etag, p := range c.publications {
		if p.event == event {
			etags = append(etags, etag)
		}
	}
	return etags
}

// granted returns the lifetime for a PUBLISH or a SUBSCRIBE.
func granted(request *stack.Message, most time.Duration) time.Duration {
	asked, err := strconv.ParseUint(request.Text("Expires"), 10, 32)
	if err != nil {
		asked = 3600
	}
	return min(time.Duration(asked)*time.Second, most)
}

func (s *Server) usualLifetime() time.Duration {
	return time.Duration(s.pixit.GrantedExpires) * time.Second
}

func seconds(d time.Duration) string {
	return strconv.FormatInt(int64(d.Round(time.Second)/time.Second), 10)
}

// Publish follows RFC 3903 6, and grants at most that lifetime.
func (s *Server) Publish(request *stack.Message, most time.Duration) {
	c := s.Sender(request)
	if eventPackages[Event(request)].store == nil && Neighbour(request) == "" {
		s.respond(request, 489, "send-capabilities", nil)
		return
	}
	p := s.publicationFor(request)
	if p == nil {
		s.Respond(request, 412)
		return
	}
	p.expiry.Stop()
	delete(c.publications, p.etag)
	p.etag = stack.NewToken()
	lifetime := granted(request, most)
	s.respond(request, 200, "send-200-publish", compose.Values{"etag": {p.etag}, "expires": {seconds(lifetime)}})
	change := func(request *stack.Message, lifetime time.Duration) []*stack.Outgoing {
		store := eventPackages[p.event].store
		if store == nil {
			return nil // a neighbour's
		}
		store(s, p.subject, request, lifetime)
		return s.notifyAll(p.subject, p.event, compose.Values{}.Set("p-id", publishID(request)))
	}
	if lifetime > 0 {
		c.publications[p.etag] = p
		p.expiry = s.stack.After(lifetime+Grace, func() {
			delete(c.publications, p.etag)
			change(nil, 0)
		})
	}
	s.follow(request, change(request, lifetime)...)
}

// publicationFor returns the publication that a request makes or changes, or
// nil when its entity tag is not known.
func (s *Server) publicationFor(request *stack.Message) *publication {
	c, event := s.Sender(request), Event(request)
	if request.Has("SIP-If-Match") {
		// Only its entity tag shows that a refresh is of a functional alias.
		if p := c.publications[request.Text("SIP-If-Match")]; p != nil && (p.event == event || p.event == functionalAlias+" "+event) {
			return p
		}
		return nil
	}
	subject := s.subject(request)
	for _, p := range c.publications {
		if p.event == event && p.subject == subject {
			return p
		}
	}
	return &publication{event: event, subject: subject}
}

// publishID is what the NOTIFY for a change of affiliation echoes (9.2.2.2.5).
func publishID(request *stack.Message) string {
	if request == nil {
		return ""
	}
	return request.Text("body/pidf/p-id")
}
