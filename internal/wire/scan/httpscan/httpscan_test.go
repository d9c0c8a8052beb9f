package httpscan

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const sample = "POST https://idms.example.test/a%20b?scope=openid+x%3Ay&empty HTTP/1.1\r\nhost: h\r\nauthorization:  bearer  abc \r\n" +
	"Content-Type: Application/X-WWW-Form-URLEncoded; charset=UTF-8\r\n\r\nuser=a%26b&User=c"

func TestFields(t *testing.T) {
	m := Request([]byte(sample))
	for path, want := range map[string]string{
		"Method": "POST", "Request-URI/host": "idms.example.test", "Request-URI/path": "/a b", "Request-URI/query/scope/word": "x:y",
		"Request-URI/query/empty": "", "Authorization": "Bearer", "Authorization/token": "abc", "Content-Type": FormType, "body/form/user": "a&b",
	} {
		if !m.Holds(path, want) {
			t.Errorf("%s is %q, want %q", path, m.Texts(path), want)
		}
	}
	if got := string(m.Bytes(m.First("body/form/user"))); got != "a%26b" || len(m.All("body/form/user")) != 1 || len(m.Faults) > 0 {
		t.Errorf("user has the bytes %q; faults: %v", got, m.Faults)
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ old, replacement, path string }{
		{" HTTP/1.1", " SIP/2.0", "message"},
		{"host: h\r\n", "", "Host"},
		{"host: h\r\n", "host: h\r\n folded\r\n", "message"},
		{"a%20b", "a%2", "Request-URI"},
		{"a%26b", "100%", "body/form/user"},
	} {
		if m := Request([]byte(strings.Replace(sample, c.old, c.replacement, 1))); len(m.Faults) != 1 || m.Faults[0].Path != c.path {
			t.Errorf("%q: got %v, want one fault at %s", c.replacement, m.Faults, c.path)
		}
	}
}

func TestSpansStayWithinADamagedRequest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(0, len(sample)).Draw(t, "from")
		to := rapid.IntRange(from, len(sample)).Draw(t, "to")
		raw := sample[:from] + rapid.StringOf(rapid.SampledFrom([]rune(" \r\n:?&=%a"))).Draw(t, "filling") + sample[to:]
		var walk func(*field.Node)
		walk = func(n *field.Node) {
			if n.Span.Start > n.Span.End || n.Span.End > len(raw) {
				t.Fatalf("%s has the span %v", n.Name, n.Span)
			}
			for _, child := range n.Children {
				walk(child)
			}
		}
		walk(Request([]byte(raw)).Node)
	})
}
