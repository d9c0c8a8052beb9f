package scan

import (
	"math"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

func uriExpected(text string, err error) string {
	if strings.ContainsAny(text, " \t\n") {
		return "a URI without white space in or around it"
	}
	return "a valid URI, but " + err.Error()
}

// uriParts adds the parts of u below n, the field that holds it.
func (s *scanner) uriParts(n *field.Node, u *sipuri.URI) {
	s.add(n, "scheme", u.Scheme, field.Token, n.Span)
	if u.User != "" {
		s.add(n, "user", u.User, field.Text, n.Span)
	}
	if u.Host != "" {
		s.add(n, "host", canonicalHost(u.Host), field.Token, n.Span)
	}
	if u.Port != 0 {
		s.add(n, "port", strconv.Itoa(u.Port), field.Number, n.Span)
	}
	for _, p := range u.Params {
		name := strings.ToLower(p.Name)
		if name == "scheme" || name == "user" || name == "host" || name == "port" {
			name = ";" + name
		}
		s.add(n, name, p.Value, field.Token, n.Span)
	}
	for _, h := range u.Headers {
		s.add(n, "?"+h.Name, h.Value, field.Text, n.Span)
	}
}

// uri makes the text up to end the value.
func (v *value) uri(end int) bool {
	where := span(v.pos, end)
	text := v.s.at(where)
	u, err := sipuri.Parse(text)
	if err != nil {
		return v.fail(uriExpected(text, err))
	}
	v.pos, v.node.Value, v.node.Kind = end, text, field.URI
	v.s.uriParts(v.s.add(v.node, "uri", text, field.URI, where), &u)
	return true
}

// bracketed reads <URI>.
func (v *value) bracketed() bool {
	length := strings.IndexByte(v.rest(), '>')
	if !v.peek('<') || length < 0 {
		return v.fail("a URI between < and >")
	}
	v.pos++
	ok := v.uri(v.pos + length - 1)
	v.pos++
	return ok
}

// nameAddr reads [display-name] <URI>.
func (v *value) nameAddr() bool {
	start := v.pos
	if v.peek('"') {
		name, ok := v.quoted()
		if !ok {
			return v.fail("a display name that is " + expectQuoted)
		}
		v.s.add(v.node, "display-name", name, field.Text, v.since(start))
		v.skip()
	} else if name := v.take(token | space); name != "" {
		v.s.add(v.node, "display-name", strings.Join(strings.Fields(name), " "), field.Text, v.s.trim(v.since(start)))
	}
	if !v.peek('<') && strings.Contains(v.rest(), "<") {
		return v.fail("a display name of tokens, or one in double quotes")
	}
	return v.bracketed()
}

// identity reads name-addr or addr-spec.
func (v *value) identity() bool {
	text, _, _ := strings.Cut(v.rest(), ";")
	if v.peek('"') || strings.Contains(text, "<") {
		return v.nameAddr()
	}
	if strings.ContainsAny(text, "?,") {
		return v.fail("angle brackets around a URI that holds ? or a comma")
	}
	return v.uri(v.s.trim(span(v.pos, v.pos+len(text))).End)
}

// soleIdentity is for the headers of RFC 3325, which have no parameters: those
// after a bare URI are the URI's, in a form that RFC 8217 later forbade.
func (v *value) soleIdentity() bool {
	text := v.rest()
	if strings.ContainsAny(text, `<"`) || !strings.Contains(text, ";") {
		return v.identity()
	}
	if !v.uri(v.end) {
		return false
	}
	v.s.report(field.Tolerated, v.name, "angle brackets around a URI with parameters", text, "RFC 8217 3", v.node.Span)
	return true
}

func (v *value) address() bool { return v.identity() && v.params() }

func (v *value) route() bool { return v.nameAddr() && v.params() }

func (v *value) info() bool { return v.bracketed() && v.params() }

func (v *value) contact() bool {
	if v.rest() == "*" {
		v.node.Value = v.take(token)
		return true
	}
	return v.address()
}

func (v *value) via() bool {
	start := v.pos
	name := v.take(token)
	if !v.mark('/') {
		return false
	}
	version := v.take(token)
	if !v.mark('/') {
		return false
	}
	transport := v.child("transport", strings.ToUpper(v.take(token)), field.Token).Value
	protocol := v.s.at(v.since(start))
	if transport == "" || !v.skip() {
		return false
	}
	if !strings.EqualFold(name, "SIP") || version != "2.0" {
		return v.fail("the protocol SIP/2.0")
	}
	if strings.TrimPrefix(protocol, "SIP/2.0/") != transport {
		protocol = "SIP/2.0/" + transport
	}
	v.node.Value = protocol
	return v.sentBy() && v.params()
}

func (v *value) sentBy() bool {
	start := v.pos
	if v.peek('[') {
		v.pos += strings.IndexByte(v.rest(), ']') + 1
	} else {
		v.take(token)
	}
	written := v.s.at(v.since(start))
	host, err := sipuri.Host(written)
	if err != nil {
		return v.fail("a valid sent-by, but " + err.Error())
	}
	n := v.child("sent-by", written, field.Token)
	host = v.s.add(n, "host", canonicalHost(host), field.Token, n.Span).Value
	if written[0] == '[' {
		n.Value = "[" + host + "]"
	}
	if v.mark(':') {
		portStart := v.pos
		port, ok := decimal(v.take(digit), math.MaxUint16)
		if !ok {
			return v.fail("a port up to 65535")
		}
		v.s.add(n, "port", port, field.Number, v.since(portStart))
		n.Value, n.Span = n.Value+":"+port, v.since(start)
	}
	return true
}

// Port returns the port below a sent-by or URI field, or SIP's default.
func Port(n *field.Node) uint16 {
	if port, err := strconv.ParseUint(n.Text("port"), 10, 16); err == nil && port != 0 {
		return uint16(port)
	}
	return 5060
}
