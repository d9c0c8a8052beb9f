package scan

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"fmt"
	"io"
	"strings"
	"testing"
)

func compressed(coding, text string) string {
	var out bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&out)
	switch coding {
	case "deflate":
		w = zlib.NewWriter(&out)
	case "bare":
		w, _ = flate.NewWriter(&out, flate.BestSpeed)
	}
	_, _ = io.WriteString(w, text) // a buffer takes all
	w.Close()
	return out.String()
}

func withCoding(coding, body string) []byte {
	return fmt.Appendf(nil, "%sContent-Encoding: %s\r\nContent-Length: %d\r\n\r\n%s", crlf(head+mixed), coding, len(body), body)
}

func TestEncodedContentIsReadAsIfItWerePlain(t *testing.T) {
	plain := crlf(twoParts)
	want, zipped := SIP(wire(head+mixed, twoParts), Options{}), compressed("gzip", plain)
	inPart := func(text string) string {
		return "--b\r\nContent-Type: application/sdp\r\nContent-Encoding: gzip\r\n\r\n" + compressed("gzip", text) + "\r\n"
	}
	large := crlf(offer) + "a=x:" + strings.Repeat("x", MaxMessage/2) + "\r\n"
	for name, c := range map[string]struct {
		coding, body, faults string
		read                 bool
	}{
		"gzip":             {"GZIP", zipped, "", true},
		"deflate":          {"deflate", compressed("deflate", plain), "", true},
		"bare deflate":     {"deflate", compressed("bare", plain), "warn:body", true},
		"two codings":      {"gzip, identity, deflate", compressed("deflate", zipped), "", true},
		"another coding":   {"br", zipped, "warn:body", false},
		"not compressed":   {"gzip", plain, "body", false},
		"cut short":        {"gzip", zipped[:len(zipped)-9], "body", false},
		"beyond the limit": {"gzip", compressed("gzip", plain+strings.Repeat(" ", MaxMessage)), "body", false},
		"in all its parts": {"identity", inPart(large) + inPart(large) + "--b--\r\n", "body/sdp", false},
		"a fault within":   {"gzip", compressed("gzip", replace(t, plain, "v=0", "v=1")), "body/sdp/v", false},
	} {
		t.Run(name, func(t *testing.T) {
			m := SIP(withCoding(c.coding, c.body), Options{})
			wantFaults(t, name, m, c.faults)
			body := m.First("body")
			for _, f := range m.Faults {
				if f.Span.End > len(m.Raw) || f.Path == "body/sdp/v" && f.Span != body.Span {
					t.Errorf("the fault at %s has the span %v", f.Path, f.Span)
				}
			}
			if !c.read {
				return
			}
			if !sameTree(body, want.First("body")) {
				t.Error("the fields differ from those of the plain body")
			}
			for _, path := range []string{"body/sdp", "body/sdp/audio/c", "body/mcptt-info", "body/mcptt-info/alert-ind"} {
				if n := m.First(path); n.Span != body.Span || !bytes.Equal(m.Bytes(n), want.Bytes(want.First(path))) {
					t.Errorf("%s has the span %v and the bytes %q", path, n.Span, m.Bytes(n))
				}
			}
			if got := string(m.Bytes(m.First("Content-Type"))); got != "multipart/mixed;boundary=b" {
				t.Errorf("Content-Type has moved to %q", got)
			}
		})
	}
}
