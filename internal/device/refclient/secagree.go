package refclient

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const (
	omitSecurityVerify faultName = "omit-security-verify"
	stayInClear        faultName = "stay-in-clear"
)

// secAgreeProcedure is the security agreement of RFC 3329 and TS 33.203 7: its
// headers and protected ports, and the choice of ESP or TLS.
func secAgreeProcedure() procedure {
	return join(ipsecProcedure(), procedure{faults: map[faultName]string{
		omitSecurityVerify: "protected requests have no Security-Verify (RFC 3329 2.3.1)",
		stayInClear:        "the agreed ESP or TLS is not used (RFC 3329 2.3.1)",
	}})
}

type security struct {
	unprotected  *port
	portC, portS *port          // nil without ipsec-3gpp
	offer        string         // Security-Client
	suites       []esp.Suite    // in it
	offered      esp.End        // in it
	verify       []string       // the Security-Server that was accepted
	server       netip.AddrPort // the P-CSCF's port-s, once agreed

	// These are nil without ESP.
	host        *esp.Host
	association *esp.Association
	spareC      *port // port-c of the next SAs

	tls      *tls.Config
	tlsFirst bool // TLS waits for no agreement
}

func (s *security) wanted() bool { return s.offer != "" }
func (s *security) agreed() bool { return s.verify != nil }

func (d *device) openPorts() (err error) {
	s := &d.security
	if s.unprotected, err = d.transport.openPort(); err != nil || d.pixit.Security == settings.SecurityNone {
		return err
	}
	if d.pixit.Security == settings.SecurityTLS {
		if d.pixit.RefTLS != settings.TLSOnly {
			s.offer = "tls"
		}
		s.tlsFirst = d.pixit.RefTLS != settings.TLSAgreed || d.pixit.Auth == settings.AuthNone
		s.tls, err = d.trustSimulator()
		return err
	}
	if s.portS, err = d.transport.openPort(); err != nil {
		return err
	}
	if s.portC, err = d.transport.openPort(); err != nil {
		return err
	}
	s.portC.pinned = true
	hmac := esp.Integrity(d.pixit.RefIPsec)
	s.suites = []esp.Suite{{Integrity: hmac, Cipher: esp.AESCBC}, {Integrity: hmac, Cipher: esp.Null}}
	if d.pixit.RefIPsec == string(esp.AESGCM) {
		s.suites = []esp.Suite{{Integrity: esp.OfCipher, Cipher: esp.AESGCM}, {Integrity: esp.AESGMAC, Cipher: esp.Null}}
	}
	s.renewOffer()
	if d.pixit.Security == settings.IPsec && !d.has(stayInClear) {
		return d.openESP()
	}
	return nil
}

// renewOffer picks new SPIs, and beside SAs that are in use a new client port (TS 33.203 7.4).
func (s *security) renewOffer() {
	if s.portC == nil {
		return
	}
	s.offered = esp.End{Addr: s.portS.addr.Addr(), PortC: s.portC.addr.Port(), PortS: s.portS.addr.Port()}
	if s.association != nil {
		s.offered.PortC = s.spareC.addr.Port()
	}
	s.offered.SPIC, s.offered.SPIS = esp.NewSPIs()
	var offers []string
	for _, suite := range s.suites {
		offers = append(offers, fmt.Sprintf(
			"ipsec-3gpp;alg=%s;ealg=%s;prot=esp;mod=trans;spi-c=%d;spi-s=%d;port-c=%d;port-s=%d",
			suite.Integrity, suite.Cipher, s.offered.SPIC, s.offered.SPIS, s.offered.PortC, s.offered.PortS))
	}
	s.offer = strings.Join(offers, ", ")
}

// agree takes up the server's most preferred mechanism from a challenge.
func (d *device) agree(challenge *message) error {
	s := &d.security
	if !s.wanted() {
		return nil
	}
	mechanisms := challenge.list("Security-Server")
	if s.agreed() && (len(mechanisms) == 0 || slices.Equal(mechanisms, s.verify)) {
		return nil
	}
	if s.tls != nil {
		if !slices.ContainsFunc(mechanisms, func(m string) bool { return strings.EqualFold(first(split(m, ';')), "tls") }) {
			return errors.New("the challenge has no Security-Server with tls")
		}
		s.verify = mechanisms
		return nil
	}
	best, chosen := -1.0, ""
	for _, mechanism := range mechanisms {
		number, err := strconv.ParseUint(param(mechanism, "port-s"), 10, 16)
		q, _ := strconv.ParseFloat(param(mechanism, "q"), 64) // none ranks last
		if err == nil && number != 0 && q > best && strings.EqualFold(first(split(mechanism, ';')), "ipsec-3gpp") {
			best, chosen, s.server = q, mechanism, netip.AddrPortFrom(d.pcscf.Addr(), uint16(number))
		}
	}
	if best < 0 {
		return errors.New("the challenge has no Security-Server with ipsec-3gpp and a port-s")
	}
	s.verify = mechanisms
	if s.host != nil {
		return d.setUpSAs(chosen)
	}
	return nil
}

