package mcptt

import (
	"bytes"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

const registrationEvent = "reg"

// registrationChanged tells the subscribers to the reg event. Their
// subscriptions end with the registration (TS 24.229 5.4.2.1.2).
func (s *Server) registrationChanged(subscriber *ims.Subscriber) {
	for _, sub := range s.subscriptions {
		if sub.event == registrationEvent && sub.client.Subscriber == subscriber {
			if !subscriber.Binding.Active() {
				sub.expires, sub.reason = time.Time{}, "noresource"
			}
			s.notify(sub, compose.Values{})
		}
	}
}

// describeRegistration gives the full state of the default identity (RFC 3680 5).
func (*Server) describeRegistration(sub *subscription, values compose.Values) string {
	if sub.client.Binding == nil {
		return ""
	}
	maps.Copy(values, reginfoValues(sub, 0))
	return "send-reginfo"
}

// completeRegistration adds the element of each other identity in the implicit registration set.
func (s *Server) completeRegistration(sub *subscription, body []byte) []byte {
	for i := 1; sub.client.Binding != nil && i < len(sub.client.PIXIT.Identities()); i++ {
		other := s.composer.Content("send-reginfo", reginfoValues(sub, i)).Body
		start, end := bytes.Index(other, []byte("<registration")), bytes.LastIndex(other, []byte("</"))
		if at := bytes.LastIndex(body, []byte("</")); start >= 0 && end > start && at >= 0 {
			body = slices.Insert(body, at, other[start:end]...)
		}
	}
	return body
}

// reginfoValues are those of the identity at that place in the set.
func reginfoValues(sub *subscription, place int) compose.Values {
	b, identity := sub.client.Binding, sub.client.PIXIT.Identities()[place]
	state := map[bool]string{true: "active", false: "terminated"}
	left := func(k *ims.Bound) string { return seconds(max(time.Until(k.Expires), 0)) }
	values := compose.Values{
		"version": {strconv.Itoa(sub.version)}, "identity": {identity}, "id": {"a" + strconv.Itoa(place+1)},
		"registration-state": {state[b.Active()]}, "registered": {b.Contact}, "expires": {left(b.Bound)},
	}
	for _, k := range b.Contacts {
		event := string(k.Event)
		if event == "registered" && !sipuri.Equal(k.Register.Text("To"), identity) {
			event = "created" // implicitly
		}
		for name, value := range map[string]string{
			"contact-uri": k.Contact, "contact-id": strconv.Itoa(k.Number), "contact-state": state[k.Active()], "contact-event": event, "left": left(k),
		} {
			values[name] = append(values[name], value)
		}
	}
	return values
}
