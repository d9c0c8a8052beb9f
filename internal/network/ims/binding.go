package ims

import (
	"cmp"
	"net/netip"
	"slices"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxContacts is how many bindings a subscriber may have. The oldest gives way.
const maxContacts = 8

// Binding is a registration, and the way to its client. Of its contacts, the
// network sends to the one that was registered last.
type Binding struct {
	*Bound
	// Contacts are those in force, the latest first. While Core.Changed is being
	// called, they include those that have just ended.
	Contacts []*Bound

	made    int  // how many contacts it has had
	doubted bool // so its refresh is challenged
}

// Bound is one Contact of a registration (RFC 3261 10.3 step 7).
type Bound struct {
	route
	// Number tells it from the registration's other contacts.
	Number  int
	Contact string
	Expires time.Time
	Event   ContactEvent
	// Register is the latest REGISTER that was accepted for it.
	Register *field.Message

	header    *field.Node    // in Register
	source    netip.AddrPort // of Register
	challenge *challenge     // the one that it passed, if any
	expiry    *stack.Timer
}

// ContactEvent is what last happened to a contact, as RFC 3680 5.1 spells it.
type ContactEvent string

const (
	registered   ContactEvent = "registered"
	refreshed    ContactEvent = "refreshed"
	unregistered ContactEvent = "unregistered"
	expired      ContactEvent = "expired"
	rejected     ContactEvent = "rejected"
)

// Active is false once the contact has ended.
func (k *Bound) Active() bool { return k.Event == registered || k.Event == refreshed }

// Active reports whether any contact is left.
func (b *Binding) Active() bool { return slices.ContainsFunc(b.Contacts, (*Bound).Active) }

func (k *Bound) end(why ContactEvent) {
	k.expiry.Stop()
	k.Event, k.Expires = why, time.Now()
}

// namedBy reports whether a Contact stands for this binding: by its URI, or as
// the same flow of the same instance (RFC 5626 6).
func (k *Bound) namedBy(contact *field.Node) bool {
	same := func(name string) bool { return contact.Text(name) != "" && contact.Text(name) == k.header.Text(name) }
	return contact.Value == "*" || contact.Is(k.Contact) || same("reg-id") && same("+sip.instance")
}

func (k *Bound) sharesCallID(register *stack.Message) bool {
	return k.Register.Text("Call-ID") == register.Text("Call-ID")
}

// find returns the bindings that a Contact stands for. It accepts nil.
func (b *Binding) find(contact *field.Node) []*Bound {
	if b == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(b.Contacts), func(k *Bound) bool { return !k.namedBy(contact) })
}

// refusal returns the status that aborts a REGISTER, or 0 (RFC 3261 10.3 steps 6 and 7).
func (b *Binding) refusal(register *stack.Message) stack.Status {
	number := func(m *field.Message) uint64 {
		n, _ := strconv.ParseUint(m.Text("CSeq"), 10, 32)
		return n
	}
	contacts := register.All("Contact")
	for _, contact := range contacts {
		if contact.Value == "*" && (len(contacts) > 1 || classify.LifetimeOf(register.Message, nil) != 0) {
			return 400
		}
	}
	for _, contact := range contacts {
		for _, k := range b.find(contact) {
			if k.sharesCallID(register) && number(register.Message) <= number(k.Register) {
				return 500
			}
		}
	}
	return 0
}

