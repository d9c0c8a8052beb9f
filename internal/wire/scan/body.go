package scan

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/xmlscan"
)

// Body scans content that came without a SIP message. The root has only the
// field body, which is absent when raw is empty.
func Body(raw []byte, contentType string, o Options) *field.Message {
	// The media type lies outside raw, so its fields and faults have no bytes.
	label := newScanner([]byte(contentType), o)
	if contentType != "" {
		h, _ := lookup("Content-Type", true)
		v := value{s: label, header: h, name: h.name, mime: true}
		v.values(label.m.Node, label.trim(label.m.Span))
	}
	setSpans(label.m.Node, field.Span{})
	s := newScanner(raw, o)
	for _, f := range label.m.Faults {
		s.report(f.Gravity, f.Path, f.Expected, f.Got, f.Reference, field.Span{})
	}
	switch {
	case len(raw) > MaxMessage:
		s.overLimit("body", MaxMessage, "bytes in a body", span(MaxMessage, len(raw)))
		s.addBroken(s.m.Node, "body", field.Span{})
	case len(raw) > 0:
		s.body(label.m.Node, s.m.Span)
	}
	return s.m
}

func setSpans(n *field.Node, where field.Span) {
	n.Span = where
	for _, child := range n.Children {
		setSpans(child, where)
	}
}

// body adds the field body, as the headers describe it.
func (s *scanner) body(headers *field.Node, content field.Span) {
	if !headers.Has("Content-Type") {
		here := span(content.Start, content.Start)
		s.addBroken(headers, "Content-Type", here)
		s.fault("Content-Type", "this header in a message with a body", "no such header", "RFC 3261 7.4.1", here)
	}
	body := s.add(s.m.Node, "body", "", field.Text, content)
	part := s.node("", "", field.Token, content)
	for _, n := range headers.Children {
		if strings.HasPrefix(n.Name, "Content-") && n.Name != "Content-Length" {
			s.link(part, n)
		}
	}
	s.entity(body, part, 0)
}

// entity adds part, which so far has its headers and its span, to the body; or,
// if it is multipart, the parts within it. It returns the path for its faults.
func (s *scanner) entity(body, part *field.Node, depth int) string {
	contentType := part.First("Content-Type")
	part.Value = "text/plain" // RFC 2046 5.1
	if contentType != nil {
		// A fault after the media type need not hide the content.
		text, _, _ := strings.Cut(contentType.Value, ";")
		part.Value = strings.ToLower(strings.TrimSpace(text))
	}
	kind, published := partKindOf(part.Value)
	nested := strings.HasPrefix(part.Value, "multipart/")
	if nested {
		kind = partKind{path: "body", content: multipartContent}
	}
	part.Name = strings.TrimPrefix(kind.path, "body/")
	if !published && !nested {
		s.misnamed(part, contentType, kind)
	}
	if kind.content != unread && s.transferEncoded(part, kind.path) {
		part.Broken = true
	}
	if codings := codingsOf(part); codings != nil && !part.Broken {
		s.encodedContent(body, part, codings, kind, depth)
	} else {
		s.content(body, part, kind, depth)
	}
	return kind.path
}

// content reads a part of that kind, and adds what it holds to the body.
func (s *scanner) content(body, part *field.Node, kind partKind, depth int) {
	contentType, nested := part.First("Content-Type"), kind.content == multipartContent
	switch {
	case nested && part.Broken:
		body.Broken = true
		return
	case nested:
		s.multipart(body, contentType, part.Span, depth+1)
		return
	case part.Broken:
	case kind.content == sdpContent:
		s.sdp(part, depth > 0)
	case kind.content == xmlContent:
		xmlscan.Scan(s.m, part, kind.path, s.Release, s.Keys...)
	case part.Name == "other" && contentType != nil && contentType.Broken:
		body.Broken = true // it may be any part that a template asks for
	}
	s.link(body, part)
}

func (s *scanner) misnamed(part, contentType *field.Node, kind partKind) {
	got := part.Value + ", which is misspelt"
	if isDraftType(part.Value) {
		got = part.Value + ", which is the draft form"
	}
	if !contentType.Broken {
		s.fault(kind.path, "the media type "+kind.mediaType, got, kind.reference, contentType.Span)
	}
	part.Value, contentType.Broken = kind.mediaType, true
}

// transferEncoded reports, as a warning, content that is in a form such as base64.
func (s *scanner) transferEncoded(part *field.Node, path string) bool {
	for _, n := range part.Children {
		if n.Name == "Content-Transfer-Encoding" && !n.Broken && !n.Is("binary") && !n.Is("8bit") && !n.Is("7bit") {
			s.unread(path, n)
			return true
		}
	}
	return false
}

func (s *scanner) unread(path string, encoding *field.Node) {
	s.report(field.Tolerated, path, "content that is not encoded: this was not checked", encoding.Name+": "+encoding.Value, limitsReference, encoding.Span)
}
