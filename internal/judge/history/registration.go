package history

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/credentials"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// registrationKey without an identity stands for a host's only registration. A
// live network knows its users wherever they are, and gives no host.
type registrationKey struct {
	host     netip.Addr
	identity string
}

// registration is what the network has told one client.
type registration struct {
	key registrationKey
	// pending awaits its answer, and passed is the one that the registration rests on.
	pending, passed *challenge
	// others were passed under other Call-IDs: by a query, or by another contact of the user.
	others []*challenge
	// asking is true from a REGISTER until its final response.
	asking       bool
	pcscfPort    uint16
	serviceRoute []string // nil when it is not known
	// issued holds the identifiers that the network has handed out, by template value.
	issued map[string][]string
	// request is the location request that awaits its report, or nil.
	request    *locationRequest
	reporting  reporting
	alert      *alert    // or nil, if none is known to be up
	lastStatus time.Time // of its last MBMS listening status
	callID     string    // of the REGISTER that was last accepted
	// fromStart is true if the registration was seen to begin.
	fromStart bool
	bindings
	publications
}

type challenge struct {
	initial, sent *stored
	callID        string
	nonces        []string
	// The protected server ports, or 0, and the P-CSCF's unprotected one.
	uePort, pcscfPort, initialPort uint16
	// superseded marks one whose nonce the network has replaced in a 200.
	superseded bool
	// tls marks one that agrees on TLS, and on nothing else.
	tls bool
}

// several stands for the registration of a host that has more than one.
var several = &registration{}

func identity(m *Message) registrationKey {
	if m.user != (registrationKey{}) {
		return m.user
	}
	header := "From"
	if m.method == "REGISTER" || m.transaction().asker == Network {
		header = "To"
	}
	return keyOf(m.client().Addr(), m.Fields.First(header))
}

func keyOf(host netip.Addr, address *field.Node) registrationKey {
	uri := address.First("uri")
	if address != nil && !uri.Has("host") { // a tel URI
		return registrationKey{host, strings.Clone(address.Value)}
	}
	return registrationKey{host, uri.Text("user") + "@" + strings.ToLower(uri.Text("host"))}
}

// registrationOf returns the registration of a message's client, or nil.
func (h *History) registrationOf(m *Message) *registration {
	key := identity(m)
	r := h.registrations.Get(key)
	if r == nil && h.live { // nothing has been issued that the history did not see
		r = &registration{key: key}
		h.storeRegistration(r)
	}
	if r != nil || m.method == "REGISTER" {
		return r
	}
	if r = h.registrations.Get(registrationKey{host: key.host}); r == several {
		return nil
	}
	return r
}

func (h *History) storeRegistration(r *registration) {
	weight := overhead
	for _, uri := range slices.Concat(r.contacts, r.identities) {
		weight += len(uri)
	}
	for _, c := range append([]*challenge{r.pending, r.passed}, r.others...) {
		if c != nil {
			weight += c.initial.weight() + c.sent.weight()
		}
	}
	h.registrations.Put(r.key, r, weight)
	if h.live {
		return
	}
	host := registrationKey{host: r.key.host}
	if only := h.registrations.Get(host); only != nil && only.key != r.key {
		r = several
	}
	h.registrations.Put(host, r, overhead)
}

// challengeFor returns the challenge that a message must agree with, or nil.
func (r *registration) challengeFor(m *Message) *challenge {
	if r == nil {
		return nil
	}
	if m.method == "REGISTER" {
		if r.pending == nil || r.pending.callID != m.callID {
			for _, c := range r.others {
				if credentials.Of(m.Fields, c.nonces...) != nil && (r.passed == nil || credentials.Of(m.Fields, r.passed.nonces...) == nil) {
					return c
				}
			}
		}
		return cmp.Or(r.pending, r.passed)
	}
	return cmp.Or(r.passed, r.pending)
}