// update applies each Contact of a REGISTER, and reports whether that changed anything.
func (c *Core) update(s *Subscriber, register *stack.Message, passed *challenge) (changed bool) {
	var wanted []*field.Node
	for _, contact := range register.All("Contact") {
		switch {
		case contact.Broken:
		case classify.LifetimeOf(register.Message, contact) > 0:
			wanted = append(wanted, contact)
		default:
			for _, k := range s.Binding.find(contact) {
				k.end(unregistered)
				changed = true
			}
		}
	}
	slices.SortStableFunc(wanted, func(a, b *field.Node) int { return cmp.Compare(quality(b), quality(a)) })
	for _, contact := range slices.Backward(wanted[:min(len(wanted), maxContacts)]) {
		c.bind(s, register, contact, passed)
	}
	b := s.Binding
	if b == nil {
		return false
	}
	if len(wanted) > 0 {
		if b.doubted = c.Challenges == Repeated; b.doubted { // the case judges whether the refresh is in time
			k := b.Contacts[0]
			c.Challenges, k.Expires = Ordinary, time.Now().Add(min(time.Until(k.Expires), c.pixit.Services.ShortExpires))
		}
	}
	// A test run has one device. What it left behind, on a restart say, goes with the contact that it uses.
	leaves := c.Stranger == nil && len(wanted) == 0 && !slices.ContainsFunc(b.Contacts, func(k *Bound) bool {
		return k.Active() && k.Register == b.Register
	})
	kept := 0
	for _, k := range b.Contacts {
		if !k.Active() {
			continue
		}
		switch kept++; {
		case leaves:
			k.end(unregistered)
		case kept > maxContacts:
			k.end(rejected)
		case k.sharesCallID(register) && k.challenge != passed: // its client has been authenticated anew
			if k.challenge = passed; passed.agreed() != nil {
				k.route = c.routeTo(register, k.header, passed.agreed())
			}
		}
	}
	return changed || len(wanted) > 0
}

func quality(contact *field.Node) float64 {
	q, _ := strconv.ParseFloat(cmp.Or(contact.Text("q"), "1"), 64)
	return q
}

// bind adds or refreshes a contact, which becomes the latest.
func (c *Core) bind(s *Subscriber, register *stack.Message, contact *field.Node, passed *challenge) {
	k := &Bound{
		route: c.routeTo(register, contact, passed.agreed()), Contact: contact.Value, Event: registered,
		Register: register.Message, header: contact, source: register.Packet.Remote, challenge: passed,
	}
	if s.Binding == nil {
		s.Binding = &Binding{Bound: k}
	}
	b := s.Binding
	for _, old := range b.find(contact) {
		old.expiry.Stop()
		k.Number, k.Event = old.Number, refreshed
		b.Contacts = slices.DeleteFunc(b.Contacts, func(other *Bound) bool { return other == old })
	}
	if k.Number == 0 {
		b.made++
		k.Number = b.made
	}
	lifetime := time.Duration(min(classify.LifetimeOf(register.Message, contact), c.pixit.GrantedExpires)) * time.Second
	k.Expires = time.Now().Add(lifetime)
	k.expiry = c.stack.After(lifetime, func() {
		defer c.retire(s, s.agreements())
		k.end(expired)
		c.settle(s)
	})
	b.Contacts = slices.Insert(b.Contacts, 0, k)
}

// settle makes a change of a subscriber's contacts known, and lets go of those that have ended.
func (c *Core) settle(s *Subscriber) {
	b := s.Binding
	if i := slices.IndexFunc(b.Contacts, (*Bound).Active); i >= 0 {
		if c.Stranger != nil && b.Register.Text("Call-ID") != b.Contacts[i].Register.Text("Call-ID") {
			c.Deregistered(s) // the client has restarted, or another has taken its place
		}
		b.Bound = b.Contacts[i]
	}
	if c.Changed != nil {
		c.Changed(s)
	}
	if b.Contacts = slices.DeleteFunc(b.Contacts, func(k *Bound) bool { return !k.Active() }); len(b.Contacts) == 0 {
		c.Deregister(s)
	}
}

// listed returns the contacts as a 200 lists them: with the client's parameters
// and the lifetime that is left (RFC 3261 10.3 step 8). It accepts nil.
func (b *Binding) listed() (contacts []string) {
	if b == nil {
		return nil
	}
	for _, k := range b.Contacts {
		if !k.Active() {
			continue
		}
		text := "<" + k.Contact + ">"
		for _, parameter := range stack.Parameters(stack.Verbatim(k.Register, k.header)) {
			if !parameter.Named("expires") {
				text += ";" + string(parameter)
			}
		}
		left := max(time.Until(k.Expires).Round(time.Second), time.Second) // 0 would say that it has ended
		contacts = append(contacts, text+";expires="+strconv.Itoa(int(left.Seconds())))
	}
	return contacts
}
