package templates

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Header is one header line of a rendered message.
type Header struct{ Name, Value string }

// Rendered is the content of a message to send. Headers has Content-Type when there is a body.
type Rendered struct {
	Headers []Header
	Body    []byte
}

// Render fills in a send template from values and PIXIT items.
func (s *Set) Render(id string, p *settings.PIXIT, values map[string][]string) (Rendered, error) {
	headers, parts, err := s.RenderParts(id, p, values)
	return Join(headers, parts), err
}

// RenderParts is Render with the bodies apart. Each has Content-Type as its first header.
func (s *Set) RenderParts(id string, p *settings.PIXIT, values map[string][]string) ([]Header, []Rendered, error) {
	d := s.documents[id]
	if d == nil {
		return nil, nil, s.unknownID(id)
	}
	if d.send == nil {
		return nil, nil, fmt.Errorf("%s is not a send template", id)
	}
	r := renderer{set: s, pixit: p, values: values}
	headers, parts := r.headers(d.send.headers), r.parts(nil, d.send)
	if r.err != nil {
		return nil, nil, fmt.Errorf("rendering %s: %w", id, r.err)
	}
	if len(parts) > 1 && slices.Contains(values["part-order"], "reversed") {
		reverseAfterSDP(parts)
	}
	return headers, parts, nil
}

// Join makes one message's content of its headers and its bodies (TS 24.379 6.5).
func Join(headers []Header, parts []Rendered) Rendered {
	switch len(parts) {
	case 0:
		return Rendered{Headers: headers}
	case 1:
		return Rendered{append(headers, parts[0].Headers...), parts[0].Body}
	}
	boundary, body := multipart(parts)
	return Rendered{append(headers, Header{"Content-Type", "multipart/mixed;boundary=" + boundary}), body}
}

// renderer keeps the first error, so that rendering reads straight through.
type renderer struct {
	set    *Set
	pixit  *settings.PIXIT
	values map[string][]string
	err    error
}

func (r *renderer) fail(at place, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: %s", at, fmt.Sprintf(format, args...))
	}
}

func (r *renderer) lookup(name string) []string {
	values, given := r.values[name]
	if !given && r.pixit != nil && isItem(name) {
		if value, _, _ := r.pixit.Lookup(name); value != "" {
			return []string{value}
		}
	}
	return values
}

func isBlank(values []string) bool { return len(values) == 0 || len(values) == 1 && values[0] == "" }

// fill returns a line once for each entry of its values.
func (r *renderer) fill(l line, escape func(string) string) []string {
	values := make([][]string, len(l.slots))
	for i, s := range l.slots {
		if values[i] = r.lookup(s.name); s.optional && isBlank(values[i]) {
			return nil
		}
	}
	copies := 1
	for i, s := range l.slots {
		switch n := len(values[i]); {
		case n == 0:
			r.fail(l.place, "${%s} has no value", s.name)
			return nil
		case n > 1 && copies > 1 && n != copies:
			r.fail(l.place, "${%s} has %d entries, but another value in the line has %d", s.name, n, copies)
			return nil
		default:
			copies = max(copies, n)
		}
	}
	lines := make([]string, copies)
	for n := range lines {
		var b strings.Builder
		for i, s := range l.slots {
			b.WriteString(s.before)
			b.WriteString(escape(values[i][min(n, len(values[i])-1)]))
		}
		b.WriteString(l.tail)
		lines[n] = b.String()
	}
	return lines
}

func (r *renderer) headers(lines []headerLine) []Header {
	var headers []Header
	for _, h := range lines {
		for _, value := range r.fill(h.line, OneLine) {
			headers = append(headers, Header{h.name, value})
		}
	}
	return headers
}

func (r *renderer) parts(to []Rendered, o *outline) []Rendered {
	for _, p := range o.parts {
		if p.needs != "" && isBlank(r.lookup(p.needs)) {
			continue
		}
		if p.use != "" {
			to = r.parts(to, r.set.documents[p.use].send)
			continue
		}
		escape := verbatim
		if p.xml {
			escape = escapeXML
		}
		var lines []string
		for _, l := range p.text {
			lines = append(lines, r.fill(l, escape)...)
		}
		text := strings.ReplaceAll(strings.Join(lines, "\n"), "\r\n", "\n")
		to = append(to, Rendered{r.headers(p.headers), []byte(strings.ReplaceAll(text, "\n", "\r\n"))})
	}
	return to
}

func verbatim(value string) string { return value }

// OneLine returns a value, which may be a client's text, without what would end a header line.
func OneLine(value string) string { return lineEnds.Replace(value) }

var lineEnds = strings.NewReplacer("\r", " ", "\n", " ", "\x00", " ")

func escapeXML(value string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(value)) // a Builder never fails
	return b.String()
}

func reverseAfterSDP(parts []Rendered) {
	if slices.Contains(parts[0].Headers, Header{"Content-Type", "application/sdp"}) {
		parts = parts[1:]
	}
	slices.Reverse(parts)
}

// multipart joins parts as RFC 2046 5.1.1 says.
func multipart(parts []Rendered) (boundary string, body []byte) {
	entities := make([][]byte, len(parts))
	for i, p := range parts {
		for _, h := range p.Headers {
			entities[i] = append(entities[i], h.Name+": "+h.Value+"\r\n"...)
		}
		entities[i] = append(append(entities[i], "\r\n"...), p.Body...)
	}
	for n := 1; ; n++ {
		boundary = "mcptt-ss-" + strconv.Itoa(n)
		if !slices.ContainsFunc(entities, func(e []byte) bool { return bytes.Contains(e, []byte(boundary)) }) {
			break
		}
	}
	for _, entity := range entities {
		body = fmt.Appendf(body, "--%s\r\n%s\r\n", boundary, entity)
	}
	return boundary, fmt.Appendf(body, "--%s--\r\n", boundary)
}
