// Package ims is the SIP core of the simulated network: the P-CSCF, with its
// ports and security agreement, and the S-CSCF, with its registrar.
package ims

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/pki"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Core is the P-CSCF and the S-CSCF.
type Core struct {
	// Subscribers are those who may register.
	Subscribers []*Subscriber
	// Stranger is nil in a test run. After Serve it stands for whoever is no subscriber.
	Stranger *Subscriber
	// Deregistered is called when a subscriber's registration ends.
	Deregistered func(*Subscriber)
	// Changed is called when a contact has been added, refreshed or ended.
	Changed func(*Subscriber)
	// Challenges is the kind of the coming AKA challenges.
	Challenges ChallengeKind

	pixit    *settings.PIXIT
	layer    *transport.Layer
	stack    *stack.Stack
	composer compose.Composer
	// The protected client ports; the protected server port is in the PIXIT.
	clientPorts []netip.AddrPort
	esp         *esp.Host
	spi         uint32
	names       []string
	upstream    []string
	device      device
	latest      struct {
		message *stack.Message
		sender  *Subscriber
	}
}

// Open opens the P-CSCF's ports, and writes the bound ones into p. Only
// ss_security: tls needs an identity.
func Open(p *settings.PIXIT, layer *transport.Layer, s *stack.Stack, composer compose.Composer, identity *pki.Identity) (*Core, error) {
	c := &Core{pixit: p, layer: layer, stack: s, composer: composer, spi: 4096}
	c.Subscribers = []*Subscriber{newSubscriber(p)}
	var err error
	if p.Listen, err = layer.ListenSIP(p.Listen); err != nil {
		return nil, fmt.Errorf("ss_listen: %w", err)
	}
	if err := c.openProtectedPorts(identity); err != nil {
		return nil, err
	}
	c.names = c.routeNames()
	c.upstream = []string{c.address(), sipuri.HostOf(p.SCSCFURI), sipuri.HostOf(p.ServerURI)}
	return c, nil
}

func (c *Core) openProtectedPorts(identity *pki.Identity) error {
	p := c.pixit
	at := func(port uint16) netip.AddrPort { return netip.AddrPortFrom(p.Listen.Addr(), port) }
	switch p.Security {
	case settings.SecurityNone:
		return nil
	case settings.SecurityTLS:
		bound, err := c.layer.ListenTLS(at(p.TLSPort), identity.ServerConfig())
		if err != nil {
			return fmt.Errorf("ss_tls_port: %w", err)
		}
		p.TLSPort = bound.Port()
		return nil
	}
	// Under IPsec these sockets hold the ports, and show what comes in the clear.
	bound, err := c.layer.ListenSIP(at(p.ProtectedPort))
	if err != nil {
		return fmt.Errorf("ss_protected_port: %w", err)
	}
	p.ProtectedPort, c.clientPorts = bound.Port(), make([]netip.AddrPort, 1)
	if p.Security == settings.IPsec {
		if c.esp, err = c.layer.OpenESP(); err != nil {
			return fmt.Errorf("ss_security: ipsec: %w", err)
		}
		c.clientPorts = make([]netip.AddrPort, 2)
	}
	for i := range c.clientPorts {
		if c.clientPorts[i], err = c.layer.ListenSIP(at(0)); err != nil {
			return err
		}
	}
	return nil
}

// port is where a registered client sends its requests.
func (c *Core) port() uint16 {
	switch c.pixit.Security {
	case settings.SecurityNone:
		return c.pixit.Listen.Port()
	case settings.SecurityTLS:
		return c.pixit.TLSPort
	}
	return c.pixit.ProtectedPort
}

func (c *Core) address() string { return hostPort(c.pixit.Advertise, c.port()) }

func hostPort(host string, port uint16) string {
	return net.JoinHostPort(host, strconv.Itoa(int(port)))
}

// Names returns the URIs by which a client may name the P-CSCF in Route.
func (c *Core) Names() []string { return c.names }

func (c *Core) routeNames() []string {
	hosts := []string{sipuri.HostOf(c.pixit.PCSCFURI), sipuri.Bracketed(c.pixit.Advertise)}
	if listen := c.pixit.Listen.Addr(); !listen.IsUnspecified() {
		hosts = append(hosts, sipuri.Bracketed(listen.WithZone("").String()))
	}
	var names []string
	for _, host := range hosts {
		if name := fmt.Sprintf("sip:%s:%d;lr", host, c.port()); !slices.Contains(names, name) {
			names = append(names, name)
			if c.pixit.Security == settings.SecurityTLS && c.port() == sipsPort {
				names = append(names, "sips:"+host+";lr")
			}
		}
	}
	return names
}

// ServiceRoute returns the URI of the S-CSCF in Service-Route.
func (c *Core) ServiceRoute() string {
	if uri, _ := sipuri.Parse(c.pixit.SCSCFURI); slices.ContainsFunc(uri.Params, isLooseRouter) {
		return c.pixit.SCSCFURI
	}
	return c.pixit.SCSCFURI + ";lr"
}

