package keying

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/xmlscan"
)

const (
	signedPath    = "body/signed"
	signatureRule = "TS 24.379 6.6.3"
)

// Open takes the keys that a message of the client's carries, puts its fields in
// the clear and verifies its signatures. It notes in m what is wrong.
func (c *Client) Open(m *stack.Message) {
	layers := c.service.pixit.Keys
	if layers.UsesCSK() {
		c.takeCSK(m)
		if c.current != nil && m.Refusal == "" {
			c.decrypt(m)
			c.verify(m)
		}
	}
	if layers.UsesPCK() && m.Refusal == "" {
		c.takePCK(m)
	}
}

// sensitive is what every account of TS 24.379 4.8 has a client encrypt.
var sensitive = []string{tokenPath, "body/mcptt-info/mcptt-request-uri", "body/mcptt-info/mcptt-client-id", "body/mcptt-info/alert-ind"}

func (c *Client) decrypt(m *stack.Message) {
	s := c.service
	m.Message = scan.SIP(m.Packet.Data, scan.Options{Release: s.pixit.Release, Stream: m.Packet.Protocol != transport.UDP, Keys: c.csks})
	for _, path := range sensitive {
		switch n := m.First(path); {
		case n == nil || n.Broken:
		case n.Holds("@type", "Encrypted"):
			c.decrypts = true
		case s.pixit.Keys.Encryption && !followsDocuments(m) && !m.Has("referred"): // whose URI holds the body
			m.Protection = append(m.Protection, s.finding(verdict.Unconfirmed, n, path,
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
		m.Protection = append(m.Protection, s.finding(basis, &field.Node{Span: f.Span}, f.Path, f.Expected, got, f.Reference))
		m.Refusal = "140 unable to decrypt XML content"
		return true
	})
}

// followsDocuments reports whether a message is for the configuration or the
// group management server, which need not share the CSK.
func followsDocuments(m *stack.Message) bool { return m.Holds("Event", "xcap-diff") }

func (c *Client) verify(m *stack.Message) {
	s, signatures := c.service, m.First(signedPath)
	if signatures == nil {
		if s.pixit.Keys.Signatures && (m.Has("body/mcptt-info") || m.Has("body/location-info")) && !followsDocuments(m) {
			m.Protection = append(m.Protection, s.finding(verdict.Core, nil, signedPath,
				"a part with the signatures of the XML bodies, as pc_xml_signatures says", "no such part", signatureRule))
		}
		return
	}
	var parts []xmlsec.Part
	for _, part := range m.First("body").Children {
		if isProtected(part.Value) && (!m.Has("referred") || part.Span != m.First("referred").Span) {
			parts = append(parts, xmlsec.Part{ID: part.Text("Content-ID"), Body: m.Bytes(part)})
		}
	}
	err := c.csks.Verify(m.Bytes(signatures), parts...)
	if err == nil {
		c.verifies = true
		return
	}
	f := s.finding(verdict.Unconfirmed, signatures, signedPath, "a good signature of each XML body", err.Error(), signatureRule)
	if c.verifies && errors.Is(err, xmlsec.ErrForged) {
		f.Basis, f.Severity = verdict.Core, verdict.Failure
	}
	m.Protection = append(m.Protection, f)
	if !errors.Is(err, xmlsec.ErrUnsigned) {
		m.Refusal = "139 integrity protection check failed"
	}
}

// StaleCSK returns a finding if a message names one of the client's earlier CSKs.
func (c *Client) StaleCSK(m *field.Message) []verdict.Finding {
	for _, k := range c.csks {
		if at := bytes.Index(m.Raw, []byte(k.Name())); at >= 0 && c.current != nil && k.ID != c.current.ID {
			return []verdict.Finding{c.service.finding(verdict.Unconfirmed, &field.Node{Span: field.Span{Start: at, End: at + len(k.Name())}},
				"body", "protection under the new CSK, named "+c.current.Name(), "the earlier one, named "+k.Name(), "TS 33.180 5.8.2")}
		}
	}
	return nil
}
