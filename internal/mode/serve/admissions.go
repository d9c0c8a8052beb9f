package serve

import (
	"cmp"
	"fmt"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// keptStrangers bounds the senders of no known user whose refusals are remembered.
const keptStrangers = 1000

// admissions knows whether the clients got any service. Well-formed requests
// that were all turned away show nothing of a client, so they earn no pass.
type admissions struct {
	registered bool
	users      map[string]admission
	strangers  map[netip.AddrPort]bool // that have had a 403, and have not registered since
}

// admission is how far a user has got. It only rises.
type admission int

const (
	registrationRefused admission = iota + 1
	registered
	requestsRefused
	served
)

// note takes a message that has been answered. user is "" if its sender is not known.
func (a *admissions) note(m *network.Message, user string) {
	if m.SIP == nil || m.SIP.Kind != stack.Request || a.users[user] == served && len(a.strangers) == 0 {
		return
	}
	status, registration := m.SIP.Answered(), m.Class.Procedure == classify.Registration
	var got admission
	switch {
	case m.Class.Procedure == classify.Acknowledgement:
	case registration && status.Success():
		got, a.registered = registered, true
		delete(a.strangers, m.Entry.Remote)
	case status == 403 && user == "":
		if len(a.strangers) < keptStrangers {
			a.strangers[m.Entry.Remote] = true
		}
	case status == 403 && registration:
		got = registrationRefused
	case status == 403:
		got = requestsRefused
	case !registration && !m.Fields.Holds("Event", "reg"): // which the SIP core answers for anyone who has registered
		got = served
	}
	if user != "" {
		a.users[user] = max(a.users[user], got)
	}
}

// lack says why the service cannot pass, or is "".
func (a *admissions) lack() string {
	if !a.registered {
		return "no client managed to register"
	}
	first := ""
	for user, got := range a.users {
		if got == registrationRefused || got == requestsRefused {
			first = min(cmp.Or(first, user), user)
		}
	}
	for address := range a.strangers {
		first = min(cmp.Or(first, address.String()), address.String())
	}
	if first == "" {
		return ""
	}
	return fmt.Sprintf("%s got no service: its requests were refused with 403", first)
}
