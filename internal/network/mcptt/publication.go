package mcptt

import (
	"fmt"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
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

func (s *Server) publish(request *stack.Message) { s.Publish(request, s.usualLifetime()) }

// Publish follows RFC 3903 6, and grants at most that lifetime.
func (s *Server) Publish(request *stack.Message, most time.Duration) {
	c := s.Sender(request)
	if eventPackages[classify.Event(request.Message)].store == nil {
		s.respond(request, 489, "send-capabilities", nil)
		return
	}
	p := s.publicationFor(request)
	if p == nil {
		s.Respond(request, 412)
		return
	}
	if p.etag == "" && len(c.publications) >= maxStates {
		s.refuseState(request, 403, fmt.Sprintf("a user may have %d publications", maxStates))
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
			return nil // it is another service's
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
	c, name := s.Sender(request), event(request)
	if request.Has("SIP-If-Match") {
		if p := c.publications[request.Text("SIP-If-Match")]; p != nil && p.event == name {
			return p
		}
		return nil
	}
	subject := s.subject(request)
	for _, p := range c.publications {
		if p.event == name && p.subject == subject {
			return p
		}
	}
	return &publication{event: name, subject: subject}
}

// publishID is what the NOTIFY for a change of affiliation echoes (9.2.2.2.5).
func publishID(request *stack.Message) string {
	if request == nil {
		return ""
	}
	return request.Text("body/pidf/p-id")
}
