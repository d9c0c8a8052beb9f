// Package httpscan turns the bytes of an HTTP/1.1 request into the field tree
// of docs/fields.md. What breaks a grammar becomes a fault, and reading goes on.
package httpscan

import (
	"fmt"
	"net/textproto"
	"net/url"
	"regexp"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/xmlscan"
)

// FormType is the media type of a form.
const FormType = "application/x-www-form-urlencoded"

// GMOPType is the media type of a group management operation (TS 24.481 7.3).
const GMOPType = "application/vnd.3gpp.GMOP+xml"

// maxFields bounds the headers of a request, and the parameters of a query or form.
const maxFields = 256

// requestLineFields come before the headers: the method, the target and the version.
const requestLineFields = 3

var (
	requestLine = regexp.MustCompile("^([-!#$%&'*+.^_`|~0-9A-Za-z]+) ([^ ]+) (HTTP/1\\.[01])$")
	headerLine  = regexp.MustCompile("^([-!#$%&'*+.^_`|~0-9A-Za-z]+):[ \t]*(.*?)[ \t]*$")
)

type scanner struct {
	*field.Message
	text string
}

// Request scans a request whose body has no transfer coding left on it. The
// root is Broken when the bytes are not HTTP. It keeps raw. No fault quotes a
// value, since any may be a secret.
func Request(raw []byte) *field.Message {
	s := scanner{&field.Message{Raw: raw, Node: &field.Node{Span: span(0, len(raw))}}, string(raw)}
	line, pos := s.line(0)
	at := requestLine.FindStringSubmatchIndex(line)
	if at == nil {
		s.Broken = true
		s.fault("message", "an HTTP/1.1 request line", "something else", "RFC 9112 3", span(0, len(line)))
		return s.Message
	}
	s.add(s.Node, "Method", at[2], at[3])
	s.target(at[4], at[5])
	s.add(s.Node, "HTTP-Version", at[6], at[7])
	for pos < len(raw) {
		start := pos
		if line, pos = s.line(start); line == "" {
			break
		}
		s.header(line, start)
	}
	if hosts := len(s.All("Host")); hosts > 1 || hosts == 0 && s.Text("HTTP-Version") == "HTTP/1.1" {
		s.fault("Host", "this header, once", fmt.Sprint(hosts, " of them"), "RFC 9112 3.2", field.Span{})
	}
	if pos < len(raw) {
		s.body(pos)
	}
	return s.Message
}

func span(start, end int) field.Span { return field.Span{Start: start, End: end} }

func (s scanner) line(pos int) (line string, next int) {
	line, _, _ = strings.Cut(s.text[pos:], "\n")
	return strings.TrimSuffix(line, "\r"), min(pos+len(line)+1, len(s.text))
}

func (s scanner) add(parent *field.Node, name string, start, end int) *field.Node {
	return parent.Add(name, s.text[start:end], field.Text, span(start, end))
}

func (s scanner) fault(path, expected, got, reference string, where field.Span) {
	if len(s.Faults) < 100 {
		s.Faults = append(s.Faults, field.Fault{Path: path, Expected: expected, Got: got, Reference: reference, Span: where})
	}
}

// overLimit says once that the rest of a list is not read.
func (s scanner) overLimit(path, what string) {
	expected := fmt.Sprintf("at most %d %s, which is the simulator's limit", maxFields, what)
	if n := len(s.Faults); n == 0 || s.Faults[n-1].Expected != expected {
		s.fault(path, expected, "more", "docs/limits.md", field.Span{})
	}
}

// target reads the request target. Its value leaves the query out.
func (s scanner) target(start, end int) {
	before, _, hasQuery := strings.Cut(s.text[start:end], "?")
	n := s.add(s.Node, "Request-URI", start, start+len(before))
	if s.Text("Method") == "CONNECT" {
		before = "https://" + before
	}
	if u, err := url.ParseRequestURI(before); err != nil {
		n.Broken = true
		s.fault(n.Name, "a path or an absolute URL", "neither", "RFC 9112 3.2", n.Span)
	} else {
		if u.Host != "" {
			n.Add("host", u.Hostname(), field.Token, n.Span)
		}
		n.Add("path", u.Path, field.Text, n.Span)
	}
	if hasQuery {
		s.parameters(n.Add("query", "", field.Text, span(n.Span.End+1, end)), "Request-URI/query")
	}
}

func (s scanner) header(line string, start int) {
	at := headerLine.FindStringSubmatchIndex(line)
	switch {
	case at == nil:
		s.fault("message", "a header's name and a colon, on a line that is not folded", "another line", "RFC 9112 5", span(start, start+len(line)))
		return
	case len(s.Children) >= maxFields+requestLineFields:
		s.overLimit("message", "headers")
		return
	}
	name := textproto.CanonicalMIMEHeaderKey(line[:at[3]])
	if name == "Body" || name == "Method" || name == "Request-Uri" || name == "Http-Version" {
		name += ":"
	}
	n := s.add(s.Node, name, start+at[4], start+at[5])
	switch name {
	case "Authorization", "Proxy-Authorization":
		scheme, credentials, found := strings.Cut(n.Value, " ")
		if !found {
			scheme, credentials = "", scheme // a bare token is still a secret
		}
		n.Value, n.Kind = scheme, field.Token
		s.add(n, "token", n.Span.End-len(strings.TrimLeft(credentials, " ")), n.Span.End)
	case "Content-Type":
		mediaType, _, _ := strings.Cut(n.Value, ";")
		n.Value, n.Kind = strings.TrimSpace(mediaType), field.Token
	case "Content-Length":
		n.Kind = field.Number
	}
}

// body reads a form even under the wrong media type, so that one fault gives
// one finding, and a password is found and masked.
func (s scanner) body(start int) {
	where := span(start, len(s.text))
	body := s.Add("body", "", field.Text, where)
	content := s.text[start:]
	name, _, hasValue := strings.Cut(content, "=")
	switch {
	case s.Holds("Content-Type", FormType) || hasValue && !strings.ContainsAny(name, "<{ \r\n"):
		s.parameters(body.Add("form", FormType, field.Token, where), "body/form")
	case s.Holds("Content-Type", GMOPType):
		xmlscan.Scan(s.Message, body.Add("gmop", GMOPType, field.Token, where), "body/gmop", 0)
	default:
		body.Add("other", s.Text("Content-Type"), field.Token, where)
	}
}

// parameters reads name=value pairs. Each has its value's bytes.
func (s scanner) parameters(parent *field.Node, path string) {
	pos := parent.Span.Start
	for pair := range strings.SplitSeq(s.text[pos:parent.Span.End], "&") {
		end := pos + len(pair)
		pos = end + 1
		name, written, _ := strings.Cut(pair, "=")
		if pair == "" {
			continue
		}
		if len(parent.Children) == maxFields {
			s.overLimit(path, "parameters")
			return
		}
		if decoded, err := url.QueryUnescape(name); err == nil {
			name = decoded
		}
		value, err := url.QueryUnescape(written)
		n := parent.Add(name, value, field.Text, span(end-len(written), end))
		n.Exact = true
		if err != nil {
			n.Broken = true
			s.fault(path+"/"+name, "two hex digits after each %", "a % without them", "RFC 3986 2.1", n.Span)
		}
		if name == "scope" || name == "acr_values" {
			for word := range strings.FieldsSeq(value) {
				n.Add("word", word, field.Text, n.Span)
			}
		}
	}
}
