package keys

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// The places of a client's I_MESSAGEs.
const (
	cskPath = "body/mikey"
	pckPath = "body/sdp/key-mgmt"
)

const (
	tokenPath   = "body/mcptt-info/mcptt-access-token"
	mikeyFailed = "136 authentication of the MIKEY-SAKKE I_MESSAGE failed"
)

// opened is a client's I_MESSAGE. Of its key, only the ID is known if the KMS is another.
type opened struct {
	raw    []byte
	callID string
	key    mikey.Key
	known  bool
}

// open checks an I_MESSAGE that the client has sent to an identity, and refuses m if it is bad.
func (c *Client) open(m *Message, n *field.Node, path string, raw []byte, purpose mikey.Purpose, to string) (mikey.Key, bool) {
	d, last, callID := c.domain, c.opened[purpose], m.Text("Call-ID")
	note := func(basis verdict.Basis, expected, got, reference string) {
		m.Findings = append(m.Findings, d.finding(basis, n, path, expected, got, reference))
	}
	if last.raw != nil && bytes.Equal(last.raw, raw) {
		if purpose == mikey.PCK && callID != last.callID {
			note(verdict.Unconfirmed, "a new PCK for each call", "the I_MESSAGE of an earlier call", "RFC 3830 5.4; TS 33.180 7.2.2")
		}
		return last.key, last.known
	}
	var key mikey.Key
	message, err := mikey.Parse(raw)
	if err == nil {
		if key, err = d.unwrap(message, c.user, to); !d.trusted { // what is in the clear can still be judged
			key, err = mikey.Key{ID: message.Bundle}, nil
		}
	}
	switch {
	case err != nil:
		note(verdict.Unconfirmed, fmt.Sprintf("an I_MESSAGE from %s to %s", c.user, to), "one that is refused: "+err.Error(), "RFC 6509 2.2; TS 33.180 annex E")
	case key.ID.Purpose() != purpose:
		note(verdict.Table, fmt.Sprintf("a key ID with the purpose tag of a %s", purpose), fmt.Sprintf("%s: %s", key.ID, key.ID.Purpose()), "TS 36.579-1 5.5.9.1")
	default:
		if skew := m.Time.Sub(message.Time).Abs(); m.Time.Unix() > 0 && skew > d.pixit.Keys.ClockSkew {
			note(verdict.Unconfirmed, "a time within ss_mikey_clock_skew of when it came", "one that is "+skew.Round(time.Second).String()+" off", "RFC 3830 5.4")
		}
		for _, remark := range message.Remarks {
			note(verdict.Unconfirmed, "an I_MESSAGE as the specifications recommend it", remark, "TS 33.180 annex E")
		}
		c.opened[purpose] = opened{bytes.Clone(raw), strings.Clone(callID), key, d.trusted}
		return key, d.trusted
	}
	m.Refusal = mikeyFailed
	return mikey.Key{}, false
}

func (d *Domain) unwrap(message *mikey.Message, from, to string) (mikey.Key, error) {
	if uri := cmp.Or(message.Responder.KMS, message.Initiator.KMS, d.named); !d.live && d.pixit.Keys.URI == "" && uri != d.named {
		d.named, d.kms = uri, nil
	}
	receiver, err := d.User(to, message.Time)
	if err != nil {
		return mikey.Key{}, err
	}
	key, err := receiver.Open(message, from)
	d.trusted = d.trusted || err == nil
	return key, err
}

// Download takes any CSK in a request that a capture's client has accepted (TS 33.180 5.8.2).
func (c *Client) Download(m *field.Message) {
	part := m.First(cskPath)
	if part == nil {
		return
	}
	if message, err := mikey.Parse(m.Bytes(part)); err == nil && message.Bundle.Purpose() == mikey.CSK {
		if csk, err := c.domain.unwrap(message, c.domain.pixit.Keys.Server, c.user); err == nil {
			c.Use(csk)
			c.downloaded = true
		}
	}
}

// takeCSK follows TS 24.379 7.3.2 and 7.3.3.
func (c *Client) takeCSK(m *Message) {
	d, part := c.domain, m.First(cskPath)
	if method := m.Text("Method"); method != "REGISTER" && method != "PUBLISH" {
		return
	}
	if part != nil {
		if csk, good := c.open(m, part, cskPath, m.Bytes(part), mikey.CSK, d.pixit.Keys.Server); good {
			c.Use(csk)
		}
		c.downloaded = false
		c.uploaded = c.uploaded || !d.live // another network may have opened it
	} else if !c.uploaded && m.Has(tokenPath) && (d.live || !m.Midway && !usesCSK(m)) {
		basis := verdict.Core
		if m.Text("Method") == "REGISTER" { // the PUBLISH may yet bring it
			basis = verdict.Unconfirmed
		}
		m.Findings = append(m.Findings, d.finding(basis, nil, cskPath,
			"an application/mikey part with the CSK, which the PICS call for", "no such part", "TS 24.379 7.2.1, 7.2.2"))
	}
}

func usesCSK(m *Message) bool {
	return m.Has(signedPath) || m.First(tokenPath).Holds("@type", "Encrypted")
}

// KeyManagement returns an SDP's MIKEY attribute, or nil.
func KeyManagement(sdp *field.Node) *field.Node {
	return cmp.Or(sdp.First("audio/key-mgmt[protocol=mikey]"), sdp.First("key-mgmt[protocol=mikey]"))
}

// takePCK opens the key in the offer of a private call, as the callee would.
func (c *Client) takePCK(m *Message) {
	if method := m.Text("Method"); method != "INVITE" && method != "REFER" || !m.Holds("body/mcptt-info/session-type", "private") {
		return
	}
	d, attribute := c.domain, KeyManagement(m.First("body/sdp"))
	switch {
	case m.Text("Method") == "INVITE" && m.Has("To/tag"): // the call has its key
	case attribute == nil && m.Has("body/sdp"):
		m.Findings = append(m.Findings, d.finding(verdict.Core, nil, pckPath,
			"an a=key-mgmt:mikey line with the PCK, which the PICS call for", "no such line", "TS 24.379 6.2.1, 11.1.1.2.1.1"))
	case attribute != nil && !attribute.Broken:
		callee := cmp.Or(m.Text("referred"), m.Text("body/resource-lists/list/entry/@uri"), d.pixit.UserB)
		c.open(m, attribute, pckPath, []byte(attribute.Text("data")), mikey.PCK, callee)
	}
}

// OfferedPCK returns the key of the client's offer, if that has been opened.
func (c *Client) OfferedPCK(sdp *field.Node) (mikey.Key, bool) {
	last := c.opened[mikey.PCK]
	return last.key, last.raw != nil && string(last.raw) == KeyManagement(sdp).Text("data")
}