func (h *History) registeredRequest(m *Message, r *registration) {
	if m.method == "REGISTER" {
		if r == nil || r.asking && !h.live { // a challenge may have been lost
			r = &registration{key: identity(m)}
			h.storeRegistration(r)
		}
		r.asking, r.pcscfPort = true, m.To.Port()
	}
	r.offer(h, m)
	r.offerIdentity(m)
	port := m.To.Port()
	if r != nil {
		port = r.pcscfPort
	}
	if c := r.challengeFor(m); c != nil {
		port = cmp.Or(c.pcscfPort, port)
		h.inspect(m, r, c)
	}
	if m.method == "REGISTER" {
		m.Noticed = append(m.Noticed, r.outOfOrder(m)...)
	}
	if !h.live { // our own P-CSCF knows the transport
		if exposed, tlsPort := h.capturedOutsideTLS(m, r); exposed != nil {
			m.Noticed, port = append(exposed, m.Noticed...), cmp.Or(tlsPort, port)
		}
	}
	if hop := m.Fields.First("Route").Text("uri/host"); !h.live && !m.Fields.Has("To/tag") && h.namesPCSCF(hop, m.To.Addr()) {
		m.value("pcscf", "sip:"+net.JoinHostPort(hop, strconv.Itoa(int(port))))
	}
	if r != nil && m.method == "PUBLISH" {
		r.publishing(m)
		r.refreshing(m)
	}
	if r != nil {
		r.reported(m)
		h.alerted(m, r)
	}
}

// namesPCSCF reports whether a host is known to be the P-CSCF. Another may be
// too, by DNS or behind a NAT, so only the PIXIT can show it to be wrong.
func (h *History) namesPCSCF(host string, sentTo netip.Addr) bool {
	if address, err := netip.ParseAddr(host); err == nil && address == sentTo {
		return true
	}
	configured, _ := sipuri.Parse(h.pixit.PCSCFURI)
	return isSet(h.pixit, "px_MCPTT_PCSCF_A_URI") && strings.EqualFold(configured.Host, host)
}

// offer gives the templates what a registration shows. It accepts nil.
func (r *registration) offer(h *History, m *Message) {
	if r == nil {
		return
	}
	if r.serviceRoute != nil {
		m.Context.Values["service-route"] = r.serviceRoute
	}
	if m.Fields.Has("body/location-info") || m.Fields.Has("body/mbms-usage-info") || m.method == "MESSAGE" {
		r.offerIssued(m, h.live)
	}
	c := r.challengeFor(m)
	if c == nil {
		return
	}
	h.earlier(m, "initial", c.initial)
	if m.method == "REGISTER" {
		m.value("challenge-open", strconv.FormatBool(c == r.pending))
	}
	if !c.superseded || m.method != "REGISTER" {
		h.earlier(m, "challenge", c.sent)
	}
	if c.uePort != 0 {
		m.value("ue-port", strconv.Itoa(int(c.uePort)))
	}
}

// inspect makes the P-CSCF's and the registrar's own checks.
func (h *History) inspect(m *Message, r *registration, c *challenge) {
	if m.method == "REGISTER" {
		answer := credentials.Of(m.Fields, c.nonces...)
		if c != r.pending || answer == nil {
			return
		}
		m.Noticed = credentials.Audit(m.Context.PIXIT, answer, h.live)
		// A client reports a failed authentication outside the agreement.
		if answer.Text("response") == "" || answer.Has("auts") && !slices.ContainsFunc(m.Noticed, isWarning) {
			return
		}
	} else if r.pending != nil {
		return
	}
	// Over TCP the client may also use a connection that the network opened. Our
	// own P-CSCF knows more of what comes in ESP, and says that itself.
	used := m.To.Port()
	if c.pcscfPort != 0 && used != c.pcscfPort && (!m.Stream || used == c.initialPort) && (!h.live || h.pixit.Security != settings.IPsec) {
		m.Noticed = append(m.Noticed, Unprotected(c.pcscfPort, used))
	}
}

func isWarning(f verdict.Finding) bool { return f.Severity == verdict.Warning }

