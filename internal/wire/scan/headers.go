package scan

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// headers reads the header section at the start of where into parent. It
// returns where the content starts, and whether an empty line came before it.
// In a body part, MIME's rules apply, and parent is named only afterwards.
func (s *scanner) headers(parent *field.Node, where field.Span, mime bool) (content int, closed bool) {
	text := s.text[:where.End]
	v := value{s: s, mime: mime}
	var seen [maxHeaders]bool
	for pos := where.Start; pos < len(text); {
		end, next := line(text, pos)
		if next == end+1 {
			s.bareLF(s.nameAt(pos, mime), "RFC 3261 7", end)
		}
		if end == pos {
			return next, true
		}
		bareCR := strings.IndexByte(text[pos:end], '\r') >= 0
		for next < len(text) && (text[next] == ' ' || text[next] == '\t') {
			fold := next
			if end, next = line(text, fold); next == end+1 {
				s.bareLF(s.nameAt(pos, mime), "RFC 3261 7", end)
			}
			bareCR = bareCR || strings.IndexByte(text[fold:end], '\r') >= 0
		}
		name := v.tokenClass().prefix(text[pos:end])
		colon := pos + len(name)
		for colon < end && (text[colon] == ' ' || text[colon] == '\t') {
			colon++
		}
		h, index := lookup(name, mime)
		if h != unknownHeader {
			name = h.name
		} else if name != "" && mayClash(name, mime) {
			name += ":"
		}
		switch {
		case s.Only != nil && !slices.Contains(s.Only, name):
		case name == "" || colon == end || text[colon] != ':':
			if mime && h == unknownHeader {
				return pos, false
			}
			path := wholeMessage
			if h != unknownHeader {
				path = s.addBroken(parent, name, span(colon, end)).Name
			}
			s.fault(path, "a header line: a name, a colon and a value", text[pos:end], "RFC 3261 7.3", span(pos, end))
		case bareCR:
			n := s.addBroken(parent, name, s.trim(span(colon+1, end)))
			s.fault(name, "CR only as part of CRLF", n.Value, "RFC 3261 7", n.Span)
		case h.form&(list|repeats) == 0 && seen[index]:
			n := s.addBroken(parent, name, s.trim(span(colon+1, end)))
			s.fault(name, "this header only once", "a second one: "+n.Value, "RFC 3261 7.3.1", n.Span)
		default:
			seen[index] = true
			v.header, v.name, v.faulted = h, name, ""
			v.values(parent, s.trim(span(colon+1, end)))
		}
		if len(parent.Children) > maxValues {
			parent.Broken = true
			s.overLimit(wholeMessage, maxValues, "header values", span(pos, end))
			return len(text), false
		}
		pos = next
	}
	return len(text), false
}

// mayClash reports whether an unknown header could be taken for another field.
func mayClash(name string, mime bool) bool {
	name = strings.ToLower(name)
	switch name {
	case "method", "request-uri", "sip-version", "status-code", "reason-phrase", "body", referredPath:
		return true
	}
	return mime && !strings.HasPrefix(name, "content-")
}

// nameAt returns the long name of the header whose line starts at pos.
func (s *scanner) nameAt(pos int, mime bool) string {
	if h, _ := lookup(token.prefix(s.text[pos:]), mime); h != unknownHeader {
		return h.name
	}
	return wholeMessage
}

func (s *scanner) trim(where field.Span) field.Span {
	where.Start += len(space.prefix(s.at(where)))
	for where.End > where.Start && space.has(s.text[where.End-1]) {
		where.End--
	}
	return where
}

// values adds a field for each value of one header line.
func (v *value) values(parent *field.Node, where field.Span) {
	s := v.s
	if where.Start == where.End && v.header.form&mayBeEmpty != 0 {
		s.add(parent, v.name, "", field.Text, where)
		return
	}
	if v.header.form&list == 0 || where.Start == where.End {
		v.read(parent, where)
		return
	}
	separator := byte(',')
	if v.header.form&semicolons != 0 {
		separator = ';'
	}
	before := len(parent.Children)
	for pos := where.Start; pos <= where.End && len(parent.Children) <= maxValues; {
		end := pos + indexOutside(s.text[pos:where.End], separator)
		if item := s.trim(span(pos, end)); item.Start < item.End {
			v.read(parent, item)
		} else {
			v.fault("", "a value on each side of every "+string(separator), where)
		}
		pos = end + 1
	}
	if len(parent.Children) == before {
		s.addBroken(parent, v.name, where)
	}
}

func (v *value) read(parent *field.Node, where field.Span) {
	n := v.s.add(parent, v.name, "", field.Token, where)
	v.node, v.pos, v.end, v.expected = n, where.Start, where.End, ""
	if v.header.read(v) && v.done() {
		return
	}
	if v.expected == "" {
		v.expected = v.header.shape
	}
	n.Value, n.Kind, n.Broken = unfold(v.s.at(where)), field.Text, true
	v.fault("", v.expected, where)
}

// indexOutside returns the index of the first separator that is outside quotes
// and angle brackets, or len(text).
func indexOutside(text string, separator byte) int {
	if strings.IndexByte(text, separator) < 0 {
		return len(text)
	}
	var closer byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case closer == '"' && c == '\\':
			i++
		case closer != 0:
			if c == closer {
				closer = 0
			}
		case c == separator:
			return i
		case c == '"':
			closer = '"'
		case c == '<':
			closer = '>'
		}
	}
	return len(text)
}
