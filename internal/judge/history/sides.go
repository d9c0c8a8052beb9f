package history

import (
	"net/netip"
	"slices"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/recent"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// Side says who sent a message.
type Side uint8

// The sides.
const (
	Other Side = iota
	Client
	Network // to a client
)

// sides tells a client's messages from the network's, and both from those that
// pass between the network's own servers.
type sides struct {
	given []netip.AddrPort
	// known holds endpoints, and with port 0, hosts that are only a client.
	known *recent.Map[netip.AddrPort, Side]
}

func hostOf(endpoint netip.AddrPort) netip.AddrPort { return netip.AddrPortFrom(endpoint.Addr(), 0) }

func (s *sides) isGiven(endpoint netip.AddrPort) bool {
	return slices.Contains(s.given, endpoint) || slices.Contains(s.given, hostOf(endpoint))
}

func (s *sides) sender(m *Message) Side {
	side := s.decide(m)
	if side == Other {
		return Other
	}
	client, network := m.From, m.To
	if side == Network {
		client, network = network, client
	}
	s.known.Put(client, Client, 1)
	s.known.Put(network, Network, 1)
	if client.Addr() != network.Addr() {
		s.known.Put(hostOf(client), Client, 1)
	} else if side == Client && m.method == "REGISTER" {
		s.learnPorts(m)
	}
	return side
}

func (s *sides) decide(m *Message) Side {
	if len(s.given) > 0 {
		switch from, to := s.isGiven(m.From), s.isGiven(m.To); {
		case from && !to:
			return Client
		case to && !from:
			return Network
		case !from:
			return Other
		}
	}
	switch {
	case m.method == "REGISTER" && m.status == 0 && sentByClient(m):
		return Client // even from a port that was another's before
	case s.known.Get(m.From) == Client:
		return Client
	case s.known.Get(m.To) == Client:
		return Network
	case s.known.Get(hostOf(m.From)) == Client && s.known.Get(m.From) != Network:
		return Client
	case s.known.Get(hostOf(m.To)) == Client && s.known.Get(m.To) != Network:
		return Network
	case m.status != 0:
		return Other
	case sentByClient(m) && s.known.Get(m.From) != Network:
		return Client
	case sentToClient(m) && s.known.Get(m.To) != Network:
		return Network
	}
	return Other
}

// learnPorts notes the other ports of a client that shares its host with the network.
func (s *sides) learnPorts(register *Message) {
	for _, path := range []string{"Contact/uri/port", "Security-Client/port-c", "Security-Client/port-s"} {
		port, _ := strconv.ParseUint(register.Fields.Text(path), 10, 16)
		if endpoint := netip.AddrPortFrom(register.From.Addr(), uint16(port)); port != 0 && endpoint != register.To {
			s.known.Put(endpoint, Client, 1)
		}
	}
}

func hasAny(f *field.Message, headers ...string) bool { return slices.ContainsFunc(headers, f.Has) }

// sentByClient goes by the headers that only one side writes (TS 24.229 5.2.6).
func sentByClient(request *Message) bool {
	f := request.Fields
	switch {
	case !f.Has("Via") || f.Has("Via[2]"):
		return false
	case hasAny(f, "P-Preferred-Identity", "P-Preferred-Service", "Security-Client", "Security-Verify"):
		return true
	case hasAny(f, "P-Asserted-Identity", "P-Asserted-Service", "P-Charging-Vector", "Record-Route", "Path"):
		return false
	}
	switch request.method {
	case "REGISTER", "PUBLISH":
		return true
	case "INVITE", "MESSAGE", "SUBSCRIBE":
		if f.Has("Route") && !f.Has("To/tag") {
			return true
		}
	}
	return f.Has("P-Access-Network-Info")
}

// sentToClient recognises the last hop of a request that starts something.
func sentToClient(request *Message) bool {
	f := request.Fields
	uri := f.First("Request-URI")
	host, _ := netip.ParseAddr(uri.Text("host"))
	return netip.AddrPortFrom(host, scan.Port(uri)) == request.To &&
		hasAny(f, "P-Asserted-Identity", "P-Asserted-Service") && !hasAny(f, "To/tag", "Route", "P-Charging-Vector")
}
