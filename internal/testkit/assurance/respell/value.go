package respell

import (
	"fmt"
	"regexp"
	"strings"
)

// Header and parameter names, by what their grammars allow.
const (
	numbers       = "Content-Length Expires Max-Forwards RSeq Session-Expires Min-SE"
	bareAddresses = "From To Contact Refer-To Referred-By"
	allAddresses  = bareAddresses + " Route Record-Route P-Preferred-Identity"
	tokens        = "Answer-Mode Priv-Answer-Mode P-Answer-State Content-Disposition Supported Require Proxy-Require P-Early-Media " +
		"Resource-Priority Security-Client Security-Verify P-Access-Network-Info"
	extensible = bareAddresses + " Route Via Accept Accept-Contact Answer-Mode Priv-Answer-Mode Content-Disposition Content-Type " +
		"Event Session-Expires Min-SE Target-Dialog"
	tokenParams = "refresher alg ealg prot mod handling charset algorithm"
)

var (
	via      = regexp.MustCompile(`^(\w+)/([\d.]+)/(\w+) +(\[.*\]|[^:]+)(?::(\d+))?$`)
	sipURI   = regexp.MustCompile(`^(?i)(sips?):(?:([^@]*)@)?([^;?]+)([^?]*)(.*)$`)
	nameAddr = regexp.MustCompile(`^(.*)<([^<>]*)>$`)
)

func (s Speller) value(name, text string) string {
	switch {
	case text == "":
		return ""
	case among(name, "Authorization Proxy-Authorization"):
		return s.credentials(text)
	case among(name, "CSeq RAck"):
		return s.either(zeros, "", "00") + strings.Join(strings.Fields(text), s.space())
	case !among(name, numbers+" "+allAddresses+" "+tokens+" "+extensible):
		return text
	}
	pieces := split(text, ';')
	first, params := pieces[0], pieces[1:]
	switch m := via.FindStringSubmatch(first); {
	case among(name, numbers):
		first = s.either(zeros, "", "0", "000") + first
	case among(name, allAddresses) && first != "*":
		first = s.address(name, first)
	case among(name, tokens):
		first = s.recase(valueCase, first)
	case among(name, "Accept Content-Type"):
		first = strings.Replace(s.recase(valueCase, first), "/", s.around("/"), 1)
	case name == "Via" && m != nil:
		first = m[1] + s.around("/") + m[2] + s.around("/") + s.recase(valueCase, m[3]) + s.space() + s.recase(valueCase, m[4])
		if m[5] != "" {
			first += s.around(":") + s.either(zeros, "", "0") + m[5]
		}
	}
	if among(name, extensible) && first != "*" && s.uses(unknownParam) {
		params = insert(s, params, s.either(quoting, "x-note=1", `x-note="a;tag=b, <c>"`))
	}
	shuffle(s, valueOrder, params)
	for _, p := range params {
		first += s.around(";") + s.parameter(p)
	}
	return first
}

func (s Speller) parameter(text string) string {
	name, value, valued := strings.Cut(text, "=")
	switch {
	case !valued && among(name, "+g.3gpp.mcptt audio") && s.uses(quoting): // RFC 3840 9
		value = `"TRUE"`
	case !valued:
		return s.recase(nameCase, name)
	case among(name, tokenParams) && !strings.HasPrefix(value, `"`):
		value = s.recase(valueCase, value)
	case among(name, "expires"):
		value = s.either(zeros, "", "0") + value
	case among(name, "+g.3gpp.icsi-ref"):
		value = s.either(escapes, value, strings.ReplaceAll(value, "%3A", "%3a"))
	case among(name, "username realm nonce opaque") && len(value) > 2 && value[0] == '"' && value[1] != '\\':
		value = `"` + s.either(escapes, "", `\`) + value[1:]
	}
	if among(name, "boundary charset utran-cell-id-3gpp") && !strings.HasPrefix(value, `"`) {
		value = s.either(quoting, value, `"`+value+`"`)
	}
	return s.recase(nameCase, name) + s.around("=") + value
}

func (s Speller) credentials(text string) string {
	scheme, rest, _ := strings.Cut(text, " ")
	params := split(rest, ',')
	if s.uses(unknownParam) {
		params = insert(s, params, `x-note="a, nonce=b"`)
	}
	shuffle(s, valueOrder, params)
	for i, p := range params {
		params[i] = s.parameter(p)
	}
	return s.recase(valueCase, scheme) + s.space() + strings.Join(params, s.around(","))
}

func (s Speller) address(name, text string) string {
	display, uri := "", text
	m := nameAddr.FindStringSubmatch(text)
	if m != nil {
		display, uri = m[1], m[2]
	}
	if m == nil && !s.uses(addresses) || among(name, bareAddresses) && !strings.ContainsAny(uri, ",;?") && s.uses(addresses) {
		return s.uri(uri, false)
	}
	if name != "Record-Route" { // which a response copies
		display = s.either(addresses, display, "", "Unit 7 ", `"Zoë, \"7\" <sip:a@b>;tag=1"`+s.gap(" "), `""`)
	}
	return display + "<" + s.uri(uri, name != "Record-Route") + ">"
}

// uri returns a URI that is equal by RFC 3261 19.1.4.
func (s Speller) uri(text string, mayGrow bool) string {
	m := sipURI.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	user, params := m[2], strings.Split(m[4], ";")[1:]
	if user != "" {
		user = s.escape(uris, user) + "@"
	}
	if mayGrow && s.uses(uris) {
		params = insert(s, params, "x-note=1")
	}
	shuffle(s, uris, params)
	text = s.recase(uris, m[1]) + ":" + user + s.recase(uris, m[3])
	for _, p := range params {
		if !strings.HasPrefix(p, "method=") { // a method has one spelling (RFC 3261 7.1)
			p = s.recase(uris, p)
		}
		text += ";" + s.escape(uris, p)
	}
	return text + m[5]
}

// escape percent-encodes a letter, where there is no escape yet.
func (s Speller) escape(w Way, text string) string {
	if text == "" || strings.Contains(text, "%") || !s.uses(w) {
		return text
	}
	i := s.random.IntN(len(text))
	if c := text[i] | 0x20; c < 'a' || c > 'z' {
		return text
	}
	return text[:i] + s.recase(w, fmt.Sprintf("%%%02x", text[i])) + text[i+1:]
}
