package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for _, tt := range []struct{ name, in, want, wantErr string }{
		{"empty", "", "", ""},
		{"line ends stay", "a\r\nb\n", "a\r\nb\n", ""},
		{"binary body stays", "OPTIONS sip:a SIP/2.0\r\n\r\n\x00\x01\xff\x00a", "OPTIONS sip:a SIP/2.0\r\n\r\n\x00\x01\xff\x00a", ""},
		{"UTF-8 mark", "\xef\xbb\xbfa: é", "a: é", ""},
		{"little-endian mark", "\xff\xfea\x00\xe9\x00", "aé", ""},
		{"big-endian mark and a pair", "\xfe\xff\x00a\xd8\x3d\xde\x00", "a\U0001f600", ""},
		{"little-endian", "a\x00:\x00\xe9\x00", "a:é", ""},
		{"big-endian", "\x00a\x00:\x00\xe9", "a:é", ""},
		{"cut off", "\xff\xfea\x00b", "", "cut off"},
		{"lone surrogate", "\xff\xfe\n\x00\x3d\xd8", "", "line 2"},
		{"UTF-32", "\xff\xfe\x00\x00a\x00\x00\x00", "", "UTF-32"},
	} {
		got, err := Decode([]byte(tt.in))
		if string(got) != tt.want || (err == nil) != (tt.wantErr == "") || err != nil && !strings.Contains(err.Error(), tt.wantErr) {
			t.Errorf("%s: got %q, %v; want %q, %q", tt.name, got, err, tt.want, tt.wantErr)
		}
	}
}

func TestReadNamesTheFile(t *testing.T) {
	dir := t.TempDir()
	large := filepath.Join(dir, "large")
	if err := os.WriteFile(large, make([]byte, maxSize+1), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{dir, large, filepath.Join(dir, "missing")} {
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("Read(%s): %v", path, err)
		}
	}
}

func TestClip(t *testing.T) {
	for in, want := range map[string]string{
		`é "a\b" <'`:   `é "a\b" <'`,
		"\x1b[2J\r\n":  `\x1b[2J\r\n`,
		"a\u202eb\x7f": `a\u202eb\x7f`,
		"\u009b\xff":   `\u009b\xff`,
		"12345678901é": "12345678901... (2 more bytes)",
	} {
		if got := Clip(in, 12); got != want {
			t.Errorf("Clip(%q) = %s, want %s", in, got, want)
		}
	}
}

func FuzzDecodeAndSafe(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\x1b\x00"))
	f.Add([]byte("a\xff\u202e\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := Decode(data)
		safe := Safe(string(text))
		if !utf8.ValidString(safe) || strings.ContainsFunc(safe, unicode.IsControl) || Safe(safe) != safe {
			t.Errorf("Safe(%q) = %q", text, safe)
		}
	})
}
