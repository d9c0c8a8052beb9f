package mutate

import (
	"html"
	"net/url"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const referred = "referred"

// embedded edits the request that a REFER holds in the URI of its list's entry. It
// reports whether the path leads there.
func (e *editor) embedded(path field.Path, values []string) bool {
	entry := e.First("body/resource-lists/list/entry/@uri")
	if entry == nil || !e.Has(referred) {
		return false
	}
	switch name := path.String(); {
	case path[0].Name == referred && len(path) > 1:
		path = path[1:]
	case name == "Refer-To/uri/scheme":
		e.offer("change", e.referTo(entry.Value))
		return false
	case path[0].Name != "body" || strings.HasPrefix(name, "body/resource-lists"):
		return false
	}
	target, query, _ := strings.Cut(entry.Value, "?")
	head, body := "INVITE "+target+" SIP/2.0"+crlf, ""
	for pair := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(pair, "=")
		if value, _ = url.PathUnescape(value); name == "body" { // the scanner has read it
			body = value
		} else {
			head += name + ": " + value + crlf
		}
	}
	if path[0].Name == "method" { // which the start line would stand for
		e.splice("add", entry.Span.Start, entry.Span.End, `uri="`+target+";method=OPTIONS?"+html.EscapeString(query)+`"`)
		return true
	}
	request := e.With(head + crlf + body)
	for how, m := range e.stock.Mutants(request, path, values) {
		if len(m.Faults) > len(request.Faults) {
			continue
		}
		uri := target + "?" + asURIHeaders(string(m.Raw))
		if path.String() == "body" { // a list would be a body
			e.offer(how, e.referTo(uri))
		}
		if e.splice(how, entry.Span.Start, entry.Span.End, `uri="`+html.EscapeString(uri)+`"`); e.stopped {
			break
		}
	}
	return true
}

// referTo names the target in Refer-To itself, with no list.
func (e *editor) referTo(uri string) string {
	return strings.Replace(e.withParts(nil), e.Text("Refer-To"), uri, 1)
}

func asURIHeaders(request string) string {
	head, body, _ := strings.Cut(request, emptyLine)
	var pairs []string
	for _, line := range append(strings.Split(head, crlf)[1:], "body: "+body) {
		if name, value, _ := strings.Cut(line, ": "); value != "" {
			pairs = append(pairs, name+"="+strings.ReplaceAll(url.QueryEscape(value), "+", "%20"))
		}
	}
	return strings.Join(pairs, "&")
}
