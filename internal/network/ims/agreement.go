package ims

import (
	"cmp"
	"fmt"
	"net/netip"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// agreement is an RFC 3329 security agreement with the parameters of TS 33.203 annex H.
type agreement struct {
	address     netip.Addr
	serverPort  uint16           // the client's
	from        netip.AddrPort   // our protected client port
	offer       string           // our Security-Server
	association *esp.Association // nil without ESP
}

// agree answers a REGISTER's Security-Client in a challenge. It returns the
// Security-Server, or "" when there is nothing to answer.
func (c *Core) agree(s *Subscriber, register *stack.Message, ch *challenge) (server string, findings []verdict.Finding) {
	switch security := c.pixit.Security; {
	case security == settings.SecurityTLS && offersTLS(register):
		return "tls;q=0.1", nil
	case security == settings.IPsec:
		findings = c.agreeOnESP(s, register, ch)
	case security == settings.SecAgree:
		ch.agreement = c.agreeOnPorts(register)
	}
	if ch.agreement == nil {
		return "", findings
	}
	return ch.agreement.offer, findings
}

// agreeOnPorts takes any algorithms, since none will be used.
func (c *Core) agreeOnPorts(register *stack.Message) *agreement {
	var chosen *field.Node
	for _, mechanism := range register.All("Security-Client[=ipsec-3gpp]") {
		if chosen == nil || preference(mechanism) > preference(chosen) {
			chosen = mechanism
		}
	}
	port, err := strconv.ParseUint(chosen.Text("port-s"), 10, 16)
	if err != nil {
		return nil
	}
	c.spi += 2
	return &agreement{
		address:    register.Packet.Remote.Addr(),
		serverPort: uint16(port),
		from:       c.clientPorts[0],
		offer: ipsecOffer(tokenOr(chosen, "alg", string(esp.HMACSHA1)), tokenOr(chosen, "ealg", "null"),
			esp.End{SPIC: c.spi - 1, SPIS: c.spi, PortC: c.clientPorts[0].Port(), PortS: c.pixit.ProtectedPort}),
	}
}

func ipsecOffer(alg, ealg string, ours esp.End) string {
	return fmt.Sprintf("ipsec-3gpp;q=0.9;alg=%s;ealg=%s;prot=esp;mod=trans;spi-c=%d;spi-s=%d;port-c=%d;port-s=%d",
		alg, ealg, ours.SPIC, ours.SPIS, ours.PortC, ours.PortS)
}

// preference ranks SHA-1 first, and then no encryption, which keeps a capture readable.
func preference(mechanism *field.Node) int {
	rank := 0
	if mechanism.Holds("alg", "hmac-sha-1-96") {
		rank += 2
	}
	if !mechanism.Has("ealg") || mechanism.Holds("ealg", "null") {
		rank++
	}
	return rank
}

func tokenOr(mechanism *field.Node, name, otherwise string) string {
	value := mechanism.Text(name)
	if strconv.Quote(value) != `"`+value+`"` {
		return otherwise
	}
	return cmp.Or(value, otherwise)
}

// agreements returns the agreements in force: the registration's and a challenge's.
func (s *Subscriber) agreements() []*agreement {
	var all []*agreement
	if s.challenge != nil && s.challenge.agreement != nil {
		all = append(all, s.challenge.agreement)
	}
	if s.Binding != nil && s.Binding.challenge != nil && s.Binding.challenge.agreement != nil {
		all = append(all, s.Binding.challenge.agreement)
	}
	return all
}

// Agreed reports whether the client has a security agreement, or has been offered one.
func (s *Subscriber) Agreed() bool { return len(s.agreements()) > 0 }
