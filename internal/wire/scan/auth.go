package scan

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// auth reads a challenge or credentials.
func (v *value) auth() bool {
	if !v.token() || !v.skip() {
		return false
	}
	if v.node.Is("Bearer") && !strings.ContainsAny(strings.TrimRight(v.rest(), "="), "=\", \t\n") { // RFC 8898 2.1.3
		text := v.rest()
		v.pos = v.end
		v.child("token", text, field.Text)
		return isText(text)
	}
	return v.authParams()
}

func (v *value) authParams() bool {
	for count, more := 0, true; more; count, more = count+1, v.mark(',') {
		if count == maxParams {
			return v.fail(tooManyParams())
		}
		switch p := v.param(','); {
		case p.name == "":
			v.fault("", "name=value on each side of every comma", v.node.Span)
		case v.node.Has(p.name):
			v.breakParam(&p, "this parameter only once (RFC 3261 7.3.1)")
		case p.malformed != "" || !p.hasValue:
			v.breakParam(&p, "name=token or name=\"text\", and then a comma or the end")
		default:
			v.authParam(&p)
		}
	}
	return true
}

func (v *value) authParam(p *param) {
	kind, wantQuotes := field.Text, p.quoted
	switch p.name {
	case "username", "realm", "nonce", "cnonce", "response", "opaque", "domain", "nextnonce", "rspauth", "auts":
		wantQuotes = true
	case "uri":
		kind, wantQuotes = field.URI, true
	case "algorithm", "stale":
		kind, wantQuotes = field.Token, false
	case "qop":
		kind, wantQuotes = field.Token, strings.HasSuffix(v.name, "-Authenticate")
	case "nc":
		if len(p.value) != 8 || strings.Trim(p.value, "0123456789abcdef") != "" {
			v.breakParam(p, "eight lower-case hex digits")
			return
		}
		wantQuotes = false
	case "integrity-protected":
		kind = field.Token
	}
	v.s.add(v.node, p.name, p.value, kind, p.span)
	if p.quoted != wantQuotes && v.node.Is("Digest") { // the auth-param rule admits either form
		expected := "a value without quotes"
		if wantQuotes {
			expected = "a value in double quotes"
		}
		v.s.report(field.Tolerated, v.name+"/"+p.name, expected, unfold(v.s.at(p.span)), "RFC 3261 25.1", p.span)
	}
}
