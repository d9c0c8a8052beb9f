package scan

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Codings are the content codings that are decoded, as Accept-Encoding lists them.
const Codings = "gzip, deflate, identity"

// Decodes reports whether content in that coding is read.
func Decodes(coding string) bool {
	return slices.Contains([]string{"gzip", "x-gzip", "deflate", "identity"}, strings.ToLower(coding))
}

var errInflated = errors.New("it inflates beyond the limit")

// codingsOf returns those that were applied to a part, in order (RFC 3261 20.12).
func codingsOf(part *field.Node) (codings []*field.Node) {
	for _, n := range part.Children {
		if n.Name == "Content-Encoding" && !n.Broken && !n.Is("identity") {
			codings = append(codings, n)
		}
	}
	return codings
}

// decode undoes the codings of a part. If it cannot, a fault says why.
func (s *scanner) decode(part *field.Node, codings []*field.Node, path string) (plain []byte, ok bool) {
	plain = s.m.Raw[part.Span.Start:part.Span.End]
	for _, coding := range slices.Backward(codings) {
		if !Decodes(coding.Value) {
			s.unread(path, coding)
			return nil, false
		}
		var err error
		if plain, err = s.inflate(plain, coding, path); err == nil {
			continue
		}
		switch coding.Broken = true; {
		case errors.Is(err, errInflated):
			s.overLimit(path, MaxMessage, "bytes of decoded content", part.Span)
		case s.restored:
			s.report(field.Tolerated, path, "the bytes as they were sent: this was not checked", "compressed content whose line ends were changed", limitsReference, part.Span)
		case !s.truncated:
			s.fault(path, "content in the coding "+coding.Value+", as Content-Encoding says", err.Error(), "RFC 3261 20.12", part.Span)
		}
		return nil, false
	}
	return plain, true
}

// inflate undoes one coding. All that a message inflates to counts towards one limit.
func (s *scanner) inflate(data []byte, coding *field.Node, path string) ([]byte, error) {
	var reader io.Reader
	var err error
	bare := false
	if !coding.Is("deflate") {
		var member *gzip.Reader
		if member, err = gzip.NewReader(bytes.NewReader(data)); err != nil {
			return nil, err
		}
		member.Multistream(!s.Pasted) // an editor may have added a line end
		reader = member
	} else if reader, err = zlib.NewReader(bytes.NewReader(data)); err != nil {
		reader, bare = flate.NewReader(bytes.NewReader(data)), true
	}
	plain, err := io.ReadAll(io.LimitReader(reader, int64(MaxMessage-s.inflated)+1))
	if s.inflated += len(plain); s.inflated > MaxMessage {
		return nil, errInflated
	}
	if bare && err == nil {
		s.report(field.Tolerated, path, "deflate within the zlib format", "bare deflate", "RFC 9110 8.4.1.2", coding.Span)
	}
	return plain, err
}

// encodedContent is content for a part that has codings. Its fields and faults
// get the span of the encoded bytes, which is all that the message has of them.
func (s *scanner) encodedContent(body, part *field.Node, codings []*field.Node, kind partKind, depth int) {
	where, headers := part.Span, len(part.Children)
	plain, ok := s.decode(part, codings, kind.path)
	s.m.Encoded = append(s.m.Encoded, field.Encoded{Span: where, Plain: plain, Unread: !ok})
	if !ok {
		part.Broken = true
		s.content(body, part, kind, depth)
		return
	}
	inner := newScanner(plain, s.Options)
	inner.parts, inner.inflated, part.Span = s.parts, s.inflated, inner.m.Span
	before := len(body.Children)
	inner.content(body, part, kind, depth)
	s.parts, s.inflated = inner.parts, inner.inflated

	fields := map[*field.Node][]byte{}
	var move func(n *field.Node, children []*field.Node)
	move = func(n *field.Node, children []*field.Node) {
		if _, moved := fields[n]; !moved { // the media share the session's c=
			fields[n], n.Span = inner.m.Bytes(n), where
			for _, child := range children {
				move(child, child.Children)
			}
		}
	}
	move(part, part.Children[headers:])
	for _, n := range body.Children[before:] {
		move(n, n.Children)
	}
	s.m.Encoded[len(s.m.Encoded)-1].Fields = fields
	for _, nested := range inner.m.Encoded {
		s.m.Encoded = append(s.m.Encoded, field.Encoded{Span: where, Plain: nested.Plain, Unread: nested.Unread})
	}
	for _, f := range inner.m.Faults {
		s.report(f.Gravity, f.Path, f.Expected, f.Got, f.Reference, where)
	}
}
