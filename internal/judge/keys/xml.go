package keys

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/xmlscan"
)

const (
	signedPath    = "body/signed"
	signatureRule = "TS 24.379 6.6.3"
)

// IsProtected reports whether a media type is XML of the MCPTT server's. The SIP
// core and the document servers send theirs as it is.
func IsProtected(mediaType string) bool {
	return strings.HasSuffix(mediaType, "+xml") &&
		!slices.Contains([]string{xmlsec.SignaturesType, "application/reginfo+xml", "application/xcap-diff+xml"}, mediaType)
}

// hasKeyOf reports whether a message that does not open is at fault. A capture may
// have missed a CSK, so there the message has to name one that is known.
func (c *Client) hasKeyOf(m *Message) bool {
	return c.domain.live || slices.ContainsFunc(c.csks, func(k xmlsec.Key) bool { return m.Contains(k.Name()) })
}

// sensitive is what every account of TS 24.379 4.8 has a client encrypt.
var sensitive = []string{tokenPath, "body/mcptt-info/mcptt-request-uri", "body/mcptt-info/mcptt-client-id", "body/mcptt-info/alert-ind"}

func (c *Client) decrypt(m *Message) {
	d := c.domain
	hasKey := c.hasKeyOf(m)
	if hasKey {
		m.Message = scan.SIP(m.Raw, scan.Options{Release: d.pixit.Release, Stream: m.Stream, Keys: c.csks})
	}
	for _, path := range sensitive {
		switch n := m.First(path); {
		case n == nil || n.Broken:
		case n.Holds("@type", "Encrypted"):
			c.decrypts = c.decrypts || hasKey
		case d.pixit.Keys.Encryption && !followsDocuments(m) && !m.Has("referred"): // whose URI holds the body
			m.Findings = append(m.Findings, d.finding(verdict.Unconfirmed, n, path,
				"a value that is encrypted, as pc_xml_encryption says", "one in the clear", "TS 24.379 4.8, 6.6.2"))
		}
	}
	m.Faults = slices.DeleteFunc(m.Faults, func(f field.Fault) bool {
		if f.Reference != xmlscan.ProtectionReference {
			return false
		}
		basis := verdict.Unconfirmed
		if c.decrypts && !strings.Contains(f.Path, "@") { // an attribute has an encoding of its own
			basis = verdict.Core
		}
		got, _, _ := strings.Cut(f.Got, ", \"") // the rest quotes plain text, which may be a token
		m.Findings = append(m.Findings, d.finding(basis, &field.Node{Span: f.Span}, f.Path, f.Expected, got, f.Reference))
		m.Refusal = "140 unable to decrypt XML content"
		return true
	})
}

// followsDocuments reports whether a message is for the configuration or the
// group management server, which need not share the CSK.
func followsDocuments(m *Message) bool { return m.Holds("Event", "xcap-diff") }

func (c *Client) verify(m *Message) {
	d, signatures := c.domain, m.First(signedPath)
	if signatures == nil {
		if d.pixit.Keys.Signatures && (m.Has("body/mcptt-info") || m.Has("body/location-info")) && !followsDocuments(m) {
			m.Findings = append(m.Findings, d.finding(verdict.Core, nil, signedPath,
				"a part with the signatures of the XML bodies, as pc_xml_signatures says", "no such part", signatureRule))
		}
		return
	}
	if !c.hasKeyOf(m) {
		return
	}
	var parts []xmlsec.Part
	for _, part := range m.First("body").Children {
		if IsProtected(part.Value) && (!m.Has("referred") || m.Decoded(part) || part.Span != m.First("referred").Span) {
			parts = append(parts, xmlsec.Part{ID: part.Text("Content-ID"), Body: m.Bytes(part)})
		}
	}
	err := c.csks.Verify(m.Bytes(signatures), parts...)
	if err == nil {
		c.verifies = true
		return
	}
	f := d.finding(verdict.Unconfirmed, signatures, signedPath, "a good signature of each XML body", err.Error(), signatureRule)
	if c.verifies && errors.Is(err, xmlsec.ErrForged) {
		f.Basis, f.Severity = verdict.Core, verdict.Failure
	}
	m.Findings = append(m.Findings, f)
	if !errors.Is(err, xmlsec.ErrUnsigned) {
		m.Refusal = "139 integrity protection check failed"
	}
}

// StaleCSK returns a finding if a message names one of the client's earlier CSKs.
func (c *Client) StaleCSK(m *field.Message) []verdict.Finding {
	for _, k := range c.csks {
		if c.current != nil && k.ID != c.current.ID && m.Contains(k.Name()) {
			where := m.First("body")
			if at := bytes.Index(m.Raw, []byte(k.Name())); at >= 0 {
				where = &field.Node{Span: field.Span{Start: at, End: at + len(k.Name())}}
			}
			return []verdict.Finding{c.domain.finding(verdict.Unconfirmed, where,
				"body", "protection under the new CSK, named "+c.current.Name(), "the earlier one, named "+k.Name(), "TS 33.180 5.8.2")}
		}
	}
	return nil
}