func isLooseRouter(p sipuri.Param) bool { return strings.EqualFold(p.Name, "lr") }

// RouteSet returns the proxies that stay in a client's dialogs, nearest first.
func (c *Core) RouteSet(peer stack.Peer) []string {
	pcscf := "sip:" + c.address()
	if protocol := peer.Flow().Protocol; protocol != transport.UDP {
		pcscf += ";transport=" + strings.ToLower(string(protocol))
	}
	return []string{pcscf + ";lr", c.ServiceRoute()}
}

// Admit decides where the responses to a request go. Over UDP, those to a
// protected request go between the other pair of ports (TS 33.203 7.1).
func (c *Core) Admit(request *stack.Message) {
	if b := c.Sender(request).Binding; b != nil && request.Packet.Protocol == transport.TCP &&
		request.Packet.Remote.Addr() == b.flow.Remote.Addr() && request.Packet.ESP == b.flow.ESP {
		b.opened = request.Packet.Flow
	}
	if under := request.Packet.Under; under != nil {
		request.ReplyTo.Local = netip.AddrPortFrom(under.Local.Addr, under.Local.PortC)
		request.ReplyTo.Remote = netip.AddrPortFrom(under.Remote.Addr, under.Remote.PortS)
		return
	}
	if request.Packet.Protocol != transport.UDP || !c.protected(request) || request.BehindNAT() {
		return
	}
	from := request.Packet.Remote.Addr()
	port := scan.Port(request.First("Via/sent-by"))
	for _, s := range c.Subscribers {
		for _, a := range s.agreements() {
			if a.address == from && a.serverPort == port {
				request.ReplyTo = transport.Flow{Protocol: transport.UDP, Local: a.from, Remote: netip.AddrPortFrom(from, port)}
				return
			}
		}
	}
}

func (c *Core) protected(request *stack.Message) bool {
	port := request.Packet.Local.Port()
	toClientPort := slices.ContainsFunc(c.clientPorts, func(p netip.AddrPort) bool { return p.Port() == port })
	return len(c.clientPorts) > 0 && (port == c.pixit.ProtectedPort || toClientPort && request.Packet.Protocol == transport.TCP)
}

// Inspect finds a request that did not come in the ESP or the TLS that is demanded.
func (c *Core) Inspect(request *stack.Message) []verdict.Finding {
	switch c.pixit.Security {
	case settings.IPsec:
		return c.inspectESP(c.Sender(request), request)
	case settings.SecurityTLS:
		return c.inspectTLS(c.Sender(request), request)
	}
	return nil
}

// route is the way to a client: a stack.Peer.
type route struct {
	core *Core
	// flow is used for as long as it is open, and fresh after that.
	flow, fresh transport.Flow
	// opened is the last TCP connection that the client made.
	opened        transport.Flow
	nat, noStream bool
}

// routeTo finds the way back to the sender of a request. It never leads to
// another address than the one that the request came from.
func (c *Core) routeTo(request *stack.Message, header *field.Node, a *agreement) route {
	r := route{core: c, flow: request.Packet.Flow, fresh: request.Packet.Flow, nat: request.BehindNAT()}
	from := request.Packet.Remote.Addr()
	contact := header.First("uri")
	if host, _ := netip.ParseAddr(contact.Text("host")); host == from.WithZone("") {
		r.fresh.Remote = netip.AddrPortFrom(from, scan.Port(contact))
	}
	if a != nil && (!r.nat || r.flow.ESP) { // a NAT has no way in to the other port
		r.fresh.Remote = netip.AddrPortFrom(from, a.serverPort)
		if r.flow.Protocol == transport.UDP || r.flow.ESP {
			r.fresh.Local = netip.AddrPortFrom(r.flow.Local.Addr(), a.from.Port())
		}
	}
	if r.flow.Protocol == transport.UDP {
		r.flow = r.fresh
	}
	return r
}

func (r *route) Flow() transport.Flow {
	if r.flow.Protocol != transport.UDP && !r.core.layer.Connected(r.flow) {
		return r.fresh
	}
	return r.flow
}

// Stream is to the port at which the client takes UDP (RFC 3261 18.2.1). Through
// a NAT only a connection that the client has made is likely to work.
func (r *route) Stream() (transport.Flow, bool) {
	if !r.core.pixit.Link.LargeOverTCP {
		return transport.Flow{}, false
	}
	if (r.nat || r.noStream) && r.core.layer.Connected(r.opened) {
		return r.opened, true
	}
	flow := r.flow
	flow.Protocol = transport.TCP
	return flow, !r.noStream
}

func (r *route) NoStream() { r.noStream = true }

// BehindNAT reports whether the client registered from another address than it has.
func (r *route) BehindNAT() bool { return r.nat }

func (r *route) Hops() []string { return r.core.upstream }

// Peer returns the way to the sender of a request.
func (c *Core) Peer(request *stack.Message) stack.Peer {
	if b := c.Sender(request).Binding; b != nil {
		return b
	}
	r := c.routeTo(request, request.First("Contact"), nil)
	return &r
}
