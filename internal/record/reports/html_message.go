package reports

import (
	"bytes"
	"fmt"
	"html/template"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

const (
	maxTextShown   = 64 << 10
	maxBinaryShown = 2 << 10
	maxQuote       = 120
	octetsPerLine  = 8
)

// content is a message's bytes as lines of text, or of hexadecimal.
type content struct {
	Binary  bool
	Size    int
	LeftOut int
	// Fields decodes a media plane control message.
	Fields   []decoded
	data     []byte
	findings []Finding
}

// piece is text that is safe to show, of bytes that are alike in their faults.
type piece struct {
	Text     string
	Severity verdict.Severity
	// Escaped is true when the text stands for bytes that cannot be shown.
	Escaped bool
}

type decoded struct {
	Path, Value string
	span        field.Span
}

func newContent(m Message, findings []Finding) *content {
	c := &content{data: m.Bytes, findings: findings}
	if c.data == nil {
		c.data = []byte(m.Text)
	}
	c.Size, c.Binary = len(c.data), isBinary(c.data)
	limit := maxTextShown
	if c.Binary {
		limit = maxBinaryShown
		c.decode()
	}
	c.data = c.data[:min(c.Size, limit)]
	c.LeftOut = c.Size - len(c.data)
	return c
}

// Listing returns the lines as the items of a list. They are most of a page, so
// they are laid out only as it is written, and without a template's cost for each piece.
func (c *content) Listing() template.HTML {
	var out strings.Builder
	for _, line := range c.lines() {
		out.WriteString("<li>")
		for _, p := range line {
			text := template.HTMLEscapeString(p.Text)
			if p.Escaped {
				text = "<i>" + text + "</i>"
			}
			if p.Severity != "" { // graver gives only its two constants
				text = `<mark class="` + string(p.Severity) + `">` + text + "</mark>"
			}
			out.WriteString(text)
		}
	}
	return template.HTML(out.String())
}

func (c *content) lines() [][]piece {
	faults := make([]verdict.Severity, len(c.data))
	for _, f := range c.findings {
		if c.holds(f.Span) {
			// An empty span points at the byte that follows it.
			for i := f.Span.Start; i < min(max(f.Span.End, f.Span.Start+1), len(faults)); i++ {
				faults[i] = graver(faults[i], f.Severity)
			}
		}
	}
	if c.Binary {
		return c.layOutOctets(faults)
	}
	return c.layOutText(faults)
}

// isBinary tells RTP, RTCP and STUN from SIP, however damaged.
func isBinary(data []byte) bool {
	first, _, _ := bytes.Cut(data, []byte("\n"))
	return len(data) > 0 && (data[0] >= utf8.RuneSelf || data[0] < '\t' || floor.Holds(data)) && !bytes.Contains(first, []byte("SIP/"))
}

func (c *content) decode() {
	var walk func(prefix string, nodes []*field.Node)
	walk = func(prefix string, nodes []*field.Node) {
		for _, n := range nodes {
			if n.Value != "" || len(n.Children) == 0 {
				c.Fields = append(c.Fields, decoded{shown(prefix + n.Name), shown(n.Value), n.Span})
			}
			walk(prefix+n.Name+"/", n.Children)
		}
	}
	for _, m := range floor.Scan(c.data) {
		if !m.Has(floor.Unreadable) {
			walk("", m.Children)
		}
	}
}

// holds guards against the spans of a result that was edited or damaged.
func (c *content) holds(span field.Span) bool {
	return span != field.Span{} && span.Start >= 0 && span.Start <= span.End && span.Start < len(c.data)
}

func (c *content) layOutOctets(faults []verdict.Severity) (lines [][]piece) {
	for at := 0; at < len(c.data); at += octetsPerLine {
		line := []piece{{Text: fmt.Sprintf("%04x ", at)}}
		for i := at; i < min(at+octetsPerLine, len(c.data)); i++ {
			line = append(line, piece{Text: " "}, piece{Text: fmt.Sprintf("%02x", c.data[i]), Severity: faults[i]})
		}
		lines = append(lines, joined(line))
	}
	return lines
}

func joined(pieces []piece) []piece {
	line := pieces[:1]
	for _, next := range pieces[1:] {
		if last := &line[len(line)-1]; last.Severity == next.Severity {
			last.Text += next.Text
		} else {
			line = append(line, next)
		}
	}
	return line
}

// layOutText shows a line end only where it is at fault.
func (c *content) layOutText(faults []verdict.Severity) (lines [][]piece) {
	at := 0
	for text := range strings.Lines(string(c.data)) {
		end := at + len(text)
		if bare, ended := strings.CutSuffix(text, "\n"); ended && (faults[end-1] == "" || end < len(faults) && faults[end] != "") {
			text = strings.TrimSuffix(bare, "\r")
		}
		lines = append(lines, pieces(text, faults[at:]))
		at = end
	}
	return lines
}

func pieces(text string, faults []verdict.Severity) []piece {
	var line []piece
	for start := 0; start < len(text); {
		end, plain := start, true
		for end < len(text) {
			r, size := utf8.DecodeRuneInString(text[end:])
			character := text[end : end+size]
			fit := r == '\t' || r >= ' ' && r <= '~' || textfile.Safe(character) == character
			if end > start && (fit != plain || faults[end] != faults[start]) {
				break
			}
			end, plain = end+size, fit
		}
		next := piece{Text: text[start:end], Severity: faults[start], Escaped: !plain}
		if next.Escaped {
			next.Text = textfile.Safe(next.Text)
		}
		line, start = append(line, next), end
	}
	return line
}

// leafElement matches XML elements around one text.
var leafElement = regexp.MustCompile(`^(?:<[^<>/][^<>]*>\s*)+([^<>\s][^<>]*)(?:</[^<>]*>\s*)+$`)

// quote returns the field at a path and span in short, on one line.
func (c *content) quote(path string, span field.Span) string {
	if !c.holds(span) {
		return ""
	}
	data := c.data[span.Start:min(span.End, len(c.data))]
	if !c.Binary {
		if element := leafElement.FindSubmatch(data); element != nil {
			data = element[1]
		}
		return textfile.Clip(strings.Join(strings.Fields(string(data)), " "), maxQuote)
	}
	for _, f := range c.Fields {
		if f.span == span && f.Path == path && f.Value != "" {
			return f.Value
		}
	}
	return textfile.Clip(fmt.Sprintf("% x", data), maxQuote)
}

// lineOf returns the line on which a span starts, from 1, or 0.
func (c *content) lineOf(span field.Span) int {
	switch {
	case !c.holds(span):
		return 0
	case c.Binary:
		return span.Start/octetsPerLine + 1
	}
	return bytes.Count(c.data[:span.Start], []byte("\n")) + 1
}
