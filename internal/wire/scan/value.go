package scan

import (
	"strings"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// value is a cursor over one header value, with the field that it fills.
type value struct {
	s        *scanner
	header   *header
	name     string
	node     *field.Node
	pos, end int
	mime     bool   // a part's header: RFC 2045 allows comments and more token characters
	expected string // why reading failed, when more is known than the header's shape
	faulted  string // the path last reported in this header line
}

func (v *value) rest() string { return v.s.text[v.pos:v.end] }

func (v *value) tokenClass() class {
	if v.mime {
		return mimeToken
	}
	return token
}

func (v *value) peek(c byte) bool { return v.pos < v.end && v.s.text[v.pos] == c }

// skip passes white space, and reports whether there was any.
func (v *value) skip() bool {
	start := v.pos
	v.take(space)
	for v.mime && v.comment() {
		v.take(space)
	}
	return v.pos > start
}

func (v *value) done() bool {
	v.skip()
	return v.pos == v.end
}

func (v *value) take(c class) string {
	text := c.prefix(v.rest())
	v.pos += len(text)
	return text
}

// mark passes a separator with the white space around it, or nothing.
func (v *value) mark(c byte) bool {
	start := v.pos
	if v.skip(); !v.peek(c) {
		v.pos = start
		return false
	}
	v.pos++
	v.skip()
	return true
}

// since returns the span from start to the cursor.
func (v *value) since(start int) field.Span { return span(start, v.pos) }

// child adds a field for the text just taken.
func (v *value) child(name, text string, kind field.Kind) *field.Node {
	return v.s.add(v.node, name, text, kind, v.since(v.pos-len(text)))
}

// fail gives up on the value, saying what was expected.
func (v *value) fail(expected string) bool {
	v.expected = expected
	return false
}

// fault reports the value, or a child of it, once for each header line.
func (v *value) fault(child, expected string, where field.Span) {
	path := v.name
	if child != "" {
		path += "/" + child
	}
	if path != v.faulted {
		v.faulted = path
		v.s.fault(path, expected, unfold(v.s.at(where)), v.header.reference, where)
	}
}

const expectQuoted = "a quoted string with a closing quote, in UTF-8 without control characters"

// quoted reads a quoted-string and returns its content.
func (v *value) quoted() (string, bool) {
	if !v.peek('"') {
		return "", false
	}
	text, escaped := v.rest(), false
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			content := unfold(text[1:i])
			if !utf8.ValidString(content) {
				return "", false
			}
			if escaped {
				content = unquotePairs(content)
			}
			v.pos += i + 1
			return content, true
		case c == '\\':
			i++
			if escaped = true; i == len(text) || text[i] == '\r' || text[i] == '\n' || text[i] > 0x7f {
				return "", false
			}
		case isControl(c):
			return "", false
		}
	}
	return "", false
}

func unquotePairs(text string) string {
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' && i+1 < len(text) {
			i++
		}
		out.WriteByte(text[i])
	}
	return out.String()
}

// comment passes a comment, which may hold others, or nothing.
func (v *value) comment() bool {
	if !v.peek('(') {
		return false
	}
	text, depth := v.rest(), 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '(':
			depth++
		case c == ')':
			if depth--; depth == 0 {
				v.pos += i + 1
				return true
			}
		case isControl(c):
			return false
		}
	}
	return false
}
