package xmlscan

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const (
	encryptionSpace = "http://www.w3.org/2001/04/xmlenc#"
	signatureSpace  = "http://www.w3.org/2000/09/xmldsig#"
	encryptedData   = "EncryptedData"
)

// ProtectionReference is the reference of each fault for a value that does not decrypt.
const ProtectionReference = "TS 24.379 6.6.2; TS 33.180 9.3.4"

// decryption is what came of trying the keys on an element or an attribute.
type decryption struct {
	failure string // "" when the plain value has taken the ciphertext's place
}

// saysEncrypted reports whether e claims that its content is still ciphertext.
func saysEncrypted(e *element) bool {
	return e.decryption == nil && e.attribute("type") == "Encrypted"
}

func isEncrypted(e *element) bool {
	return len(e.children) == 1 && e.children[0].space == encryptionSpace && trim(e.text) == "" && saysEncrypted(e)
}

func (e *element) attribute(name string) string {
	if i := slices.IndexFunc(e.attributes, func(a attribute) bool { return a.space == "" && a.name == name }); i >= 0 {
		return e.attributes[i].value
	}
	return ""
}

// child returns an empty element when there is no such child.
func (e *element) child(space, name string) *element {
	if i := slices.IndexFunc(e.children, func(c *element) bool { return c.space == space && c.name == name }); i >= 0 {
		return e.children[i]
	}
	return &element{}
}

// decrypt puts e's attributes and content in the clear. It runs while e's
// namespaces are in scope, since the plain content relies on them.
func (p *parser) decrypt(e *element, depth int) {
	for i := range e.attributes {
		if a := &e.attributes[i]; xmlsec.IsEncryptedURI(a.value) {
			var err error
			a.decryption = &decryption{}
			if a.value, err = p.keys.DecryptURI(a.value); err != nil {
				a.decryption.failure = err.Error()
			}
		}
	}
	if isEncrypted(e) {
		e.decryption = &decryption{p.decryptContent(e, depth)}
	}
}

func (p *parser) decryptContent(e *element, depth int) (failure string) {
	data := e.children[0]
	if data.name != encryptedData {
		return "it holds " + quote(data.name) + ", not " + encryptedData
	}
	plain, err := p.keys.DecryptContent(xmlsec.Content{
		Algorithm:   data.child(encryptionSpace, "EncryptionMethod").attribute("Algorithm"),
		KeyName:     data.child(signatureSpace, "KeyInfo").child(signatureSpace, "KeyName").text,
		CipherValue: data.child(encryptionSpace, "CipherData").child(encryptionSpace, "CipherValue").text,
	})
	if err != nil {
		return err.Error()
	}
	inner := parser{source: source{text: string(plain) + "</" + e.name + ">"}, bindings: slices.Clip(p.bindings), nodes: p.nodes}
	var content element
	if !inner.characters() || !inner.content(&content, e.name, depth) || inner.at < len(inner.text) {
		return "its plain text, " + quote(string(plain)) + ", is not well-formed XML in UTF-8"
	}
	content.moveTo(data.start, data.end)
	e.children, e.text, p.nodes = content.children, content.text, inner.nodes
	return ""
}

// moveTo gives all that was decrypted the place of its ciphertext in the message.
func (e *element) moveTo(start, end int) {
	e.start, e.end = start, end
	for i := range e.attributes {
		e.attributes[i].start, e.attributes[i].end = start, end
	}
	for _, child := range e.children {
		child.moveTo(start, end)
	}
}

// undecryptable reports a failure to decrypt n, which is the field being read
// or its child of that name.
func (s *scanner) undecryptable(n *field.Node, child string, d *decryption) bool {
	if d == nil || d.failure == "" {
		return false
	}
	reference := s.reference
	s.reference = ProtectionReference
	s.fault(child, field.Breach, n.Span, "a value that decrypts with the client's CSK", "one that does not: "+d.failure)
	s.reference, n.Broken = reference, true
	return true
}

// addAttribute adds an attribute's field, and reports whether its value can be
// read. An encrypted one is marked as an element is, by @type.
func (s *scanner) addAttribute(parent *field.Node, name string, a attribute) (*field.Node, bool) {
	n := s.add(parent, name, s.span(a.start, a.end))
	if a.decryption == nil && !xmlsec.IsEncryptedURI(a.value) {
		n.Value = a.value
		return n, true
	}
	s.add(n, "@type", n.Span).Value = "Encrypted"
	if a.decryption == nil || s.undecryptable(n, name, a.decryption) {
		return n, false
	}
	n.Value = a.value
	return n, true
}
