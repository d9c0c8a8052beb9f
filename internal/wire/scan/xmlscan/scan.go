// Package xmlscan reads an XML body part into fields, and reports where it
// breaks XML or its schema. docs/fields.md gives the names and the rules.
package xmlscan

import (
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// schemaRelease is the 3GPP release of the schemas.
const schemaRelease = 17

// maxFaults bounds the faults of each gravity in one part.
const maxFaults = 100

// batches lends a parser its first elements. No field refers to one.
var batches = sync.Pool{New: func() any { return new([batchSize]element) }}

// Scan reads the bytes of part by the schema that part.Name selects, or as
// plain XML when there is none. It adds the fields to part and the faults to m,
// at paths that start with path. release is the sender's 3GPP release.
//
// With keys, what is encrypted is read as its plain value, whose span is that
// of the ciphertext. With none, it has no value and no fault.
func Scan(m *field.Message, part *field.Node, path string, release int, keys ...xmlsec.Key) {
	batch := batches.Get().(*[batchSize]element)
	defer batches.Put(batch)
	p := parser{keys: keys, spare: batch[:]}
	root := p.document(m.Bytes(part))
	s := scanner{
		message: m, source: p.source, base: part.Span.Start, release: release,
		schema: schemaOf(part.Name), reference: "XML 1.0 4.3.3", path: append(make([]string, 0, 8), path),
	}
	if root == nil {
		s.reference = p.err.reference
		s.fault("", field.Breach, s.errorSpan(p.err.at, part.Span), p.err.expected, p.err.got)
		part.Broken = true
		return
	}
	if p.oddEncoding != "" {
		s.fault("", field.Unconfirmed, part.Span, knownEncodings, "the encoding "+quote(p.oddEncoding)+", which was read as US-ASCII")
	}
	s.spare, s.space = make([]field.Node, p.nodes), root.space
	if s.schema == nil {
		s.unreadContent(part, root)
		return
	}
	s.reference = s.schema.reference
	if root.name != s.schema.root || root.space != s.schema.space {
		s.fault("", field.Breach, s.spanOf(root), "the root element "+s.schema.root+" in the namespace "+s.schema.space, describe(root))
		part.Broken = true
		return
	}
	s.read(part, root, s.schema.shape, field.Breach)
}

// scanner turns one document's elements into fields.
type scanner struct {
	message   *field.Message
	source    source
	base      int // of the part in the message
	release   int
	schema    *schema
	space     string // the root's namespace
	reference string
	path      []string     // of the element being read
	spare     []field.Node // allocated at once
	faults    [field.Unconfirmed + 1]int
}

func (s *scanner) span(start, end int) field.Span {
	return field.Span{Start: s.base + s.source.offset(start), End: s.base + s.source.offset(end)}
}

func (s *scanner) spanOf(e *element) field.Span { return s.span(e.start, e.end) }

// errorSpan runs from a syntax error to the end of its tag or line.
func (s *scanner) errorSpan(at int, part field.Span) field.Span {
	if length := strings.IndexAny(s.source.text[at:], ">\n"); length >= 0 {
		return s.span(at, at+length+1)
	}
	if start := s.span(at, at).Start; start < part.End {
		part.Start = start
	}
	return part
}

// fault reports on the element being read, or on its child of that name.
func (s *scanner) fault(child string, gravity field.Gravity, span field.Span, expected, got string) {
	if s.faults[gravity]++; s.faults[gravity] > maxFaults {
		return
	}
	s.message.Faults = append(s.message.Faults, field.Fault{
		Path: s.pathTo(child), Expected: expected, Got: got, Reference: s.reference, Span: span, Gravity: gravity,
	})
}

func (s *scanner) pathTo(child string) string {
	if child == "" {
		return strings.Join(s.path, "/")
	}
	return strings.Join(s.path, "/") + "/" + child
}

// reject reports a fault that makes the element being read unreadable. A fault
// that only warns leaves it to the templates, which may yet fail it.
func (s *scanner) reject(n *field.Node, e *element, gravity field.Gravity, expected, got string) {
	s.fault("", gravity, s.spanOf(e), expected, got)
	n.Broken = n.Broken || gravity == field.Breach
}

// missing reports an absent field, and stands in for it so that no template
// reports it again.
func (s *scanner) missing(parent *field.Node, name string, gravity field.Gravity, expected, got string) {
	s.fault(name, gravity, field.Span{}, expected, got)
	if gravity == field.Breach {
		s.add(parent, name, field.Span{Start: parent.Span.Start, End: parent.Span.Start}).Broken = true
	}
}

// older is the gravity of a form that was right before the schemas' release.
func (s *scanner) older(otherwise field.Gravity) field.Gravity {
	if s.release < schemaRelease {
		return field.Tolerated
	}
	return otherwise
}

func (s *scanner) add(parent *field.Node, name string, span field.Span) *field.Node {
	if len(s.spare) == 0 {
		s.spare = make([]field.Node, 4)
	}
	n := &s.spare[0]
	s.spare = s.spare[1:]
	n.Name, n.Span, n.Exact = name, span, true
	parent.Children = append(parent.Children, n)
	return n
}

// addUnread adds an element that no schema describes, with all that is in it.
func (s *scanner) addUnread(parent *field.Node, e *element) {
	n := s.add(parent, s.nameOf(e), s.spanOf(e))
	s.path = append(s.path, n.Name)
	if !s.undecryptable(n, "", e.decryption) {
		n.Value = trim(e.text)
		s.unreadContent(n, e)
	}
	s.path = s.path[:len(s.path)-1]
}

func (s *scanner) unreadContent(n *field.Node, e *element) {
	for _, a := range e.attributes {
		s.addAttribute(n, attributeName(a), a)
	}
	for _, child := range e.children {
		s.addUnread(n, child)
	}
}

func (s *scanner) nameOf(e *element) string {
	if e.space == s.space || e.space == encryptionSpace && e.name == encryptedData {
		return e.name
	}
	return "{" + e.space + "}" + e.name
}

func attributeName(a attribute) string {
	if a.space == "" {
		return "@" + a.name
	}
	return "@{" + a.space + "}" + a.name
}

func describe(e *element) string {
	if e.space == "" {
		return quote(e.name) + " in no namespace"
	}
	return quote(e.name) + " in the namespace " + quote(e.space)
}

// quote makes a client's text short and safe to print.
func quote(text string) string {
	end := 80
	if len(text) <= end {
		return strconv.Quote(text)
	}
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end]) + "..."
}
