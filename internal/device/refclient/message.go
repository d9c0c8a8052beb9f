package refclient

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"
)

// message is a SIP request or response, with its headers as text.
type message struct {
	method, uri string // of a request
	status      int    // of a response
	reason      string
	headers     []header
	body        []byte
}

type header struct{ name, value string }

func (m *message) add(name, value string) { m.headers = append(m.headers, header{name, value}) }

// set replaces the value of the first header of that name, or adds one.
func (m *message) set(name, value string) {
	for i, h := range m.headers {
		if strings.EqualFold(h.name, name) {
			m.headers[i].value = value
			return
		}
	}
	m.add(name, value)
}

// all returns the value of each header line of that name.
func (m *message) all(name string) []string {
	var values []string
	for _, h := range m.headers {
		if strings.EqualFold(h.name, name) {
			values = append(values, h.value)
		}
	}
	return values
}

func (m *message) get(name string) string { return first(m.all(name)) }

// list returns the items of a comma-separated header, over all its lines.
func (m *message) list(name string) []string {
	var items []string
	for _, value := range m.all(name) {
		items = append(items, split(value, ',')...)
	}
	return items
}

// lists reports whether such a header has a token among its items.
func (m *message) lists(name, token string) bool {
	return slices.ContainsFunc(m.list(name), func(item string) bool { return strings.EqualFold(item, token) })
}

func (m *message) cseq() (number uint32, method string) {
	fields := strings.Fields(m.get("CSeq"))
	if len(fields) != 2 {
		return 0, ""
	}
	n, err := strconv.ParseUint(fields[0], 10, 32)
	if err != nil {
		return 0, ""
	}
	return uint32(n), fields[1]
}

func (m *message) branch() string         { return param(first(m.list("Via")), "branch") }
func (m *message) tag(name string) string { return param(m.get(name), "tag") }
func (m *message) succeeded() bool        { return m.status/100 == 2 }

// refusal describes a final response that is not a success.
func (m *message) refusal(method string) error {
	return fmt.Errorf("%s failed: %d %q", method, m.status, m.reason)
}

// bytes returns the message in the plainest spelling.
func (m *message) bytes() []byte {
	out := *m
	out.headers = append(slices.Clone(m.headers), header{"Content-Length", strconv.Itoa(len(m.body))})
	return out.serialised()
}

// serialised is for a message that has its Content-Length.
func (m *message) serialised() []byte {
	var b bytes.Buffer
	if m.status != 0 {
		fmt.Fprintf(&b, "SIP/2.0 %d %s\r\n", m.status, m.reason)
	} else {
		fmt.Fprintf(&b, "%s %s SIP/2.0\r\n", m.method, m.uri)
	}
	for _, h := range m.headers {
		fmt.Fprintf(&b, "%s: %s\r\n", h.name, h.value)
	}
	b.WriteString("\r\n")
	b.Write(m.body)
	return b.Bytes()
}

// newParser leaves every header but Content-Length as text: sipgo's typed
// headers corrupt quoted parameters and drop parts of a route.
func newParser() *sip.Parser {
	typed := sip.DefaultHeadersParser()
	return sip.NewParser(sip.WithHeadersParsers(map[string]sip.HeaderParser{
		"content-length": typed["content-length"],
		"l":              typed["l"],
	}))
}

// parse reads the first message in data, and says how many bytes it took.
func parse(parser *sip.Parser, data []byte, stream bool) (*message, int, error) {
	parsed, n, err := parser.Parse(data, stream)
	if err != nil {
		return nil, 0, err
	}
	m := &message{body: parsed.Body()}
	var headers []sip.Header
	switch parsed := parsed.(type) {
	case *sip.Request:
		m.method, m.uri, headers = string(parsed.Method), parsed.Recipient.String(), parsed.Headers()
	case *sip.Response:
		m.status, m.reason, headers = parsed.StatusCode, parsed.Reason, parsed.Headers()
	}
	for _, h := range headers {
		if h.Name() != "Content-Length" { // the body has its own length
			m.add(cmp.Or(longNames[strings.ToLower(h.Name())], h.Name()), h.Value())
		}
	}
	return m, n, nil
}

// longNames expands the compact header names (RFC 3261 7.3.3).
var longNames = map[string]string{
	"a": "Accept-Contact", "b": "Referred-By", "c": "Content-Type", "e": "Content-Encoding",
	"f": "From", "i": "Call-ID", "k": "Supported", "l": "Content-Length", "m": "Contact", "o": "Event", "r": "Refer-To",
	"t": "To", "u": "Allow-Events", "v": "Via", "x": "Session-Expires",
}

// split cuts text at each separator that is outside quotes and angle brackets.
func split(text string, separator byte) []string {
	var items []string
	var quoted, bracketed bool
	start := 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && (c == '<' || c == '>'):
			bracketed = c == '<'
		case !quoted && !bracketed && c == separator:
			items = append(items, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	items = append(items, strings.TrimSpace(text[start:]))
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// param returns the unquoted value of a header parameter, or "".
func param(value, name string) string {
	for i, item := range split(value, ';') {
		key, text, _ := strings.Cut(item, "=")
		if i > 0 && strings.EqualFold(strings.TrimSpace(key), name) {
			return strings.Trim(strings.TrimSpace(text), `"`)
		}
	}
	return ""
}

// addressURI returns the URI in a From, To, Contact or Route value.
func addressURI(value string) string {
	address := first(split(value, ';'))
	if open := strings.LastIndexByte(address, '<'); open >= 0 {
		return strings.TrimSuffix(address[open+1:], ">")
	}
	return address
}

// seconds reads delta-seconds, which run up to 2^32-1.
func seconds(text string) (time.Duration, bool) {
	n, err := strconv.ParseUint(text, 10, 32)
	return time.Duration(n) * time.Second, err == nil
}

func first(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return items[0]
}

// token returns a random value for a tag, branch, Call-ID or boundary.
func token() string { return strings.ToLower(rand.Text()[:16]) }
