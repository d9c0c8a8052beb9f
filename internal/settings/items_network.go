package settings

import (
	"math"
	"net/netip"
)

var networkItems = topic{"Network", []item{
	{
		name: "ss_listen", preset: "127.0.0.1:5060", reference: "127.0.0.1:0", essential: true,
		help:    "The IP address and port of the P-CSCF, for UDP and TCP. Port 0 is any free port. A device on another machine cannot reach 127.0.0.1.",
		value:   bind(func(p *PIXIT) *netip.AddrPort { return &p.Listen }, parseAddrPort, netip.AddrPort.String),
		unbound: func(p *PIXIT) bool { return p.Listen.Port() == 0 },
	}, {
		name: "ss_advertise", preset: "the host of px_MCPTT_PCSCF_A_URI, or else of ss_listen", example: "192.0.2.1",
		help:  "The simulator's address in headers and SDP. A wildcard ss_listen needs this or px_MCPTT_PCSCF_A_URI.",
		value: text(func(p *PIXIT) *string { return &p.Advertise }, parseHost),
		derive: func(p *PIXIT) string {
			if p.PCSCFURI != "" {
				_, p.Advertise = userAndHost(p.PCSCFURI)
				return "px_MCPTT_PCSCF_A_URI"
			}
			p.Advertise = p.Listen.Addr().WithZone("").String()
			return "ss_listen"
		},
	}, {
		name: "px_MCPTT_PCSCF_A_URI", preset: "a SIP URI of ss_advertise", example: "sip:192.0.2.1",
		help:  "The P-CSCF as the client names it in Route.",
		value: text(func(p *PIXIT) *string { return &p.PCSCFURI }, parseURI),
		derive: func(p *PIXIT) string {
			p.PCSCFURI = "sip:" + uriHost(p.Advertise)
			return "ss_advertise"
		},
	}, {
		name: "ss_scscf_uri", preset: "sip:scscf.ims.example.test",
		help:  "The S-CSCF, which the simulator puts in Service-Route.",
		value: text(func(p *PIXIT) *string { return &p.SCSCFURI }, parseURI),
	}, {
		name: "ss_protected_port", preset: "4060", reference: "0",
		help:    "The P-CSCF's protected server port under sec-agree and ipsec. 0 is any free port.",
		value:   number(func(p *PIXIT) *uint16 { return &p.ProtectedPort }, 0, math.MaxUint16),
		unbound: func(p *PIXIT) bool { return p.ProtectedPort == 0 },
	}, {
		name: "ss_tls_port", preset: "5061", reference: "0",
		help:    "The P-CSCF's port for SIP over TLS, under ss_security: tls. 0 is any free port.",
		value:   number(func(p *PIXIT) *uint16 { return &p.TLSPort }, 0, math.MaxUint16),
		unbound: func(p *PIXIT) bool { return p.TLSPort == 0 },
	}, {
		name: "ss_media_ports", preset: "any",
		help:  "The simulator's media ports: a range such as 40000-40100, or any.",
		value: bind(func(p *PIXIT) *PortRange { return &p.MediaPorts }, parsePortRange, formatPortRange),
	}, {
		name: "ss_granted_expires", preset: "3600",
		help:  "The lifetime, in seconds, that the simulator grants at most to a registration, a publication or a subscription.",
		value: number(func(p *PIXIT) *uint32 { return &p.GrantedExpires }, 1, math.MaxUint32),
	},
}}
