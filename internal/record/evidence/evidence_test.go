package evidence

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func TestMaskNeedsNoFields(t *testing.T) {
	const secret = "0a1b2c3d4e5f60718293a4b5c6d7e8f9"
	for _, text := range []string{
		`Authorization: Digest nonce="n, RESPONSE = "§", uri="sip:a"`,
		"authorization:Bearer §\r\nHost: a",
		`WWW-Authenticate: Digest ik="§",ck="§"`,
		`<a:mcptt-access-token type="Normal"> <a:mcpttString>§</a:mcpttString></a:mcptt-access-token><b><c>kept</c></b>`,
		"<mcptt-access-token><![CDATA[§", "<mcptt-access-token>\r\n§\r\n</wrong>", "<mcptt-access-token />kept",
		`<UserDecryptKey xsi:type="KeyContentType">§</UserDecryptKey><UserSigningKeySSK>§</UserSigningKeySSK><UserPubTokenPVT>kept</UserPubTokenPVT>`,
		`{"access_token": "§", "id_token":"§", "token_type": "Bearer"}`,
		"\r\ncode=§&password=§&code_verifier=§&code_challenge=kept", "Location: https://a/?code=§&state=kept",
		"a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:§|2^20", "İİİ response=§",
		`Authorization: Digest response="", uri="sip:a"`,
	} {
		got, exact := Mask([]byte(strings.ReplaceAll(text, "§", secret)), nil)
		if want := strings.ReplaceAll(text, "§", strings.Repeat("*", len(secret))); got != want || exact != nil {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestMaskKeepsBytesThatAreNotUTF8(t *testing.T) {
	text, exact := Mask([]byte("é\xff password=abc"), nil)
	if text != "é? password=***" || string(exact) != "é\xff password=***" {
		t.Errorf("%q and %q", text, exact)
	}
}

func TestScrubMasksPartOfASecret(t *testing.T) {
	message := []byte("<mcptt-access-token>eyJhbGciOiJSUzI1NiJ9.payload.signature</x>")
	if got := Scrub(`the text "eyJhbGciOiJSUzI1N..." before </x>`, message, nil); got != `the text "*****************..." before </x>` {
		t.Error(got)
	}
}

func TestRowsAsText(t *testing.T) {
	rows := Rows{{Result: templates.RowPassed, Span: field.Span{End: 6}}, {Result: templates.RowNotApplicable}, {Result: templates.RowFailed, Span: field.Span{Start: 9, End: 12}}}
	text, _ := rows.MarshalText()
	var back Rows
	if err := back.UnmarshalText(text); err != nil || string(text) != "p0-6 n f9-12" || !reflect.DeepEqual(back, rows) {
		t.Errorf("%s came back as %v, %v", text, back, err)
	}
	for _, bad := range []string{"x", "p1", "p1-b"} {
		if back.UnmarshalText([]byte(bad)) == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func load(t *testing.T, dir string, items ...string) (*settings.PIXIT, *templates.Set) {
	t.Helper()
	p, err := settings.Load(settings.Sources{Sets: items})
	if err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	return p, set
}

func TestAMatchLinesUpWithItsTable(t *testing.T) {
	p, set := load(t, "")
	const id, raw = "5.5.2.5.1-1", "INVITE sip:a@b SIP/2.0\r\nMax-Forwards: 0\r\n\r\n"
	outcome, err := set.Match(scan.SIP([]byte(raw), scan.Options{}), id, templates.Context{PIXIT: p, Explain: true})
	if err != nil {
		t.Fatal(err)
	}
	tables := Tables{}
	match := tables.Record(set, id, outcome)
	row := match.Rows[slices.IndexFunc(tables[id].Rows, func(r templates.RowInfo) bool { return r.Path == "Max-Forwards" })]
	if len(match.Rows) != len(tables[id].Rows) || row.Result != templates.RowFailed || raw[row.Span.Start:row.Span.End] != "0" {
		t.Errorf("%d results for %d rows; Max-Forwards has %v", len(match.Rows), len(tables[id].Rows), row)
	}
}

func TestOnlyAnEditChangesTheTemplates(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "own")
	if err := templates.Export(dir); err != nil {
		t.Fatal(err)
	}
	edited := func(old, replacement string) Templates {
		file := filepath.Join(dir, "sip", "invite-from-ue.yaml")
		data, err := os.ReadFile(file)
		if err == nil {
			err = os.WriteFile(file, []byte(strings.ReplaceAll(string(data), old, replacement)), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
		return NewSetup(load(t, dir)).Templates
	}
	shipped := NewSetup(load(t, "")).Templates
	if got := edited("\n", "\r\n"); !reflect.DeepEqual(got, shipped) || got.Changed != nil {
		t.Errorf("an export saved with CRLF is %v, not %v", got, shipped)
	}
	if got := edited("inactive", "gated"); got.Digest == shipped.Digest || !slices.Equal(got.Changed, []string{"5.5.2.5.1-1"}) {
		t.Errorf("an edit gave %v", got)
	}
}

func TestASetupHoldsNoSecret(t *testing.T) {
	setup := NewSetup(load(t, "", "ue_name=Radio 1", "ue_password=hush", "ut_command=[./drive, --token=hush]", "ut_url=http://u:hush@127.0.0.1/?k=hush", "ut_driver=exec"))
	for name, value := range setup.PIXIT {
		if strings.Contains(value, "hush") || name == "ue_k" && value != "(secret)" {
			t.Errorf("%s is %s", name, value)
		}
	}
	if setup.Device != "Radio 1" || !strings.Contains(setup.PIXIT["ut_command"], "./drive") || setup.PIXIT["ss_auth"] != "aka" {
		t.Errorf("%+v", setup)
	}
}

func TestCompressedContentIsMaskedWholeIfItMayHoldASecret(t *testing.T) {
	const secret = "0a1b2c3d4e5f60718293a4b5c6d7e8f9"
	for _, c := range []struct {
		coding, content string
		masked          bool
	}{
		{"gzip", "<mcptt-access-token><mcpttString>" + secret + "</mcpttString></mcptt-access-token>", true},
		{"gzip", "<mcptt-access-token>" + secret + "</wrong>", true},
		{"br", "", true},
		{"gzip", "<session-type>chat</session-type>", false},
	} {
		var body bytes.Buffer
		w := gzip.NewWriter(&body)
		fmt.Fprintf(w, `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>%s</mcptt-Params></mcpttinfo>`, c.content)
		w.Close()
		head := "PUBLISH sip:a SIP/2.0\r\nContent-Type: application/vnd.3gpp.mcptt-info+xml\r\nContent-Encoding: " + c.coding + "\r\n\r\n"
		data := []byte(head + body.String())
		fields := scan.SIP(data, scan.Options{})
		text, _ := Mask(data, fields)
		if len(text) != len(data) || !strings.HasPrefix(text, head) || (strings.Trim(text[len(head):], "*\r\n") == "") != c.masked {
			t.Errorf("%+v: %q", c, text)
		}
		if strings.Contains(c.content, secret) && strings.Contains(Scrub("got "+secret, data, fields), secret[:12]) {
			t.Errorf("%+v: a finding would quote the secret", c)
		}
	}
}
