package scan

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const multipartReference = "RFC 2046 5.1.1"

// delimiter is a boundary line. The line end before it belongs to it.
type delimiter struct {
	field.Span
	closing bool
}

// multipart adds the parts within content to the body.
func (s *scanner) multipart(body, contentType *field.Node, content field.Span, depth int) {
	if depth > maxNesting {
		body.Broken = true
		s.overLimit("body", maxNesting, "levels of multipart", content)
		return
	}
	param := contentType.First("boundary")
	if param == nil || param.Value == "" {
		body.Broken = true
		if param == nil && !contentType.Broken {
			s.addBroken(contentType, "boundary", contentType.Span)
			path := "Content-Type/boundary"
			if depth > 1 {
				path = "body/" + path
			}
			s.fault(path, "a boundary for a multipart body", "no such parameter", multipartReference, contentType.Span)
		}
		return
	}
	dashes := "--" + param.Value
	d, found := s.delimiter(dashes, content)
	if !found || d.closing {
		body.Broken = true
		if !param.Broken && !s.truncated {
			s.fault("body", "a part that starts with the line "+dashes, "no such line", multipartReference, content)
		}
		return
	}
	for !d.closing {
		if s.parts++; s.parts > maxParts {
			if s.parts == maxParts+1 {
				s.overLimit("body", maxParts, "body parts", span(d.End, content.End))
			}
			body.Broken = true
			return
		}
		rest := span(d.End, content.End)
		if d, found = s.delimiter(dashes, rest); found {
			s.part(body, span(rest.Start, d.Start), depth)
			continue
		}
		s.unclosed(body, dashes, rest, depth)
		return
	}
}

// unclosed reads what follows the last delimiter when none closes the body.
func (s *scanner) unclosed(body *field.Node, dashes string, rest field.Span, depth int) {
	if s.truncated {
		body.Broken = true
		return
	}
	got := "the end of the body"
	// A last line that starts with dashes is the delimiter gone wrong, not content.
	text := strings.TrimRight(s.at(rest), " \t\r\n")
	if last := strings.LastIndexByte(text, '\n') + 1; strings.Contains(text[last:], dashes) || strings.HasPrefix(text[last:], "--") {
		got = text[last:]
		rest.End = rest.Start + last + max(0, strings.Index(got, dashes))
	}
	s.fault("body", "the closing delimiter "+dashes+"-- on a line of its own", got, multipartReference, span(rest.End, rest.End))
	if strings.TrimSpace(s.at(rest)) != "" {
		s.part(body, rest, depth)
	}
}

// delimiter finds the first boundary line within where, which starts a line.
func (s *scanner) delimiter(dashes string, where field.Span) (delimiter, bool) {
	text := s.text[:where.End]
	for pos := where.Start; pos < len(text); {
		end, next := line(text, pos)
		rest, found := strings.CutPrefix(text[pos:end], dashes)
		if found {
			rest, closing := strings.CutPrefix(rest, "--")
			if strings.Trim(rest, " \t\r") == "" { // transport padding
				start := pos
				if start > where.Start {
					if start--; start > where.Start && text[start-1] == '\r' {
						start--
					} else {
						s.bareLF("body", multipartReference, start)
					}
				}
				if next == end+1 && !closing {
					s.bareLF("body", multipartReference, end)
				}
				return delimiter{span(start, next), closing}, true
			}
		}
		pos = next
	}
	return delimiter{}, false
}

// part reads one body part: its headers, an empty line and its content.
func (s *scanner) part(body *field.Node, where field.Span, depth int) {
	part := s.node("", "", field.Token, where)
	first := len(s.m.Faults)
	content, closed := s.headers(part, where, true)
	last := len(s.m.Faults)
	part.Span.Start = content
	path := s.entity(body, part, depth)
	for i := first; i < last; i++ { // only now is the part's name known
		if f := &s.m.Faults[i]; f.Path == wholeMessage {
			f.Path = path
		} else {
			f.Path = path + "/" + f.Path
		}
	}
	if !closed && content < where.End {
		end, _ := line(s.text[:where.End], content)
		s.fault(path, "a part header, or an empty line before the content", s.text[content:end], multipartReference, span(content, end))
		body.Broken = body.Broken || !part.Has("Content-Type")
	}
}
