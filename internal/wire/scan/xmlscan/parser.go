package xmlscan

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
)

// The limits keep time and memory linear in the size of a document.
const (
	maxDepth      = 64
	maxNodes      = 20000 // elements and attributes
	maxAttributes = 128   // of one element
	maxBindings   = 256   // namespace declarations in scope
	maxNamespace  = 512   // bytes in a namespace name
)

const (
	xmlSpace   = "http://www.w3.org/XML/1998/namespace"
	xmlnsSpace = "http://www.w3.org/2000/xmlns/"
)

// batchSize is how many elements are allocated at once.
const batchSize = 48

// element is a well-formed element, with its namespaces resolved.
type element struct {
	space, name string
	start, end  int
	attributes  []attribute
	children    []*element
	// text is the character data. Beside children, white space is left out.
	text       string
	decryption *decryption
}

type attribute struct {
	space, name, value string
	start, end         int
	decryption         *decryption
}

type binding struct{ prefix, space string }

// syntaxError says why a document was not read.
type syntaxError struct {
	at            int
	expected, got string
	reference     string
}

// parser reads XML 1.0 with namespaces and without a DTD, and stops at the
// first error.
type parser struct {
	source
	keys     xmlsec.Keys
	at       int
	nodes    int
	bindings []binding
	spare    []element // allocated in batches
	err      syntaxError
	// oddEncoding is a declared encoding that is unknown but did not matter,
	// because every byte is ASCII.
	oddEncoding string
}

// document returns the root element, or nil after setting p.err.
func (p *parser) document(raw []byte) *element {
	if !p.detect(raw) || !p.declaration() || !p.characters() || !p.misc() {
		return nil
	}
	if !p.sees("<") {
		p.unexpected("the root element should start")
		return nil
	}
	root := p.element(1)
	if root == nil || !p.misc() {
		return nil
	}
	if p.at < len(p.text) {
		p.fail(p.at, quote(p.text[p.at:])+" after the root element")
		return nil
	}
	return root
}

func (p *parser) fail(at int, got string) bool {
	p.refuse(at, "well-formed XML", got)
	p.err.reference = "XML 1.0; Namespaces in XML 1.0"
	return false
}

// refuse is fail for what XML allows and the simulator does not read.
func (p *parser) refuse(at int, expected, got string) bool {
	before := p.text[:at]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	got = fmt.Sprintf("%s (line %d, column %d of the part)", got, strings.Count(before, "\n")+1, column)
	p.err = syntaxError{at, expected, got, "docs/limits.md"}
	return false
}

func (p *parser) exceed(limit int, what string) bool {
	return p.refuse(p.at, fmt.Sprintf("at most %d %s", limit, what), "more")
}

func (p *parser) unexpected(where string) bool {
	if p.at == len(p.text) {
		return p.fail(p.at, "the end of the part where "+where)
	}
	line, _, _ := strings.Cut(p.text[p.at:], "\n")
	return p.fail(p.at, quote(line)+" where "+where)
}

// misc skips what may stand around the root element.
func (p *parser) misc() bool {
	for ok := true; ok; {
		p.space()
		switch {
		case p.take("<!--"):
			ok = p.comment()
		case p.take("<?"):
			ok = p.instruction()
		case p.sees("<!DOCTYPE"):
			ok = p.refuse(p.at, "XML without a DOCTYPE: no DTD or entity is read", "a DOCTYPE")
		default:
			return true
		}
	}
	return false
}

func (p *parser) count() bool {
	p.nodes++
	return p.nodes <= maxNodes || p.exceed(maxNodes, "elements and attributes")
}

// element reads from a < to the end of the element that it starts.
func (p *parser) element(depth int) *element {
	if depth > maxDepth {
		p.exceed(maxDepth, "levels of elements")
		return nil
	}
	if len(p.spare) == 0 {
		p.spare = make([]element, batchSize)
	}
	e := &p.spare[0]
	p.spare = p.spare[1:]
	*e = element{start: p.at, attributes: e.attributes[:0], children: e.children[:0]}
	p.at++
	tag, outer := p.name(), len(p.bindings)
	if tag == "" {
		p.unexpected("a name should follow <")
		return nil
	}
	if !p.count() || !p.attributes(e) || !p.resolve(e, tag) {
		return nil
	}
	if !p.take("/>") && (!p.take(">") || !p.content(e, tag, depth)) {
		return nil
	}
	if len(p.keys) > 0 {
		p.decrypt(e, depth)
	}
	e.end, p.bindings = p.at, p.bindings[:outer]
	return e
}

