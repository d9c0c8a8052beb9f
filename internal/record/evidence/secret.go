package evidence

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// secretFields would let a reader of the report act as the user, or guess a password.
var secretFields = []string{"Authorization/response", "Proxy-Authorization/response", "body/mcptt-info/mcptt-access-token"}

// spelling finds a secret by its look, since a malformed message has no fields.
// The pattern is tried, in lower case, where the word stands; its group is the secret.
type spelling struct {
	word    string
	pattern *regexp.Regexp
	element bool
}

func after(word, pattern string) spelling {
	return spelling{word: word, pattern: regexp.MustCompile("^" + regexp.QuoteMeta(word) + pattern)}
}

// element finds the first text within an XML element.
func element(name string) spelling {
	s := after(name, `(?:\s[^<>]*[^<>/]|\s)?>(?:\s*<[^/!<>][^<>]*>|\s*<!\[cdata\[)*\s*([^<]*[^<\s])`)
	s.element = true
	return s
}

const formOrJSON = `(?:"\s*:\s*"|=)((?:[^"\\&\s]|\\.)+)`

// userinfo is the rest of a URI's user and password, after its scheme.
const userinfo = `[^\s:@<>"/]+:([^\s:@<>"/;?]+)@`

// quotedSpellings are those that cannot be mistaken in a sentence, which may quote any message.
var quotedSpellings = []spelling{
	after("sip:", userinfo), after("sips:", userinfo), after("://", userinfo),
	after("k=clear:", `([^\s"]+)`), after("k=base64:", `([^\s"]+)`),
}

var secretSpellings = append([]spelling{
	after("\nk=", `(?:clear:|base64:|uri:)?([^\r\n]+)`), // an SDP key, RFC 4566 5.12
	after("response", `\s*=\s*"?([^"\s,]+)`),
	after("authorization", `\s*:\s*(?:bearer|basic)\s+(\S+)`),
	after(`k="`, `([0-9a-f]{32,64})"`), // ik and ck, TS 24.229 7.2A.1
	after("inline:", `([^|\s]+)`),      // an SRTP key, RFC 4568
	after("_token", formOrJSON), after("password", formOrJSON), after("client_secret", formOrJSON), after("code_verifier", formOrJSON),
	after("?code", formOrJSON), after("&code", formOrJSON), after("\ncode", formOrJSON),
	element("mcptt-access-token"), element("userdecryptkey"), element("usersigningkeyssk"),
}, quotedSpellings...)

// secrets returns where a message holds secrets. fields may be nil.
func secrets(data []byte, fields *field.Message) []field.Span {
	var spans []field.Span
	if fields != nil {
		for _, path := range secretFields {
			for _, n := range fields.All(path) {
				spans = append(spans, valueSpan(data, n))
			}
		}
		for _, e := range fields.Encoded { // anyone could decode it, so all of it goes
			if e.Unread || len(secrets(e.Plain, nil)) > 0 {
				spans = append(spans, e.Span)
			}
		}
	}
	return append(spans, spelt(data, secretSpellings)...)
}

func spelt(data []byte, spellings []spelling) (spans []field.Span) {
	lower := bytes.Clone(data)
	for i, b := range lower { // bytes.ToLower may change the length
		if 'A' <= b && b <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	for _, spelling := range spellings {
		for at := 0; ; at += len(spelling.word) {
			next := bytes.Index(lower[at:], []byte(spelling.word))
			if next < 0 {
				break
			}
			if at += next; spelling.element && inEndTag(lower[:at]) {
				continue
			}
			if found := spelling.pattern.FindSubmatchIndex(lower[at:]); found != nil {
				spans = append(spans, field.Span{Start: at + found[2], End: at + found[3]})
				at += found[3] - len(spelling.word)
			}
		}
	}
	return spans
}

func inEndTag(before []byte) bool {
	return bytes.HasPrefix(before[bytes.LastIndexAny(before, "<>")+1:], []byte("/"))
}

// valueSpan is the value within a field's bytes, or all of them when it is
// escaped or could not be read.
func valueSpan(data []byte, n *field.Node) field.Span {
	written := data[n.Span.Start:n.Span.End]
	if at := bytes.LastIndex(written, []byte(n.Value)); at >= 0 && n.Value != "" {
		return field.Span{Start: n.Span.Start + at, End: n.Span.Start + at + len(n.Value)}
	}
	if bytes.HasSuffix(written, []byte(`""`)) {
		return field.Span{}
	}
	return n.Span
}

// Mask returns a message with its secrets masked in place, so that the spans of
// findings still hold. In text, a byte that is not UTF-8 is a question mark;
// only then is exact, which keeps such bytes, not nil. fields may be nil.
func Mask(data []byte, fields *field.Message) (text string, exact []byte) {
	masked := bytes.Clone(data)
	for _, span := range secrets(data, fields) {
		blank(masked[span.Start:span.End])
	}
	if utf8.Valid(masked) {
		return string(masked), nil
	}
	exact = bytes.Clone(masked)
	for i := 0; i < len(masked); {
		r, size := utf8.DecodeRune(masked[i:])
		if r == utf8.RuneError && size == 1 {
			masked[i] = '?'
		}
		i += size
	}
	return string(masked), exact
}

func blank(secret []byte) {
	for i, b := range secret {
		if b != '\r' && b != '\n' {
			secret[i] = '*'
		}
	}
}

// Scrub masks what a finding's text quotes of a message's secrets, even in part.
// A secret of under 6 bytes is left: it cannot be told from ordinary words.
func Scrub(text string, data []byte, fields *field.Message) string {
	const shortest, piece = 6, 12
	scrubbed := []byte(text)
	var all []string
	for _, span := range secrets(data, fields) {
		all = append(all, string(data[span.Start:span.End]))
	}
	if fields != nil {
		for _, path := range secretFields {
			all = append(all, fields.Texts(path)...) // one that was encrypted is not in the bytes
		}
		for _, e := range fields.Encoded {
			for _, span := range secrets(e.Plain, nil) {
				all = append(all, string(e.Plain[span.Start:span.End]))
			}
		}
	}
	for _, secret := range all {
		size := min(piece, len(secret))
		for at := 0; size >= shortest && at+size <= len(text); at++ {
			if strings.Contains(secret, text[at:at+size]) {
				blank(scrubbed[at : at+size])
			}
		}
	}
	return string(scrubbed)
}

// MaskText masks the passwords of URIs and the SDP keys that a sentence quotes.
func MaskText(text string) string {
	if !strings.Contains(text, ":") {
		return text
	}
	masked := []byte(text)
	for _, span := range spelt(masked, quotedSpellings) {
		blank(masked[span.Start:span.End])
	}
	return string(masked)
}

// MaskFinding returns a finding as the record and the terminal may have it. data
// and fields are those of its message, or nil.
func MaskFinding(f verdict.Finding, data []byte, fields *field.Message) verdict.Finding {
	if data != nil || fields != nil {
		f.Got = Scrub(f.Got, data, fields)
	}
	f.Path, f.Expected, f.Got = MaskText(f.Path), MaskText(f.Expected), MaskText(f.Got)
	return f
}
