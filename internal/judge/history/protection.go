package history

import (
	"errors"
	"fmt"
	"net/netip"

	"github.com/pion/rtp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/credentials"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxKeyHolders is how many of a capture's clients have their keys remembered.
const maxKeyHolders = 1024

type keyHolder struct {
	host netip.Addr
	user string
}

func (h *History) keysOf(host netip.Addr, p *settings.PIXIT) *keys.Client {
	holder := keyHolder{host, p.UserA}
	c := h.keys.Get(holder)
	if c == nil {
		c = h.kms.NewClient(p.UserA)
	}
	h.keys.Put(holder, c, 1)
	return c
}

// unprotect puts a capture's SIP message in the clear as far as the PIXIT's keys
// allow, as our own network does before it hands a message over.
func (h *History) unprotect(m *Message) []verdict.Finding {
	if !h.pixit.Keys.Used() || m.Repeat || m.Sender != Client {
		return nil
	}
	if m.method == "MESSAGE" && m.success() {
		if request := h.open.Get(m.transaction()); request != nil {
			h.keysOf(m.From.Addr(), m.Context.PIXIT).Download(h.recall(request))
		}
	}
	if !m.Fields.Has("body") {
		return nil
	}
	r := h.registrationOf(m)
	opened := keys.Message{
		Message: m.Fields, Stream: m.Stream, Time: m.Time,
		Midway: r == nil || !r.fromStart || m.Fields.Has("SIP-If-Match"),
	}
	h.keysOf(m.From.Addr(), m.Context.PIXIT).Open(&opened)
	m.Fields = opened.Message
	return opened.Findings
}

// unprotectControl does the same for a datagram of control messages. A key that
// is not known is no fault, since its upload may not have been captured.
func (h *History) unprotectControl(m *Message, d *dialog) (refusal []verdict.Finding) {
	if !h.pixit.Keys.Floor || d.pixit == nil {
		return nil
	}
	channel := h.keysOf(d.key.client, d.pixit).FloorControl()
	if channel == nil {
		return nil
	}
	plain, err := channel.Open(m.Data)
	if err == nil {
		m.Data, m.Opened = plain, true
	} else if readable := keys.IsControl(m.Data); readable || !errors.Is(err, secrtp.ErrUnknownKey) {
		return []verdict.Finding{keys.FloorControl.Refused(m.Data, err, readable)}
	}
	return nil
}

// speechInTheClear reports, once, that a call which has a key goes without it.
// It needs no key, so it serves where the call's own is not known.
func (h *History) speechInTheClear(m *Message, d *dialog) bool {
	s := &d.media.speech
	if !h.pixit.Keys.Speech || m.Opened || s.readable == keys.ClearPackets || d.media.kind.Group == "" && !s.keyed {
		return false
	}
	var packet rtp.Packet
	err := packet.Unmarshal(m.Data)
	if f := h.formatsOf(s)[packet.PayloadType]; err != nil || !f.amrwb || !amrwb.Valid(packet.Payload, f.octetAligned) {
		s.readable = 0
		return false
	}
	s.readable++
	return s.readable == keys.ClearPackets
}

// OutsideTLS judges a request that came in the clear where TLS is due. A client
// may use TLS from the start, or ask for it in a REGISTER in the clear and use it
// from the challenge on (RFC 3329 2.3.1). bound says that the request answers that
// challenge, or continues the registration. port is 0 if it is not known.
func OutsideTLS(p *settings.PIXIT, request *field.Message, bound, stream bool, port uint16) []verdict.Finding {
	if !bound && request.Text("Method") == "REGISTER" && request.Has("Security-Client[=tls]") && p.Auth != settings.AuthNone {
		return nil
	}
	f := verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "RFC 3329 2.3.1; ss_security",
		Path: "TLS", Expected: "the request over TLS", Got: "it came in the clear, over UDP",
	}
	if port != 0 {
		f.Expected += fmt.Sprintf(", to port %d", port)
	}
	if stream {
		f.Got = "it came in the clear, over TCP"
	}
	return []verdict.Finding{f}
}

// capturedOutsideTLS is OutsideTLS for a capture, and returns the PIXIT's TLS port
// or 0. A tool may have written SIP out of its TLS, so TCP counts only to a port
// that is known to be in the clear.
func (h *History) capturedOutsideTLS(m *Message, r *registration) (_ []verdict.Finding, port uint16) {
	p, c := h.pixit, r.challengeFor(m)
	agreed := c != nil && c.tls && c == r.pending && m.method == "REGISTER"
	if agreed {
		answer := credentials.Of(m.Fields, h.recall(c.sent).Text("WWW-Authenticate/nonce"))
		agreed = answer.Text("response") != "" && !answer.Has("auts") && m.callID == h.recall(c.initial).Text("Call-ID")
	}
	if !agreed && p.Security != settings.SecurityTLS {
		return nil, 0
	}
	if m.Stream && (!isSet(p, "ss_listen") || m.To.Port() != p.Listen.Port()) {
		return nil, 0
	}
	if p.Security == settings.SecurityTLS && isSet(p, "ss_tls_port") {
		port = p.TLSPort
	}
	return OutsideTLS(p, m.Fields, agreed, m.Stream, port), port
}