// attributes reads up to the > or /> of a start tag.
func (p *parser) attributes(e *element) bool {
	var few [8]string
	for seen := few[:0]; ; {
		spaced := p.space()
		if p.sees(">") || p.sees("/>") {
			return true
		}
		start := p.at
		name := p.name()
		if name == "" || !spaced {
			p.at = start
			return p.unexpected("a space and an attribute, or >, should come")
		}
		for _, earlier := range seen {
			if earlier == name {
				return p.fail(start, "the attribute "+quote(name)+" twice")
			}
		}
		if seen = append(seen, name); len(seen) > maxAttributes {
			return p.exceed(maxAttributes, "attributes on an element")
		}
		value, ok := p.assignment(name)
		if ok {
			value, ok = p.unescape(value, p.at-1-len(value), true)
		}
		if !ok || !p.count() {
			return false
		}
		if name != "xmlns" && !strings.HasPrefix(name, "xmlns:") {
			e.attributes = append(e.attributes, attribute{name: name, value: value, start: start, end: p.at})
		} else if !p.bind(name, value, start) {
			return false
		}
	}
}

func (p *parser) bind(name, space string, at int) bool {
	_, prefix, prefixed := strings.Cut(name, ":")
	switch {
	case prefixed && (!isLocalName(prefix) || space == ""), prefix == "xmlns", space == xmlnsSpace, (prefix == "xml") != (space == xmlSpace):
		return p.fail(at, "the illegal namespace declaration "+quote(name+"="+space))
	case len(p.bindings) == maxBindings:
		return p.exceed(maxBindings, "namespace declarations in scope")
	case len(space) > maxNamespace:
		return p.exceed(maxNamespace, "bytes in a namespace name")
	}
	p.bindings = append(p.bindings, binding{prefix, space})
	return true
}

// isLocalName reports whether a part of a name is a name without a colon.
func isLocalName(part string) bool {
	first, _ := utf8.DecodeRuneInString(part)
	return part != "" && isNameStart(first) && !strings.Contains(part, ":")
}

// resolve replaces the prefixes in a start tag by their namespaces.
func (p *parser) resolve(e *element, tag string) (ok bool) {
	if e.space, e.name, ok = p.expand(tag, e.start); !ok {
		return false
	}
	for i := range e.attributes {
		a := &e.attributes[i]
		if !strings.Contains(a.name, ":") {
			continue
		}
		if a.space, a.name, ok = p.expand(a.name, a.start); !ok {
			return false
		}
		for _, earlier := range e.attributes[:i] {
			if earlier.name == a.name && earlier.space == a.space {
				return p.fail(a.start, "the attribute "+quote(a.name)+" twice in one namespace")
			}
		}
	}
	return true
}

func (p *parser) expand(name string, at int) (space, local string, ok bool) {
	prefix, local, prefixed := strings.Cut(name, ":")
	if !prefixed {
		prefix, local = "", name
	} else if prefix == "" || !isLocalName(local) {
		return "", "", p.fail(at, "a misplaced colon in the name "+quote(name))
	}
	for i := len(p.bindings) - 1; i >= 0; i-- {
		if p.bindings[i].prefix == prefix {
			return p.bindings[i].space, local, true
		}
	}
	if prefix == "xml" {
		return xmlSpace, local, true
	}
	return "", local, !prefixed || p.fail(at, "the undeclared prefix "+quote(prefix))
}

// content reads from after a start tag to after its end tag.
func (p *parser) content(e *element, tag string, depth int) bool {
	var text pieces
	for ok := true; ok; {
		switch start := p.at; {
		case p.at == len(p.text):
			return p.fail(e.start, "no end tag for "+quote(tag))
		case !p.sees("<"):
			ok = p.characterData(&text, len(e.children) > 0)
		case p.take("</"):
			if closing := p.name(); closing != tag {
				return p.fail(start, "an end tag for "+quote(closing)+" while "+quote(tag)+" is open")
			}
			e.text = text.String()
			p.space()
			return p.take(">") || p.unexpected("> should close the end tag")
		case p.take("<!--"):
			ok = p.comment()
		case p.take("<?"):
			ok = p.instruction()
		case p.take("<![CDATA["):
			var data string
			data, ok = p.until("]]>", "a CDATA section")
			text.add(strings.ReplaceAll(strings.ReplaceAll(data, "\r\n", "\n"), "\r", "\n"))
		default:
			child := p.element(depth + 1)
			e.children, ok = append(e.children, child), child != nil
		}
	}
	return false
}

func (p *parser) characterData(text *pieces, afterChild bool) bool {
	start := p.at
	// Indentation is most of the character data, and is never a value.
	if p.space(); p.sees("<") && (afterChild || !p.sees("</") && !p.sees("<!") && !p.sees("<?")) {
		return true
	}
	data, _, _ := strings.Cut(p.text[start:], "<")
	p.at = start + len(data)
	if i := strings.Index(data, "]]>"); i >= 0 {
		return p.fail(start+i, "]]> outside a CDATA section")
	}
	data, ok := p.unescape(data, start, false)
	text.add(data)
	return ok
}

// pieces joins strings, and copies nothing when there is only one.
type pieces struct {
	first string
	rest  []byte
}

func (t *pieces) add(piece string) {
	if t.first == "" {
		t.first = piece
	} else {
		t.rest = append(t.rest, piece...)
	}
}

func (t *pieces) String() string { return t.first + string(t.rest) }
