package history

import (
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// What is remembered of a registration.
const (
	maxBound  = 32 // contacts, and identities
	maxOthers = 8  // challenges
)

// bindings is what the registrar has accepted from a client (RFC 3261 10.3).
type bindings struct {
	contacts []string
	// identities is the implicit registration set, as the 200 gave it.
	identities []string
	// asked is the latest REGISTER, and granted the latest that got a 2xx.
	asked, granted sequence
}

// sequence is a REGISTER's place among its client's others, and the way that it went.
type sequence struct {
	callID string
	number uint64
	to     netip.AddrPort
	stream bool
}

func sequenceOf(m *Message) sequence {
	number, _ := strconv.ParseUint(m.number, 10, 32)
	return sequence{strings.Clone(m.callID), number, m.To, m.Stream}
}

// outOfOrder finds a REGISTER that the registrar has to refuse for its CSeq.
// One that is tried again by another way keeps its number (RFC 3263 4.3).
func (b *bindings) outOfOrder(m *Message) []verdict.Finding {
	b.asked = sequenceOf(m)
	cseq := m.Fields.First("CSeq")
	if cseq == nil || cseq.Broken || m.callID == "" || m.callID != b.granted.callID || b.asked.number >= b.granted.number && b.asked != b.granted {
		return nil
	}
	return []verdict.Finding{{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "RFC 3261 10.2, 10.3", Path: "CSeq", Span: cseq.Span,
		Expected: fmt.Sprintf("a number above %d, which an earlier REGISTER with this Call-ID had", b.granted.number), Got: cseq.Value,
	}}
}

// update follows a REGISTER that got a 2xx, and reports whether it left the client no binding.
func (b *bindings) update(register, ok *field.Message) (deregistered bool) {
	if b.asked.callID == register.Text("Call-ID") && strconv.FormatUint(b.asked.number, 10) == register.Text("CSeq") {
		b.granted = b.asked
	}
	for _, contact := range register.All("Contact") {
		b.contacts = slices.DeleteFunc(b.contacts, contact.Is)
		if classify.LifetimeOf(register, contact) > 0 {
			b.contacts = append(b.contacts[max(0, len(b.contacts)+1-maxBound):], strings.Clone(contact.Value))
		}
	}
	if classify.Queries(register) || classify.Lifetime(register) > 0 {
		return false
	}
	return !slices.ContainsFunc(ok.All("Contact"), func(listed *field.Node) bool {
		return classify.LifetimeOf(ok, listed) > 0 && slices.ContainsFunc(b.contacts, listed.Is)
	})
}

// associate learns a capture's implicit registration set, by which the client's requests then find r.
func (h *History) associate(r *registration, ok *Message) {
	if h.live {
		return
	}
	r.identities = []string{strings.Clone(ok.Fields.Text("To"))}
	for _, associated := range ok.Fields.All("P-Associated-URI") {
		if associated.Broken || len(r.identities) > maxBound || slices.ContainsFunc(r.identities, associated.Is) {
			continue
		}
		r.identities = append(r.identities, strings.Clone(associated.Value))
		key := keyOf(r.key.host, associated)
		if other := h.registrations.Get(key); other == nil || other.key == r.key {
			h.registrations.Put(key, r, overhead)
		}
	}
}

// offerIdentity tells the tables which identity of an implicit registration set
// a request uses. Any other is left to be compared with the PIXIT. It accepts nil.
func (r *registration) offerIdentity(m *Message) {
	p := m.Context.PIXIT
	set := p.Identities()
	if !m.Context.Live && !isSet(p, "px_MCPTT_User_A_ID") {
		set = slices.DeleteFunc(set, func(id string) bool { return id == p.PublicID })
	}
	known := func(id string) bool {
		return slices.ContainsFunc(set, func(own string) bool { return sipuri.Equal(own, id) })
	}
	switch {
	case r != nil && len(r.identities) > 1 && (len(set) == 0 || slices.ContainsFunc(r.identities, known)): // not another user's
		set = append(set, r.identities...)
	case len(set) < 2 && len(p.Implicit) == 0:
		return
	}
	for name, header := range map[string]string{"implicit-from": "From", "implicit-preferred": "P-Preferred-Identity"} {
		if used := m.Fields.Texts(header); slices.ContainsFunc(used, known) {
			m.value(name, used[slices.IndexFunc(used, known)])
		}
	}
}