func (d *device) addSecurity(m *message) {
	s := &d.security
	offering := s.wanted() && m.method == "REGISTER"
	if !offering && !s.agreed() {
		return
	}
	m.add("Require", "sec-agree")
	m.add("Proxy-Require", "sec-agree")
	if offering {
		m.add("Security-Client", s.offer)
	}
	if s.agreed() && !d.has(omitSecurityVerify) {
		m.add("Security-Verify", strings.Join(s.verify, ", "))
	}
}

// overTLS reports whether TLS is in use by now.
func (d *device) overTLS() bool {
	s := &d.security
	return s.tls != nil && (s.tlsFirst || s.agreed()) && !d.has(stayInClear)
}

// outbound is the flow that every request takes: all go through the P-CSCF.
func (d *device) outbound() flow {
	switch s := &d.security; {
	case d.overTLS():
		return flow{port: s.unprotected, remote: netip.AddrPortFrom(d.pcscf.Addr(), d.pixit.TLSPort), tcp: true, tls: s.tls}
	case s.server.IsValid():
		return flow{port: s.portC, remote: s.server, tcp: d.overTCP(), esp: s.host}
	}
	return flow{port: d.security.unprotected, remote: d.pcscf, tcp: d.overTCP()}
}

// returnFlow is the flow for responses. Protected UDP always leaves from
// port-c for the peer's port-s (TS 33.203 7.1).
func (d *device) returnFlow(from flow) flow {
	if s := &d.security; s.server.IsValid() && !from.tcp && from.port != s.unprotected {
		return flow{port: s.portC, remote: s.server, esp: s.host}
	}
	return from
}

// sentBy is where the client is to be reached, for Via and Contact.
func (d *device) sentBy() string {
	if d.security.server.IsValid() {
		return hostPort(d.security.portS.addr)
	}
	return hostPort(d.security.unprotected.addr)
}

const (
	badICV     faultName = "bad-icv"
	replayESP  faultName = "replay-esp"
	keepOldSAs faultName = "keep-old-sas"
)

// ipsecProcedure puts the protected ports' traffic in ESP (TS 33.203 7).
func ipsecProcedure() procedure {
	return procedure{faults: map[faultName]string{
		badICV:     "the first ESP packet has a wrong ICV (RFC 4303 3.3.2)",
		replayESP:  "the first ESP packet is sent twice (RFC 4303 3.3.3)",
		keepOldSAs: "a challenge to a registered client is answered under the old SAs (TS 33.203 7.4)",
	}}
}

// openESP makes the protected ports send and receive only ESP.
func (d *device) openESP() (err error) {
	s, t := &d.security, d.transport
	if s.spareC, err = t.openPort(); err != nil {
		return err
	}
	ports := map[uint16]*port{}
	for _, p := range []*port{s.portS, s.portC, s.spareC} {
		ports[p.addr.Port()] = p
	}
	tampered := false
	s.host, err = esp.Open(esp.Handler{
		Datagram: func(_ *esp.Association, local, remote netip.AddrPort, data []byte) {
			t.takeDatagram(flow{port: ports[local.Port()], remote: remote, esp: s.host}, data)
		},
		Stream: func(local, remote netip.AddrPort, conn net.Conn) {
			t.takeStream(flow{port: ports[local.Port()], remote: remote, esp: s.host, tcp: true, conn: conn})
		},
		Tamper: func(packet []byte) [][]byte {
			first := !tampered
			tampered = true
			switch {
			case first && d.has(badICV):
				spoilt := bytes.Clone(packet)
				spoilt[len(spoilt)-1] ^= 1
				return [][]byte{spoilt} // a retransmission makes up for it
			case first && d.has(replayESP):
				return [][]byte{packet, packet}
			}
			return [][]byte{packet}
		},
	})
	if err == nil {
		t.sockets[s.host] = struct{}{}
	}
	return err
}

// setUpSAs starts to use the SAs of the server's mechanism and the latest offer.
func (d *device) setUpSAs(mechanism string) error {
	s := &d.security
	if s.association != nil && d.has(keepOldSAs) {
		return nil
	}
	var problems []error
	number := func(name string, bits int) uint64 {
		n, err := strconv.ParseUint(param(mechanism, name), 10, bits)
		problems = append(problems, err)
		return n
	}
	g := esp.Agreement{
		Local: s.offered, CK: d.credentials.ck, IK: d.credentials.ik,
		Remote: esp.End{
			Addr: d.pcscf.Addr(), PortC: uint16(number("port-c", 16)), PortS: uint16(number("port-s", 16)),
			SPIC: uint32(number("spi-c", 32)), SPIS: uint32(number("spi-s", 32)),
		},
	}
	g.Integrity = esp.Integrity(strings.ToLower(param(mechanism, "alg")))
	g.Cipher = cmp.Or(esp.Cipher(strings.ToLower(param(mechanism, "ealg"))), esp.Null)
	if errors.Join(problems...) != nil || !slices.Contains(s.suites, g.Suite) {
		return errors.New("Security-Server lacks a port or an SPI, or has algorithms that were not offered")
	}
	fresh, err := s.host.Adopt(g)
	if err != nil {
		return err
	}
	if old := s.association; old != nil {
		d.after(txTimeout, func() { s.host.Remove(old) }) // when its transactions have ended
	}
	if s.association = fresh; s.offered.PortC != s.portC.addr.Port() {
		s.portC, s.spareC = s.spareC, s.portC
	}
	return nil
}
