package ims

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// AlgorithmsPath is the path of the finding for a client with which no SAs could be set up.
const AlgorithmsPath = "Security-Client/ipsec-3gpp"

const (
	// retirement is how long SAs outlast their agreement, so that the
	// transactions on them can end (TS 33.203 7.4.2a).
	retirement = 32 * time.Second
	maxRetired = 4
)

// agreeOnESP sets up the SAs of a challenge. When the client offers some but
// none can be had, it says why.
func (c *Core) agreeOnESP(s *Subscriber, register *stack.Message, ch *challenge) []verdict.Finding {
	offers := register.All("Security-Client[=ipsec-3gpp]")
	if len(offers) == 0 {
		return nil // the template reports it
	}
	obstacle := func(got string) []verdict.Finding {
		return []verdict.Finding{{
			Severity: verdict.Warning, Basis: verdict.Unconfirmed, Reference: "TS 33.203 annex H", Path: AlgorithmsPath, Span: offers[0].Span,
			Expected: "an offer that the simulator can take: ESP in transport mode, with hmac-sha-1-96 or hmac-md5-96 and null or aes-cbc, or with aes-gcm or aes-gmac", Got: got,
		}}
	}
	g := esp.Agreement{CK: ch.ck, IK: ch.ik}
	for _, offer := range offers {
		if end, suite, ok := readOffer(offer); ok && (g.Cipher == "" || c.rank(suite) < c.rank(g.Suite)) {
			g.Remote, g.Suite = end, suite
		}
	}
	if g.Cipher == "" {
		return obstacle("none such")
	}
	// New SAs have another client port than those that they replace (TS 33.203 7.4).
	from := c.clientPorts[0]
	if b := s.Binding; b != nil && b.challenge != nil && b.challenge.agreement != nil && b.challenge.agreement.from == from {
		from = c.clientPorts[1]
	}
	g.Remote.Addr = register.Packet.Remote.Addr()
	g.Local = esp.End{Addr: register.Packet.Local.Addr(), PortC: from.Port(), PortS: c.pixit.ProtectedPort}
	g.Local.SPIC, g.Local.SPIS = esp.NewSPIs()
	association, err := c.esp.Offer(g)
	if err != nil {
		return obstacle("one whose SAs could not be set up: " + err.Error())
	}
	ch.agreement = &agreement{
		address: g.Remote.Addr, serverPort: g.Remote.PortS, association: association,
		from:  from,
		offer: ipsecOffer(string(g.Integrity), string(g.Cipher), g.Local),
	}
	return nil
}

// rank is lowest for the suite to choose. ss_ipsec_encrypt counts first.
func (c *Core) rank(suite esp.Suite) int {
	suites := esp.Suites()
	if (suite.Cipher != esp.Null) != c.pixit.Encrypt {
		return len(suites) + slices.Index(suites, suite)
	}
	return slices.Index(suites, suite)
}

// readOffer also reports whether the offer can be taken.
func readOffer(offer *field.Node) (esp.End, esp.Suite, bool) {
	usable := true
	word := func(name, otherwise string) string { return strings.ToLower(cmp.Or(offer.Text(name), otherwise)) }
	number := func(name string, bits int) uint64 {
		n, err := strconv.ParseUint(offer.Text(name), 10, bits)
		usable = usable && err == nil && n != 0
		return n
	}
	end := esp.End{
		PortC: uint16(number("port-c", 16)), PortS: uint16(number("port-s", 16)),
		SPIC: uint32(number("spi-c", 32)), SPIS: uint32(number("spi-s", 32)),
	}
	suite := esp.Suite{Integrity: esp.Integrity(word("alg", "")), Cipher: esp.Cipher(word("ealg", "null"))}
	return end, suite, usable && slices.Contains(esp.Suites(), suite) && word("prot", "esp") == "esp" && word("mod", "trans") == "trans"
}

// retire lets go of the SAs of those earlier agreements that are no longer in force.
func (c *Core) retire(s *Subscriber, earlier []*agreement) {
	for _, a := range earlier {
		if a.association == nil || slices.Contains(s.agreements(), a) || slices.Contains(s.retired, a.association) {
			continue
		}
		if len(s.retired) == maxRetired {
			c.esp.Remove(s.retired[0])
			s.retired = s.retired[1:]
		}
		s.retired = append(s.retired, a.association)
		c.stack.After(retirement, func() { c.esp.Remove(a.association) })
	}
}

// inspectESP finds what is wrong with the way that a request came under ss_security: ipsec.
func (c *Core) inspectESP(s *Subscriber, request *stack.Message) []verdict.Finding {
	packet, register := request.Packet, request.Method() == "REGISTER"
	answers := register && s.answersChallenge(request)
	switch {
	case !packet.ESP && register && !answers && !s.Binding.continuedBy(request):
		return nil // it starts afresh, or reports a failed authentication
	case !packet.ESP:
		return wrongWay("ESP", "TS 24.229 5.1.1.5.1, 5.1.2A.1.1", "the request in ESP, under the agreed SAs",
			fmt.Sprintf("it came in the clear, to port %d", packet.Local.Port()))
	case !c.protected(request):
		return []verdict.Finding{history.Unprotected(c.pixit.ProtectedPort, packet.Local.Port())}
	case answers && s.challenge.agreement != nil:
		fresh := s.challenge.agreement.association
		if packet.Under != nil && packet.Under != fresh || packet.Local.Port() == fresh.Local.PortS && packet.Remote.Port() != fresh.Remote.PortC {
			return wrongWay("ESP/spi", "TS 24.229 5.1.1.5.1; TS 33.203 7.4", "the answer to a challenge under the SAs of that challenge", "it came under older ones")
		}
	}
	return nil
}

func wrongWay(path, reference, expected, got string) []verdict.Finding {
	return []verdict.Finding{{Severity: verdict.Failure, Basis: verdict.Core, Reference: reference, Path: path, Expected: expected, Got: got}}
}
