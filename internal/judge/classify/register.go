package classify

import (
	"cmp"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// defaultLifetime is that of a Contact with no expiry, or a malformed one (RFC 3261 10.2.1.1).
const defaultLifetime = 3600

// LifetimeOf returns the seconds that a REGISTER asks for one of its Contacts.
func LifetimeOf(register *field.Message, contact *field.Node) uint32 {
	asked, err := strconv.ParseUint(cmp.Or(contact.Text("expires"), register.Text("Expires")), 10, 32)
	if err != nil {
		return defaultLifetime
	}
	return uint32(asked)
}

// Lifetime returns the longest lifetime that a REGISTER asks for, so 0 means
// that it only removes bindings. "*" can mean nothing else.
func Lifetime(register *field.Message) (longest uint32) {
	contacts := register.All("Contact")
	if len(contacts) == 0 {
		return LifetimeOf(register, nil)
	}
	for _, contact := range contacts {
		if contact.Value != "*" {
			longest = max(longest, LifetimeOf(register, contact))
		}
	}
	return longest
}

// Queries reports whether a REGISTER only asks which bindings there are (RFC 3261 10.2.3).
func Queries(register *field.Message) bool { return !register.Has("Contact") }
