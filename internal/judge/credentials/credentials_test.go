package credentials

import (
	"crypto/md5"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func defaults(t *testing.T) *settings.PIXIT {
	t.Helper()
	p, err := settings.Load(settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func realCredentials(t *testing.T, name string) *field.Node {
	t.Helper()
	data, err := os.ReadFile(sharedtest.Path(t, "third-party/mcop/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return scan.SIP(data, scan.Options{Release: 13}).First("Authorization")
}

func TestSharedAnswerOfARealClient(t *testing.T) {
	found := Audit(defaults(t), realCredentials(t, "02-register-REGISTER.sip"), false)
	if len(found) != 1 || found[0].Severity != verdict.Warning || found[0].Path != "Authorization/auts" {
		t.Errorf("want the digest to verify, and a warning of the needless auts: %+v", found)
	}
}

func TestSharedRESCutAtZero(t *testing.T) {
	found := Audit(defaults(t), realCredentials(t, "aka-res-with-zero-byte-REGISTER.sip"), false)
	if verdict.Of(found) != verdict.Fail || !strings.Contains(found[0].Got, "first zero byte") {
		t.Errorf("got %+v", found)
	}
}

// answerWith returns the credentials of a client that takes password for RES, with or without qop.
func answerWith(password, qop string) *field.Node {
	hash := func(text string) string { return fmt.Sprintf("%x", md5.Sum([]byte(text))) }
	between, params := ":bm9uY2U=:", ""
	if qop != "" {
		between, params = between+"00000001:c0ffee:"+qop+":", `,nc=00000001,cnonce="c0ffee",qop=`+qop
	}
	response := hash(hash("engine7:fire.example:"+password) + between + hash("REGISTER:sip:fire.example"))
	return scan.SIP([]byte("REGISTER sip:fire.example SIP/2.0\r\n"+`Authorization: Digest username="engine7",realm="fire.example",`+
		`uri="sip:fire.example",nonce="bm9uY2U=",auts="",response="`+response+`"`+params+"\r\n\r\n"), scan.Options{}).First("Authorization")
}

func TestOnlyTheWholeBinaryRESProvesAClient(t *testing.T) {
	const res = "\x5a\x17\x00\xc3\x88\x01\xfe\x42"
	p := defaults(t)
	for _, qop := range []string{"", "auth"} {
		credentials := answerWith(res, qop)
		if _, resynchronises := Resynchronises(credentials, Algorithm(p), [16]byte{}); !Proves(credentials, []byte(res)) || resynchronises {
			t.Errorf("qop %q: want the digest to verify, and the empty auts to be ignored", qop)
		}
		for password, words := range map[string]string{res[:2]: "first zero byte", "5a1700c38801fe42": "hexadecimal"} {
			credentials := answerWith(password, qop)
			if f := refusal(p, credentials, []byte(res)); Proves(credentials, []byte(res)) || !strings.Contains(f.Got, words) {
				t.Errorf("qop %q: want a refusal that says %q, got %+v", qop, words, f)
			}
		}
	}
}

// The example of RFC 7616 3.9.1.
func TestPublishedDigests(t *testing.T) {
	const sha256 = "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
	for answer, want := range map[string]bool{
		`MD5,response="8ca523f5e9506fed4657c9700eebdbec"`: true, `SHA-256,response="` + sha256 + `"`: true, `SHA-512-256,response="` + sha256 + `"`: false,
	} {
		m := scan.SIP([]byte("REGISTER sip:a SIP/2.0\r\n"+`Authorization: Digest username="Mufasa",realm="http-auth@example.org",uri="/dir/index.html",`+
			`nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v",nc=00000001,cnonce="f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ",qop=auth,`+
			"algorithm="+answer+"\r\n\r\n"), scan.Options{})
		if got := proves(m.First("Authorization"), "GET", []byte("Circle of Life")); got != want {
			t.Errorf("%s: %v", answer, got)
		}
	}
}
