package httpscan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

func FuzzRequest(f *testing.F) {
	f.Add(sample)
	f.Add("CONNECT [::1]:443 HTTP/1.1\r\nHost: [::1]:443\r\n\r\n")
	f.Fuzz(func(t *testing.T, raw string) {
		m := Request([]byte(raw))
		within := func(name string, s field.Span) {
			if s.Start < 0 || s.Start > s.End || s.End > len(raw) {
				t.Fatalf("%s spans %v of %d bytes", name, s, len(raw))
			}
		}
		var walk func(*field.Node)
		walk = func(n *field.Node) {
			within(n.Name, n.Span)
			for _, child := range n.Children {
				walk(child)
			}
		}
		walk(m.Node)
		for _, fault := range m.Faults {
			if within(fault.Path, fault.Span); fault.Path == "" || fault.Expected == "" {
				t.Fatalf("the fault %+v does not explain itself", fault)
			}
		}
	})
}

func TestTooManyFieldsAreRefused(t *testing.T) {
	many := func(format string) string { return strings.Repeat(format, maxFields+1) }
	for name, raw := range map[string]string{
		"headers": strings.Replace(sample, "host: h\r\n", "host: h\r\n"+many("x: y\r\n"), 1),
		"query":   strings.Replace(sample, "&empty", many("&x=y"), 1),
		"form":    sample + many("&x=y"),
	} {
		if m := Request([]byte(raw)); len(m.Faults) != 1 || !strings.Contains(m.Faults[0].Expected, "256") {
			t.Errorf("%s: %+v", name, m.Faults)
		}
	}
}

func BenchmarkRequest(b *testing.B) {
	for _, fields := range []int{20, 200} {
		raw := []byte(strings.Replace(sample, "host: h\r\n", "host: h\r\n"+strings.Repeat("x-name: value\r\n", fields), 1) + strings.Repeat("&name=value", fields))
		b.Run(fmt.Sprint("fields-", fields), func(b *testing.B) {
			b.SetBytes(int64(len(raw)))
			b.ReportAllocs()
			for b.Loop() {
				Request(raw)
			}
		})
	}
}
