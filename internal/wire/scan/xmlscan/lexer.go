package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// The methods of this file read one production of XML 1.0 each. Those that
// return a bool return false after recording a syntax error.

func isSpace(b byte) bool { return b == ' ' || b == '\n' || b == '\r' || b == '\t' }

func trim(text string) string {
	for text != "" && isSpace(text[0]) {
		text = text[1:]
	}
	for text != "" && isSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

func isNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return r|0x20 >= 'a' && r|0x20 <= 'z' || r == '_' || r == ':'
	}
	return r >= 0xc0 && r <= 0x2ff && r != 0xd7 && r != 0xf7 || r >= 0x370 && r <= 0x1fff && r != 0x37e ||
		r == 0x200c || r == 0x200d || r >= 0x2070 && r <= 0x218f || r >= 0x2c00 && r <= 0x2fef ||
		r >= 0x3001 && r <= 0xd7ff || r >= 0xf900 && r <= 0xfdcf || r >= 0xfdf0 && r <= 0xfffd ||
		r >= 0x10000 && r <= 0xeffff
}

func isNameRest(r rune) bool {
	return r == '-' || r == '.' || r >= '0' && r <= '9' || r == 0xb7 || r >= 0x300 && r <= 0x36f || r == 0x203f || r == 0x2040
}

func (p *parser) sees(prefix string) bool { return strings.HasPrefix(p.text[p.at:], prefix) }

func (p *parser) take(prefix string) bool {
	if !p.sees(prefix) {
		return false
	}
	p.at += len(prefix)
	return true
}

// space skips white space and reports whether there was any.
func (p *parser) space() bool {
	start := p.at
	for p.at < len(p.text) && isSpace(p.text[p.at]) {
		p.at++
	}
	return p.at > start
}

// name returns the name that comes next, or "".
func (p *parser) name() string {
	rest := p.text[p.at:]
	for i, r := range rest {
		if !isNameStart(r) && (i == 0 || !isNameRest(r)) {
			rest = rest[:i]
			break
		}
	}
	p.at += len(rest)
	return rest
}

// until returns the text up to closer, and skips both.
func (p *parser) until(closer, what string) (string, bool) {
	text, _, closed := strings.Cut(p.text[p.at:], closer)
	if !closed {
		return "", p.fail(p.at, what+" with no closing "+closer)
	}
	p.at += len(text) + len(closer)
	return text, true
}

// assignment reads ="value" after a name, and returns the value as written.
func (p *parser) assignment(name string) (string, bool) {
	p.space()
	if !p.take("=") {
		return "", p.fail(p.at, "no = after "+quote(name))
	}
	p.space()
	if !p.take(`"`) && !p.take("'") {
		return "", p.fail(p.at, "no quotes around the value of "+quote(name))
	}
	return p.until(p.text[p.at-1:p.at], "a value")
}

// declaration reads the XML declaration, if there is one.
func (p *parser) declaration() bool {
	if !p.take("<?xml") || !p.space() {
		p.at = 0
		return true
	}
	spaced := true
	for _, name := range [...]string{"version", "encoding", "standalone"} {
		start := p.at
		if !spaced || !p.take(name) {
			if name == "version" {
				return p.fail(start, "an XML declaration that does not start with the version")
			}
			continue
		}
		value, ok := p.assignment(name)
		if !ok {
			return false
		}
		if !validDeclared(name, value) {
			return p.fail(start, "the "+name+" "+quote(value)+" in the XML declaration")
		}
		if name == "encoding" && !p.declare(value, start) {
			return false
		}
		spaced = p.space()
	}
	return p.take("?>") || p.unexpected("?> should end the XML declaration")
}

func validDeclared(name, value string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	switch name {
	case "version":
		minor, ok := strings.CutPrefix(value, "1.")
		return ok && only(minor, digits)
	case "encoding":
		return only(value, letters+digits+"._-") && only(value[:1], letters)
	default:
		return value == "yes" || value == "no"
	}
}

// comment reads what follows <!--.
func (p *parser) comment() bool {
	if _, ok := p.until("--", "a comment"); !ok {
		return false
	}
	return p.take(">") || p.fail(p.at-2, "-- inside a comment")
}

// instruction reads what follows <?.
func (p *parser) instruction() bool {
	start := p.at - 2
	target := p.name()
	switch {
	case target == "xml" && start > 0:
		return p.fail(start, "an XML declaration that is not at the very first byte")
	case target == "" || strings.EqualFold(target, "xml") || strings.Contains(target, ":") || !p.sees("?>") && !p.space():
		return p.fail(start, "a malformed XML declaration or processing instruction")
	}
	_, ok := p.until("?>", "a processing instruction")
	return ok
}

// unescape resolves the references and line ends in text that starts at start.
// In an attribute each literal line end or tab becomes a space (XML 1.0 3.3.3).
func (p *parser) unescape(text string, start int, attribute bool) (string, bool) {
	special, lineEnd := "&\r", byte('\n')
	if attribute {
		special, lineEnd = "&\r\n\t<", ' '
	}
	if !strings.ContainsAny(text, special) {
		return text, true
	}
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case b == '&':
			name, _, closed := strings.Cut(text[i+1:], ";")
			r, known := reference(name)
			if !closed {
				return "", p.fail(start+i, "an & that is not written &amp;")
			}
			if !known {
				return "", p.fail(start+i, quote("&"+name+";")+", which is neither a predefined entity nor a legal character")
			}
			out = utf8.AppendRune(out, r)
			i += len(name) + 1
		case b == '<':
			return "", p.fail(start+i, "a < in an attribute value")
		case b == '\r' && strings.HasPrefix(text[i+1:], "\n"):
		case b == '\r' || b == '\n' || b == '\t' && attribute:
			out = append(out, lineEnd)
		default:
			out = append(out, b)
		}
	}
	return string(out), true
}

func reference(name string) (rune, bool) {
	switch name {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "apos":
		return '\'', true
	case "quot":
		return '"', true
	}
	number, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(number, "x"); ok {
		number, base = hex, 16
	}
	code, err := strconv.ParseUint(number, base, 21)
	return rune(code), numeric && err == nil && isChar(rune(code))
}
