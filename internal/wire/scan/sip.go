package scan

import (
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// usualHeaders is room for the header values of most messages.
const usualHeaders = 48

// SIP scans one message. The result is never nil, and its root is Broken when
// the bytes are not SIP at all. It keeps raw, which must not change afterwards.
func SIP(raw []byte, o Options) *field.Message {
	restored := false
	if o.Pasted {
		raw, restored = restore(raw)
	}
	s := newScanner(raw, o)
	s.restored = restored
	root := s.m.Node
	if o.Only == nil {
		root.Children = make([]*field.Node, 0, usualHeaders)
	}
	start := len(space.prefix(s.text))
	if !o.Pasted { // RFC 3261 7.5 excuses only empty lines
		start = len(s.text) - len(strings.TrimLeft(s.text, "\r\n"))
	}
	end, next := line(s.text, start)
	if !s.startLine(start, end) {
		root.Broken = true
		s.fault(wholeMessage, "a SIP request line or status line", s.text[start:end], "RFC 3261 7", span(start, end))
		return s.m
	}
	if next == end+1 {
		s.bareLF(wholeMessage, "RFC 3261 7", end)
	}
	content, closed := s.headers(root, span(next, len(s.text)), false)
	switch {
	case root.Broken, o.Only != nil:
	case len(raw) > MaxMessage:
		s.overLimit(wholeMessage, MaxMessage, "bytes in a message", span(MaxMessage, len(raw)))
		root.Broken = true
	default:
		if !closed && !o.Pasted {
			s.fault(wholeMessage, "an empty line after the headers", "the end of the message", "RFC 3261 7", span(content, content))
		}
		s.checkHeaders(span(next, next))
		s.messageBody(span(content, len(s.text)))
		if root.First("Method").Is("REFER") {
			s.referred()
		}
	}
	return s.m
}

// words splits at white space, and reports whether single spaces were used.
func (s *scanner) words(into []field.Span, where field.Span) (words []field.Span, tidy bool) {
	tidy = true
	for pos := where.Start; pos < where.End; {
		gap := space.prefix(s.text[pos:where.End])
		start := pos + len(gap)
		if gap != "" && (gap != " " || pos == where.Start || start == where.End) {
			tidy = false
		}
		pos = start
		for pos < where.End && !space.has(s.text[pos]) {
			pos++
		}
		if pos > start {
			into = append(into, span(start, pos))
		}
	}
	return into, tidy
}

func isVersion(text string) bool { return len(text) >= 4 && strings.EqualFold(text[:4], "SIP/") }

// startLine reports whether the line can be taken for a request or status line.
func (s *scanner) startLine(start, end int) bool {
	words, tidy := s.words(make([]field.Span, 0, 8), span(start, end))
	if len(words) < 2 {
		return false
	}
	if isVersion(s.at(words[0])) {
		s.statusLine(words[0], words[1], end)
		return true
	}
	method, version := words[0], words[len(words)-1]
	words = words[1 : len(words)-1]
	if !isVersion(s.at(version)) {
		if !token.spans(s.at(method)) || len(words) > 1 {
			return false
		}
		if len(words) == 0 {
			words, version = append(words, version), span(end, end)
		}
		if _, err := sipuri.Parse(s.at(words[0])); err != nil {
			return false
		}
	}
	uri := span(method.End, method.End)
	if len(words) > 0 {
		uri = span(words[0].Start, words[len(words)-1].End)
	}
	before := len(s.m.Faults)
	if n := s.add(s.m.Node, "Method", s.at(method), field.Text, method); !token.spans(n.Value) {
		n.Broken = true
		s.fault(n.Name, "a token", n.Value, "RFC 3261 25.1", method)
	}
	s.requestURI(uri)
	s.version(version)
	if !tidy && len(s.m.Faults) == before {
		s.fault("Request-URI", "a request line with one space on each side of the URI, and no other white space",
			strconv.Quote(s.text[start:end]), "RFC 3261 7.1", span(start, end))
	}
	return true
}

func (s *scanner) requestURI(where field.Span) {
	n := s.add(s.m.Node, "Request-URI", s.at(where), field.URI, where)
	u, err := sipuri.Parse(n.Value)
	var expected string
	switch {
	case strings.HasPrefix(n.Value, "<"):
		expected = "a URI without angle brackets"
	case err != nil:
		expected = uriExpected(n.Value, err)
	case len(u.Headers) > 0:
		expected = "a URI without ?headers (19.1.1)"
	default:
		s.uriParts(n, &u)
		return
	}
	n.Broken = true
	s.fault(n.Name, expected, n.Value, "RFC 3261 7.1", where)
}

func (s *scanner) version(where field.Span) {
	n := s.add(s.m.Node, "SIP-Version", s.at(where), field.Token, where)
	switch {
	case n.Value == "SIP/2.0":
	case n.Is("SIP/2.0"): // to be sent in upper case, but compared without case
		s.report(field.Tolerated, n.Name, "SIP/2.0 in upper case", n.Value, "RFC 3261 7.1", where)
	default:
		n.Broken = true
		s.fault(n.Name, "SIP/2.0", n.Value, "RFC 3261 7.1", where)
	}
}

func (s *scanner) statusLine(version, code field.Span, end int) {
	const reference = "RFC 3261 7.2"
	s.version(version)
	status := s.add(s.m.Node, "Status-Code", s.at(code), field.Number, code)
	if c := status.Value; len(c) != 3 || !digit.spans(c) || c[0] < '1' || c[0] > '6' {
		status.Broken = true
		s.fault(status.Name, "three digits, from 100 to 699", c, reference, code)
	} else if s.text[version.End:code.Start] != " " || code.End == end && !s.restored || code.End < end && s.text[code.End] != ' ' {
		whole := span(version.Start, end)
		s.fault(status.Name, "one space on each side of the code", strconv.Quote(s.at(whole)), reference, whole)
	}
	where := span(min(code.End+1, end), end)
	reason := s.add(s.m.Node, "Reason-Phrase", s.at(where), field.Text, where)
	if hasControl(reason.Value) || strings.ContainsAny(reason.Value, "\r\"#<>[\\]^`{|}") {
		reason.Broken = true
		s.fault(reason.Name, "text without control characters or any of \"#<>[\\]^`{|}", reason.Value, "RFC 3261 25.1", where)
	}
}

// checkHeaders applies the rules that span more than one header.
func (s *scanner) checkHeaders(top field.Span) {
	root := s.m.Node
	method := root.First("Method")
	require := func(name, expected, reference string) {
		if !root.Has(name) {
			s.addBroken(root, name, top)
			s.fault(name, expected, "no such header", reference, top)
		}
	}
	for _, name := range [...]string{"Via", "From", "To", "Call-ID", "CSeq"} {
		require(name, "this header in every message", "RFC 3261 8.1.1, 8.2.6.2")
	}
	if method != nil {
		require("Max-Forwards", "this header in every request", "RFC 3261 8.1.1")
	}
	if s.Stream {
		require("Content-Length", "this header in every message over TCP", "RFC 3261 18.3")
	}
	if n := root.First("CSeq").First("method"); n != nil && method != nil && !method.Broken && n.Value != method.Value {
		n.Broken = true
		s.fault("CSeq/method", method.Value+", the request's method", n.Value, "RFC 3261 8.1.1.5", n.Span)
	}
	var star *field.Node
	contacts := 0
	for _, n := range root.Children {
		if n.Name == "Contact" {
			contacts++
			if n.Value == "*" {
				star = n
			}
		}
	}
	if star != nil && contacts > 1 {
		star.Broken = true
		s.fault("Contact", "* only as the sole value", "* among other values", "RFC 3261 10.2.2", star.Span)
	}
}

// messageBody finds the body within rest, the bytes after the empty line.
func (s *scanner) messageBody(rest field.Span) {
	root := s.m.Node
	length := root.First("Content-Length")
	size := rest.End - rest.Start
	if length == nil || length.Broken || s.restored {
		switch {
		case strings.TrimSpace(s.at(rest)) != "":
			s.body(root, rest)
		case length != nil && length.Broken && root.Has("Content-Type"):
			s.addBroken(root, "body", rest) // it could not be framed
		}
		return
	}
	declared, _ := strconv.ParseInt(length.Value, 10, 64)
	wrongLength := func(gravity field.Gravity) {
		length.Broken = gravity == field.Breach
		got := length.Value
		if ends := strings.Count(s.at(rest), "\r\n"); ends > 0 && declared == int64(size-ends) {
			got += ", as if the body's line ends were LF: were they changed to CRLF after it was counted?"
		}
		s.report(gravity, length.Name, strconv.Itoa(size)+", the number of bytes after the empty line", got, "RFC 3261 20.14", length.Span)
	}
	if declared > int64(size) {
		if s.Stream && declared > int64(MaxMessage-rest.Start) { // Split has refused to wait for the rest
			length.Broken = true
			s.overLimit(length.Name, MaxMessage, "bytes in a message", length.Span)
		} else {
			wrongLength(field.Breach)
		}
		s.truncated = true
		if size > 0 {
			s.body(root, rest)
		} else if root.Has("Content-Type") {
			s.addBroken(root, "body", rest)
		}
		return
	}
	content := span(rest.Start, rest.Start+int(declared))
	faults, fields := len(s.m.Faults), len(root.Children)
	if declared > 0 {
		s.body(root, content)
	}
	// What follows the body in a datagram is discarded (RFC 3261 18.3). But if
	// that spoils the body, the one cause is a length that is too small.
	if !root.Has("Content-Type") || strings.Trim(s.text[content.End:], " \t\r\n\x00") == "" {
		return
	}
	if declared > 0 && len(s.m.Faults) == faults {
		wrongLength(field.Tolerated)
		return
	}
	if !root.First("Content-Type").Broken {
		s.m.Faults, s.m.Encoded, root.Children, s.parts = s.m.Faults[:faults], nil, root.Children[:fields], 0
		s.body(root, rest)
	}
	wrongLength(field.Breach)
}
