package scan

import (
	"math"
	"net/netip"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// param is one name[=value] as it was written.
type param struct {
	name, value      string
	hasValue, quoted bool
	malformed        string // what was expected, when the value is not a gen-value
	span             field.Span
}

// paramRule is the grammar of a parameter that a header defines.
type paramRule struct {
	name     string
	kind     field.Kind
	quotable bool
	expected string
	// read returns the value in its usual spelling, and whether it is allowed.
	read func(string) (string, bool)
}

func numberParam(name string, limit uint64) paramRule {
	return paramRule{name: name, kind: field.Number, expected: "a number up to " + strconv.FormatUint(limit, 10),
		read: func(text string) (string, bool) { return decimal(text, limit) }}
}

func secondsParam(name string) paramRule { return numberParam(name, math.MaxUint32) }

func tokenParam(name string, kind field.Kind) paramRule {
	return paramRule{name: name, kind: kind, expected: "a token, without quotes",
		read: func(text string) (string, bool) { return text, token.spans(text) }}
}

func flagParam(name string) paramRule {
	return paramRule{name: name, kind: field.Token, expected: "no value",
		read: func(text string) (string, bool) { return text, text == "" }}
}

// quotableParam is one whose quotes do not change how it is compared.
func quotableParam(name string) paramRule {
	return paramRule{name: name, kind: field.Token, quotable: true, expected: "a value that is not empty",
		read: func(text string) (string, bool) { return text, text != "" }}
}

func readQ(text string) (string, bool) {
	if !isReal(text) || len(text) > 5 || len(text) > 1 && text[1] != '.' {
		return text, false
	}
	if len(text) > 1 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text, text[0] == '0' || text == "1"
}

func readHost(text string) (string, bool) {
	host, err := sipuri.Host(text)
	return canonicalHost(host), err == nil
}

// readReceived allows IPv6 with and without brackets (RFC 5118 4.5).
func readReceived(text string) (string, bool) {
	if strings.HasPrefix(text, "[") {
		return readHost(text)
	}
	addr, err := netip.ParseAddr(text)
	return canonicalHost(text), err == nil && addr.Zone() == ""
}

func readRport(text string) (string, bool) {
	if text == "" {
		return "", true
	}
	return decimal(text, math.MaxUint16)
}

func readRefresher(text string) (string, bool) {
	return text, strings.EqualFold(text, "uac") || strings.EqualFold(text, "uas")
}

func readBoundary(text string) (string, bool) {
	return text, boundary.spans(text) && len(text) <= 70 && !strings.HasSuffix(text, " ")
}

// param reads up to the next separator, whatever it finds. The name is empty
// when there is none.
func (v *value) param(separator byte) param {
	start := v.pos
	p := param{name: strings.ToLower(v.take(v.tokenClass()))}
	if p.hasValue = v.mark('='); p.hasValue {
		if v.peek('"') {
			if p.value, p.quoted = v.quoted(); !p.quoted {
				p.malformed = expectQuoted
			}
		} else {
			p.value = v.take(v.tokenClass())
		}
	}
	p.span = v.since(start)
	if v.skip(); v.pos < v.end && !v.peek(separator) {
		valueStart := p.span.End - len(p.value)
		v.pos += indexOutside(v.rest(), separator)
		p.span = v.s.trim(v.since(start))
		if !p.hasValue || p.quoted {
			p.malformed = "name or name=value, and then " + string(separator) + " or the end"
			return p
		}
		p.value = v.s.text[valueStart:max(valueStart, p.span.End)]
		if _, isHost := readHost(p.value); !isHost && p.malformed == "" {
			p.malformed = expectGenValue
		}
	} else if p.hasValue && !p.quoted && p.value == "" {
		p.malformed = "a value after ="
	}
	return p
}

const expectGenValue = "a token, a host or a quoted string"

// params reads *( SEMI generic-param ). A bad one spoils only itself.
func (v *value) params() bool {
	for count := 0; v.mark(';'); count++ {
		if count == maxParams {
			return v.fail(tooManyParams())
		}
		switch p := v.param(';'); {
		case p.name == "":
			v.fault("", "a parameter after each semicolon", v.node.Span)
		case v.repeated(&p):
		case v.header.form&features != 0 && isFeatureTag(p.name):
			v.featureTag(&p)
		default:
			v.addParam(&p)
		}
	}
	return true
}

func tooManyParams() string {
	return "at most " + strconv.Itoa(maxParams) + " parameters, the simulator's limit"
}

func (v *value) repeated(p *param) bool {
	for _, n := range v.node.Children {
		if n.Name == p.name && !isStructural(p.name) {
			v.breakParam(p, "this parameter only once (RFC 3261 7.3.1)")
			return true
		}
	}
	return false
}

// isStructural reports whether a header's own children may have the name.
func isStructural(name string) bool {
	return name == "uri" || name == "display-name" || name == "transport" || name == "sent-by"
}

func (v *value) breakParam(p *param, expected string) {
	v.s.add(v.node, p.name, p.value, field.Text, p.span).Broken = true
	v.fault(p.name, expected, p.span)
}

func (v *value) addParam(p *param) {
	if isStructural(p.name) {
		p.name = ";" + p.name
	}
	kind := field.Token
	if p.quoted {
		kind = field.Text
	}
	if !p.hasValue && p.malformed == "" && v.name == "Content-Type" {
		p.malformed = "name=value"
	}
	for i := range v.header.params {
		rule := &v.header.params[i]
		if rule.name != p.name {
			continue
		}
		if p.malformed != "" && p.name != "received" { // its IPv6 form is no gen-value
			break
		}
		text, ok := rule.read(p.value)
		if !ok || p.quoted && !rule.quotable {
			v.breakParam(p, rule.expected)
			return
		}
		p.value, p.malformed, kind = text, "", rule.kind
	}
	if p.malformed != "" {
		v.breakParam(p, p.malformed)
		return
	}
	v.s.add(v.node, p.name, p.value, kind, p.span)
}
