package history

import (
	"cmp"
	"maps"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// registrationKey without an identity stands for a host's only registration.
type registrationKey struct {
	host     netip.Addr
	identity string
}

// registration is what the network has told one client.
type registration struct {
	key registrationKey
	// pending awaits its answer, and passed is the one that the registration rests on.
	pending, passed *challenge
	// asking is true from a REGISTER until its final response.
	asking       bool
	pcscfPort    uint16
	serviceRoute []string // nil when it is not known
	// issued holds the identifiers that the network has handed out, by template value.
	issued map[string][]string
	publications
}

type challenge struct {
	initial, sent *kept
	// The protected server ports, or 0.
	uePort, pcscfPort uint16
	// superseded marks one whose nonce the network has replaced in a 200.
	superseded bool
}

// several stands for the registration of a host that has more than one.
var several = &registration{}

func identity(m *Message) registrationKey {
	header := "From"
	if m.method == "REGISTER" || m.transaction().asker == Network {
		header = "To"
	}
	uri := m.Fields.First(header).First("uri")
	return registrationKey{m.client().Addr(), uri.Text("user") + "@" + strings.ToLower(uri.Text("host"))}
}

// registrationOf returns the registration of a message's client, or nil.
func (o *Observer) registrationOf(m *Message) *registration {
	key := identity(m)
	r := o.registrations.Get(key)
	if r != nil || m.method == "REGISTER" {
		return r
	}
	if r = o.registrations.Get(registrationKey{host: key.host}); r == several {
		return nil
	}
	return r
}

func (o *Observer) store(r *registration) {
	weight := overhead
	for _, c := range []*challenge{r.pending, r.passed} {
		if c != nil {
			weight += c.initial.weight() + c.sent.weight()
		}
	}
	o.registrations.Put(r.key, r, weight)
	host := registrationKey{host: r.key.host}
	if only := o.registrations.Get(host); only != nil && only.key != r.key {
		r = several
	}
	o.registrations.Put(host, r, overhead)
}

// challengeFor returns the challenge that a message must agree with, or nil.
func (r *registration) challengeFor(m *Message) *challenge {
	if r == nil {
		return nil
	}
	if m.method == "REGISTER" {
		return cmp.Or(r.pending, r.passed)
	}
	return cmp.Or(r.passed, r.pending)
}

func (o *Observer) registeredRequest(m *Message) {
	r := o.registrationOf(m)
	if m.method == "REGISTER" {
		if r == nil || r.asking { // a challenge may have been lost
			r = &registration{key: identity(m)}
			o.store(r)
		}
		r.asking, r.pcscfPort = true, m.To.Port()
	}
	r.offer(o, m)
	port := m.To.Port()
	if r != nil {
		port = r.pcscfPort
	}
	if c := r.challengeFor(m); c != nil {
		port = cmp.Or(c.pcscfPort, port)
		o.inspect(m, r, c)
	}
	if hop := m.Fields.First("Route").Text("uri/host"); !m.Fields.Has("To/tag") && o.namesPCSCF(hop, m.To.Addr()) {
		m.value("pcscf", "sip:"+net.JoinHostPort(hop, strconv.Itoa(int(port))))
	}
	if r != nil && m.method == "PUBLISH" {
		r.publishing(m)
	}
}

// namesPCSCF reports whether a host is known to be the P-CSCF. Another may be
// too, by DNS or behind a NAT, so only the PIXIT can show it to be wrong.
func (o *Observer) namesPCSCF(host string, sentTo netip.Addr) bool {
	if address, err := netip.ParseAddr(host); err == nil && address == sentTo {
		return true
	}
	configured, _ := sipuri.Parse(o.pixit.PCSCFURI)
	return isSet(o.pixit, "px_MCPTT_PCSCF_A_URI") && strings.EqualFold(configured.Host, host)
}

// offer gives the templates what a registration shows. It accepts nil.
func (r *registration) offer(o *Observer, m *Message) {
	if r == nil {
		return
	}
	if r.serviceRoute != nil {
		m.Context.Values["service-route"] = r.serviceRoute
	}
	maps.Copy(m.Context.Values, r.issued)
	c := r.challengeFor(m)
	if c == nil {
		return
	}
	o.earlier(m, "initial", c.initial)
	if !c.superseded || m.method != "REGISTER" {
		o.earlier(m, "challenge", c.sent)
	}
	if c.uePort != 0 {
		m.value("ue-port", strconv.Itoa(int(c.uePort)))
	}
}

// inspect makes the P-CSCF's and the registrar's own checks.
func (o *Observer) inspect(m *Message, r *registration, c *challenge) {
	answers := false
	if m.method == "REGISTER" {
		nonce := o.recall(c.sent).Text("WWW-Authenticate/nonce")
		credentials := m.Fields.First("Authorization")
		if c != r.pending || credentials.Text("nonce") != nonce {
			return
		}
		m.Noticed = ims.Audit(m.Context.PIXIT, credentials)
		answers = credentials.Text("response") != "" && !credentials.Has("auts")
	}
	// Over TCP the client may also use a connection that the network opened.
	if c.pcscfPort != 0 && !m.Stream && m.To.Port() != c.pcscfPort && (answers || m.method != "REGISTER" && r.pending == nil) {
		m.Noticed = append(m.Noticed, ims.Unprotected(c.pcscfPort, m.To.Port()))
	}
}

func (o *Observer) registeredResponse(m *Message, request *kept) {
	if m.method != "REGISTER" && m.method != "PUBLISH" {
		return
	}
	r := o.registrationOf(m)
	if r == nil {
		return
	}
	if m.method == "PUBLISH" {
		r.published(o.recall(request), m)
		return
	}
	r.asking = false
	switch {
	case request == nil:
		*r = registration{key: r.key, pcscfPort: r.pcscfPort}
	case m.status == 401:
		r.pending = &challenge{initial: request, sent: o.keep(m)}
		if server := m.Fields.First("Security-Server[=ipsec-3gpp]"); server != nil {
			r.pending.pcscfPort = serverPort(server)
			r.pending.uePort = serverPort(o.recall(request).First("Security-Client[=ipsec-3gpp]"))
		}
	case m.status == 403:
		r.pending = nil
	case !m.success():
	case o.recall(request).Has("Contact") && ims.Lifetime(o.recall(request).Node) == 0:
		*r = registration{key: r.key, pcscfPort: r.pcscfPort}
	default:
		o.accepted(r, m, o.recall(request))
	}
	o.store(r)
}

func (o *Observer) accepted(r *registration, ok *Message, register *field.Message) {
	r.passed, r.pending = cmp.Or(r.pending, r.passed), nil
	if r.passed != nil && register.Text("Authorization/nonce") == "" {
		r.passed = nil // a fresh registration that was not challenged
	}
	if r.passed != nil && ok.Fields.Has("Authentication-Info/nextnonce") {
		r.passed.superseded = true
	}
	r.serviceRoute = owned(ok.Fields, "Service-Route")
}

func serverPort(mechanism *field.Node) uint16 {
	port, _ := strconv.ParseUint(mechanism.Text("port-s"), 10, 16) // 0 is not known
	return uint16(port)
}