// Unprotected is the finding for a request that missed the protected server port.
func Unprotected(protected, used uint16) verdict.Finding {
	return verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "TS 24.229 5.1.1.5.1, 5.1.2A.1.1",
		Path:     "Security-Verify/port-s",
		Expected: fmt.Sprintf("the request to be sent to the protected server port, %d", protected),
		Got:      fmt.Sprintf("it came to port %d (PIXIT: ss_security, ss_protected_port)", used),
	}
}

func (h *History) registeredResponse(m *Message, request *stored) {
	if m.method != "REGISTER" && m.method != "PUBLISH" {
		return
	}
	r := h.registrationOf(m)
	if r == nil {
		return
	}
	if m.method == "PUBLISH" {
		r.published(request, h.recall(request), m)
		return
	}
	r.asking = false
	switch {
	case request == nil:
		*r = registration{key: r.key, pcscfPort: r.pcscfPort}
	case m.status == 401:
		before := cmp.Or(r.passed, r.pending, &challenge{initialPort: r.pcscfPort})
		r.pending = &challenge{initial: request, sent: h.store(m), initialPort: before.initialPort}
		r.pending.callID = strings.Clone(m.callID)
		for _, nonce := range m.Fields.Texts("WWW-Authenticate/nonce") {
			r.pending.nonces = append(r.pending.nonces, strings.Clone(nonce))
		}
		r.pending.tls = m.Fields.Has("Security-Server[=tls]") && !m.Fields.Has("Security-Server[2]") && h.recall(request).Has("Security-Client[=tls]")
		if server := m.Fields.First("Security-Server[=ipsec-3gpp]"); server != nil {
			r.pending.pcscfPort = portOf(server, "port-s")
			r.pending.uePort = portOf(h.recall(request).First("Security-Client[=ipsec-3gpp]"), "port-s")
		}
	case m.status == 403:
		r.pending = nil
	case !m.success():
	case r.update(h.recall(request), m.Fields):
		*r = registration{key: r.key, pcscfPort: r.pcscfPort}
	case classify.Queries(h.recall(request)) || classify.Lifetime(h.recall(request)) == 0: // the registration stays as it is
		if r.passed == nil || m.callID == r.callID {
			r.passed = cmp.Or(r.pending, r.passed)
		} else {
			r.setAside(r.pending)
		}
		r.pending = nil
	default:
		h.accepted(r, m, h.recall(request))
	}
	h.storeRegistration(r)
}

// setAside keeps a challenge whose client may still answer it. It accepts nil.
func (r *registration) setAside(c *challenge) {
	if c != nil {
		r.others = slices.DeleteFunc(r.others, func(other *challenge) bool { return other.callID == c.callID })
		r.others = append(r.others[max(0, len(r.others)+1-maxOthers):], c)
	}
}

func (h *History) accepted(r *registration, ok *Message, register *field.Message) {
	h.associate(r, ok)
	if r.pending != nil && r.passed != nil && r.passed.callID != r.pending.callID {
		r.setAside(r.passed)
	}
	r.passed, r.pending = cmp.Or(r.pending, r.passed), nil
	if r.passed != nil && register.Text("Authorization/nonce") == "" {
		r.passed = nil // a fresh registration that was not challenged
	}
	if r.passed != nil && ok.Fields.Has("Authentication-Info/nextnonce") {
		r.passed.superseded = true
	}
	if callID := register.Text("Call-ID"); callID != r.callID { // the client has restarted, and may not know its entity tags
		r.callID, r.publications = strings.Clone(callID), publications{partial: r.callID != ""}
		if r.passed != nil {
			register = h.recall(r.passed.initial)
		}
		r.fromStart = register.Text("Authorization/nonce") == "" && (register.Has("Authorization") || register.Text("CSeq") == "1")
	}
	r.serviceRoute = owned(ok.Fields, "Service-Route")
}

func portOf(mechanism *field.Node, name string) uint16 {
	port, _ := strconv.ParseUint(mechanism.Text(name), 10, 16) // 0 is not known
	return uint16(port)
}
