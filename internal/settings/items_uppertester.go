package settings

import (
	"net/netip"
	"time"
)

func (d Driver) asksPerson() bool { return d == DriverPrompt || d == DriverWeb }

var upperTesterItems = topic{"Upper tester", []item{
	{
		name: "ut_driver", preset: "none", reference: "builtin", essential: true,
		help: "How user actions reach the device. builtin is the reference client, prompt and web ask a person, and none only prints each action.",
		value: oneOf(func(p *PIXIT) *Driver { return &p.Driver },
			DriverBuiltin, DriverExec, DriverHTTP, DriverPrompt, DriverWeb, DriverNone),
	}, {
		name: "ut_command", example: "[./driver.sh, --serial, A1]",
		help:  "The program of the exec driver and its arguments, as a list. No shell reads it.",
		value: list(func(p *PIXIT) *[]string { return &p.Command }),
	}, {
		name: "ut_url", example: "http://127.0.0.1:8080/",
		help:  "The URL to which the http driver posts.",
		value: bind(func(p *PIXIT) *string { return &p.URL }, parseHTTPURL, redactURL),
	}, {
		name: "ut_web_listen", preset: "127.0.0.1:0",
		help:  "The IP address and port of the operator's page. Port 0 is any free port.",
		value: bind(func(p *PIXIT) *netip.AddrPort { return &p.WebListen }, parseAddrPort, netip.AddrPort.String),
	}, {
		name: "ut_timeout", preset: "30s; no limit for a person", example: "30s",
		help:  "How long a user action may take. 0 is no limit.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.UTTimeout }, parseLimit, time.Duration.String),
		derive: func(p *PIXIT) string {
			if !p.Driver.asksPerson() {
				p.UTTimeout = 30 * time.Second
			}
			return "ut_driver"
		},
	},
}}

var referenceItems = topic{"Reference client", []item{
	{
		name: "ref_faults", example: "[omit-location]",
		help:  "Faults that the reference client commits. mcptt-ss client --list-faults names them.",
		value: list(func(p *PIXIT) *[]string { return &p.RefFaults }),
	}, {
		name: "ref_breakdown", preset: "none",
		help:  "How the reference client breaks down until it is switched off, while its upper tester goes on replying ok. With die it closes its sockets, with hang it keeps them, and with deaf it still sends.",
		value: oneOf(func(p *PIXIT) *Breakdown { return &p.RefBreakdown }, NoBreakdown, Dies, Hangs, GoesDeaf),
	}, {
		name: "ref_breakdown_at", preset: "1",
		help:  "The SIP or media plane control message at which it does so, counted in both directions from power-on: after sending it, or before reading it.",
		value: number(func(p *PIXIT) *int { return &p.RefBreakdownAt }, 1, 1_000_000),
	}, {
		name: "ref_habits", example: "[all]",
		help:  "Legal freedoms that the reference client takes, or all. mcptt-ss client --list-habits names them.",
		value: list(func(p *PIXIT) *[]string { return &p.RefHabits }),
	}, {
		name: "ref_transport", preset: "udp",
		help:  "What the reference client sends SIP over.",
		value: oneOf(func(p *PIXIT) *Transport { return &p.RefTransport }, UDP, TCP),
	}, {
		name: "ref_ipsec", preset: "hmac-sha-1-96",
		help:  "What the reference client offers for IPsec: an HMAC with aes-cbc and with null, or aes-gcm and aes-gmac.",
		value: oneOf(func(p *PIXIT) *string { return &p.RefIPsec }, "hmac-sha-1-96", "hmac-md5-96", "aes-gcm"),
	}, {
		name: "ref_tls", preset: "agreed",
		help: "How the reference client starts TLS under ss_security: tls. agreed is after a REGISTER in the clear; " +
			"first is from the first REGISTER; only is that, without the RFC 3329 headers.",
		value: oneOf(func(p *PIXIT) *TLSStart { return &p.RefTLS }, TLSAgreed, TLSFirst, TLSOnly),
	}, {
		name: "ref_authorise", preset: "publish",
		help:  "The request in which the reference client asks for service authorisation.",
		value: oneOf(func(p *PIXIT) *Authorise { return &p.RefAuthorise }, ByPublish, ByRegister),
	},
}}

// Breakdown is a value of ref_breakdown.
type Breakdown string

// The ways in which the reference client can break down.
const (
	NoBreakdown Breakdown = "none"
	Dies        Breakdown = "die"
	Hangs       Breakdown = "hang"
	GoesDeaf    Breakdown = "deaf"
)
