package scan

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

func sharedFiles(t *testing.T, folder, pattern string) map[string][]byte {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(sharedtest.Path(t, folder), pattern))
	if err != nil || len(names) == 0 {
		t.Fatalf("no %s in %s: %v", pattern, folder, err)
	}
	files := make(map[string][]byte)
	for _, name := range names {
		if files[filepath.Base(name)], err = os.ReadFile(name); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func faultPaths(m *field.Message) []string {
	var paths []string
	for _, f := range m.Faults {
		if f.Gravity == field.Breach {
			paths = append(paths, f.Path)
		} else {
			paths = append(paths, "warn:"+f.Path)
		}
	}
	return paths
}

func TestSharedRFC4475Valid(t *testing.T) {
	for name, raw := range sharedFiles(t, "third-party/rfc4475/valid", "*.dat") {
		if m := SIP(raw, Options{}); len(m.Faults) > 0 {
			t.Errorf("%s: %+v", name, m.Faults)
		}
	}
}

func TestSharedRFC4475Invalid(t *testing.T) {
	defects := map[string]struct{ paths, words string }{
		"badaspec":   {"To", "white space"},
		"baddate":    {"Date", "GMT"},
		"baddn":      {"From To message", "display name"},
		"badinv01":   {"Via Contact", "semicolon"},
		"badvers":    {"SIP-Version Via", "SIP/2.0"},
		"bigcode":    {"Status-Code", "three digits"},
		"clerr":      {"Content-Length", "number of bytes"},
		"escruri":    {"Request-URI", "?headers"},
		"ltgtruri":   {"Request-URI", "angle brackets"},
		"lwsruri":    {"Request-URI", "white space"},
		"lwsstart":   {"Request-URI", "one space"},
		"mismatch01": {"CSeq/method", "OPTIONS"},
		"mismatch02": {"CSeq/method body/sdp/s body/sdp/t", "NEWMETHOD"},
		"ncl":        {"Content-Length", "a number from 0"},
		"quotbal":    {"To", "closing quote"},
		"regbadct":   {"Contact", "angle brackets"},
		"scalar02":   {"CSeq Max-Forwards Expires Contact/expires", "2147483647"},
		"scalarlg":   {"CSeq Retry-After Warning", "2147483647"},
		"trws":       {"Request-URI", "white space"},
	}
	for name, raw := range sharedFiles(t, "third-party/rfc4475/invalid", "*.dat") {
		want, m := defects[strings.TrimSuffix(name, ".dat")], SIP(raw, Options{})
		if len(m.Faults) == 0 || strings.Join(faultPaths(m), " ") != want.paths || !strings.Contains(m.Faults[0].Expected, want.words) {
			t.Errorf("%s: got %+v, want %+v", name, m.Faults, want)
		}
	}
}

func TestSharedRealMessages(t *testing.T) {
	want := map[string]string{
		"icsi-badly-escaped.sip":   "Contact/+g.3gpp.icsi-ref",
		"07-group-INVITE.sip":      "body/mcptt-info/mcptt-client-id",
		"20-emerggroup-INVITE.sip": "body/mcptt-info/mcptt-client-id body/mcptt-info/alert-ind",
	}
	for _, folder := range []string{"acceptance/messages", "third-party/mcop", "third-party/cims"} {
		for name, raw := range sharedFiles(t, folder, "*.sip") {
			m := SIP(raw, Options{Stream: true})
			if strings.Join(faultPaths(m), " ") != want[name] {
				t.Errorf("%s: %+v", name, m.Faults)
			}
			if parts := strings.Count(string(raw), "Content-Type: application/"); parts > 0 && len(m.First("body").Children) != parts {
				t.Errorf("%s: not all %d parts were found", name, parts)
			}
		}
	}
}
