package scan

import (
	"net/url"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

const referredPath = "referred"

// referred adds the request that a REFER asks for (RFC 3515, RFC 5368): its
// target, with the headers that are embedded in that URI below it. Embedded
// bodies join the message's own. All have the span of the URI.
func (s *scanner) referred() {
	holder := s.referredURI()
	if holder == nil {
		return
	}
	n := s.add(s.m.Node, referredPath, "", field.URI, holder.Span)
	u, err := sipuri.Parse(holder.Value)
	if n.Broken = holder.Broken || err != nil; n.Broken {
		if holder.Value == "" && holder.Holds("@type", "Encrypted") { // there is no key for it
			s.add(n, "@type", "Encrypted", field.Text, holder.Span)
		} else if !holder.Broken {
			s.fault(referredPath, uriExpected(holder.Value, err), holder.Value, "RFC 3261 19.1.1", holder.Span)
		}
		return
	}
	n.Value = bareTarget(holder.Value, u)
	method, _ := u.Param("method")
	var head strings.Builder
	var body string
	for _, h := range u.Headers {
		switch {
		case strings.EqualFold(h.Name, "body"):
			body = h.Value
		case strings.EqualFold(h.Name, "method"):
			method = h.Value
		case strings.ContainsAny(h.Name+h.Value, "\r\n"):
			s.fault(referredPath, "an embedded header on one line", h.Name+"="+h.Value, "RFC 3261 19.1.1", n.Span)
		default:
			head.WriteString(h.Name + ": " + h.Value + "\r\n")
		}
	}
	if method != "" {
		s.add(n, "method", method, field.Text, n.Span)
	}
	s.embedded(n, head.String(), body)
}

// referredURI returns the Refer-To, or the first entry of the list that it points to.
func (s *scanner) referredURI() *field.Node {
	to := s.m.First("Refer-To")
	if to == nil || !to.Holds("uri/scheme", "cid") {
		return to
	}
	id, _ := url.PathUnescape(to.Value[len("cid:"):]) // it has been read as a URI
	lists := s.m.All("body/resource-lists")
	if len(lists) == 0 {
		return nil
	}
	i := slices.IndexFunc(lists, func(list *field.Node) bool { return strings.Trim(list.Text("Content-ID"), "<>") == id })
	if i < 0 {
		s.fault("body/resource-lists/Content-ID", "<"+id+">, which Refer-To points to", lists[0].Text("Content-ID"), "RFC 5368 4; RFC 2392 2", to.Span)
	}
	list := lists[max(i, 0)]
	if list.Broken {
		return list
	}
	return list.First("list/entry/@uri")
}

// bareTarget returns a URI without its headers and its method.
func bareTarget(text string, u sipuri.URI) string {
	if u.Host == "" {
		return text
	}
	host := strings.IndexByte(text, '@') + 1
	rest, _, _ := strings.Cut(text[host:], "?")
	parts := slices.DeleteFunc(strings.Split(rest, ";"), func(p string) bool {
		p, _ = url.PathUnescape(p) // it has been read as a URI
		return strings.HasPrefix(strings.ToLower(p), "method=")
	})
	return text[:host] + strings.Join(parts, ";")
}

func (s *scanner) embedded(referred *field.Node, head, body string) {
	if headers := s.within(head + "\r\n"); body != "" && !headers.Has("Content-Type") {
		s.report(field.Unconfirmed, referredPath+"/Content-Type", "this header beside an embedded body", "no such header", "RFC 3261 7.4.1, 19.1.5", referred.Span)
		head += impliedType(body)
	} else {
		head += "\r\n"
	}
	inner := newScanner([]byte(head+body), s.Options)
	content, _ := inner.headers(inner.m.Node, inner.m.Span, false)
	if content < len(inner.text) {
		inner.body(inner.m.Node, span(content, len(inner.text)))
	}
	for _, f := range inner.m.Faults {
		switch {
		case f.Path == wholeMessage:
			f.Path = referredPath
		case !strings.HasPrefix(f.Path, "body"):
			f.Path = referredPath + "/" + f.Path
		}
		s.report(f.Gravity, f.Path, f.Expected, f.Got, f.Reference, referred.Span)
	}
	setSpans(inner.m.Node, referred.Span)
	for _, n := range inner.m.Children {
		switch own := s.m.First("body"); {
		case n.Name != "body":
			s.link(referred, n)
		case own == nil:
			s.link(s.m.Node, n)
		default:
			own.Children, own.Broken = append(own.Children, n.Children...), own.Broken || n.Broken
		}
	}
}

// within reads headers that are not the message's own, and drops their faults.
func (s *scanner) within(head string) *field.Node {
	inner := newScanner([]byte(head), s.Options)
	inner.headers(inner.m.Node, inner.m.Span, false)
	return inner.m.Node
}

// impliedType ends the headers of a body that came without a media type.
func impliedType(body string) string {
	first, _, _ := strings.Cut(strings.TrimSpace(body), "\n")
	switch first = strings.TrimSpace(first); {
	case strings.HasPrefix(strings.ToLower(first), "content-"):
		return "" // the body starts with its own headers
	case strings.HasPrefix(first, "--"):
		return `Content-Type: multipart/mixed;boundary="` + first[2:] + "\"\r\n\r\n"
	case strings.HasPrefix(first, "v="):
		return "Content-Type: application/sdp\r\n\r\n"
	}
	return "Content-Type: application/vnd.3gpp.mcptt-info+xml\r\n\r\n"
}
