package scan

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// The readers of header values. Each fills v.node and reports whether the value
// has the header's shape; what it leaves unread is a fault too.

// all makes the rest of the text the value.
func (v *value) all(kind field.Kind) string {
	v.node.Value, v.node.Kind, v.pos = unfold(v.rest()), kind, v.end
	return v.node.Value
}

func (v *value) extension() bool { return !hasControl(v.all(field.Text)) }

func (v *value) text() bool { return isText(v.all(field.Text)) }

func (v *value) token() bool {
	v.skip()
	v.node.Value = v.take(v.tokenClass())
	return v.node.Value != ""
}

func (v *value) tokenParams() bool { return v.token() && v.params() }

// exactToken reads a token whose case matters, such as a method.
func (v *value) exactToken() bool {
	v.node.Kind = field.Text
	return v.token()
}

func (v *value) event() bool {
	return v.exactToken() && dotted(v.node.Value, token) && v.params()
}

// dotted reports whether text is labels of the class with dots between them.
func dotted(text string, c class) bool {
	return c.spans(text) && text[0] != '.' && text[len(text)-1] != '.' && !strings.Contains(text, "..")
}

func (v *value) rValue() bool {
	return v.token() && dotted(v.node.Value, token) && strings.Count(v.node.Value, ".") == 1
}

func (v *value) referSub() bool {
	return v.token() && (v.node.Is("true") || v.node.Is("false")) && v.params()
}

func (v *value) service() bool {
	const prefix = "urn:urn-7:"
	text := v.all(field.URI)
	return len(text) > len(prefix) && strings.EqualFold(text[:len(prefix)], prefix) && dotted(text[len(prefix):], hostChar)
}

func (v *value) number(limit uint64) bool {
	text, ok := decimal(v.take(digit), limit)
	v.node.Value, v.node.Kind = text, field.Number
	return ok || v.fail("a number from 0 to "+strconv.FormatUint(limit, 10))
}

func (v *value) uint32() bool { return v.number(math.MaxUint32) }

func (v *value) hops() bool { return v.number(math.MaxUint8) }

func (v *value) rseq() bool { return v.uint32() && v.node.Value != "0" }

func (v *value) interval() bool { return v.uint32() && v.params() }

func (v *value) retryAfter() bool {
	if !v.uint32() {
		return false
	}
	v.skip()
	v.comment()
	return v.params()
}

func (v *value) method() bool {
	if !v.skip() || !token.spans(v.rest()) {
		return false
	}
	v.child("method", v.take(token), field.Text)
	return true
}

func (v *value) cseq() bool { return v.number(math.MaxInt32) && v.method() }

func (v *value) rack() bool {
	if !v.rseq() || !v.skip() {
		return false
	}
	start := v.pos
	number, ok := decimal(v.take(digit), math.MaxInt32)
	v.s.add(v.node, "cseq", number, field.Number, v.since(start))
	return ok && v.method()
}

func (v *value) callID() bool {
	start := v.pos
	ok := v.take(word) != ""
	if ok && v.peek('@') {
		v.pos++
		ok = v.take(word) != ""
	}
	v.node.Value, v.node.Kind = v.s.at(v.since(start)), field.Text
	return ok
}

func (v *value) dialog() bool { return v.callID() && v.params() }

func (v *value) mediaType() bool {
	v.skip()
	start := v.pos
	major := v.take(v.tokenClass())
	if major == "" || !v.mark('/') {
		return false
	}
	minor := v.take(v.tokenClass())
	text := v.s.at(v.since(start))
	if len(text) != len(major)+1+len(minor) {
		text = major + "/" + minor
	}
	v.node.Value = strings.ToLower(text)
	return minor != "" && v.params()
}

func (v *value) contentID() bool {
	v.skip()
	length := strings.IndexByte(v.rest(), '>')
	if !v.peek('<') || length < 2 {
		return false
	}
	v.node.Value, v.node.Kind = v.rest()[1:length], field.Text
	v.pos += length + 1
	return isText(v.node.Value) && !strings.ContainsAny(v.node.Value, "< \t\n")
}

// language allows digits after the first subtag, as RFC 5646 has come to.
func (v *value) language() bool {
	if !v.token() {
		return false
	}
	c := letter
	for subtag := range strings.SplitSeq(v.node.Value, "-") {
		if len(subtag) > 8 || !c.spans(subtag) {
			return false
		}
		c = letter | digit
	}
	return true
}

func (v *value) languageRange() bool { return (v.language() || v.node.Value == "*") && v.params() }

func (v *value) date() bool {
	const layout = "Mon, 02 Jan 2006 15:04:05 GMT"
	text := v.all(field.Token)
	_, err := time.Parse(layout, strings.ToUpper(text))
	return err == nil && len(text) == len(layout)
}

func (v *value) mimeVersion() bool {
	ok := v.token()
	major, minor, _ := strings.Cut(v.node.Value, ".")
	return ok && digit.spans(major) && digit.spans(minor)
}

func (v *value) timestamp() bool {
	if !v.exactToken() || !isReal(v.node.Value) {
		return false
	}
	if !v.skip() {
		return true
	}
	return isReal("0" + v.child("delay", v.take(token), field.Text).Value)
}

// products reads User-Agent and Server.
func (v *value) products() bool {
	start := v.pos
	for more := true; more; more = !v.done() {
		if !v.comment() && (v.take(token) == "" || v.mark('/') && v.take(token) == "") {
			return false
		}
	}
	v.pos = start
	return v.extension()
}

func (v *value) warning() bool {
	v.node.Value, v.node.Kind = v.take(digit), field.Number
	if len(v.node.Value) != 3 || !v.skip() {
		return false
	}
	start := v.pos
	agent := v.child("agent", v.take(word), field.Token).Value
	if end := v.pos; !token.spans(agent) {
		hostport := value{s: v.s, node: &field.Node{}, pos: start, end: end}
		if !hostport.sentBy() || !hostport.done() {
			return false
		}
	}
	if !v.skip() {
		return false
	}
	start = v.pos
	text, ok := v.quoted()
	v.s.add(v.node, "text", text, field.Text, v.since(start))
	if code := digit.prefix(text); code != "" && (code == text || text[len(code)] == ' ') { // TS 24.379 4.4
		v.s.add(v.node, "mcptt-code", code, field.Number, v.since(start))
	}
	return ok
}
