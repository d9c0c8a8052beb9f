package ims

import (
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// challenged returns a subscriber with the default keys that has been sent the nonce.
func challenged(t *testing.T, nonce string) (*Core, *Subscriber) {
	t.Helper()
	p, err := settings.Load(settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	sent, err := base64.StdEncoding.DecodeString(nonce)
	if err != nil {
		t.Fatal(err)
	}
	s, rand := newSubscriber(p), [16]byte(sent)
	s.challenge = &challenge{nonce: nonce, rand: rand, secret: aka.Challenge(s.algorithm, rand, s.sqn, p.AMF).RES}
	return &Core{pixit: p}, s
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
	credentials := realCredentials(t, "02-register-REGISTER.sip")
	_, s := challenged(t, credentials.Text("nonce"))
	if !proves(credentials, s.challenge.secret) || s.resynchronise(credentials) {
		t.Error("want the digest to verify, and no resynchronisation")
	}
}

func TestSharedRESCutAtZero(t *testing.T) {
	credentials := realCredentials(t, "aka-res-with-zero-byte-REGISTER.sip")
	c, s := challenged(t, credentials.Text("nonce"))
	if f := c.refusal(credentials, s.challenge.secret); proves(credentials, s.challenge.secret) || !strings.Contains(f.Got, "first zero byte") {
		t.Errorf("got %+v", f)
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
	c, s := challenged(t, "ICEiIyQlJicoKSorLC0uL87u1+zvX4AAYnujwERCd1g=")
	for _, qop := range []string{"", "auth"} {
		if credentials := answerWith(res, qop); !proves(credentials, []byte(res)) || s.resynchronise(credentials) {
			t.Errorf("qop %q: want the digest to verify, and the empty auts to be ignored", qop)
		}
		for password, words := range map[string]string{res[:2]: "first zero byte", "5a1700c38801fe42": "hexadecimal"} {
			credentials := answerWith(password, qop)
			if f := c.refusal(credentials, []byte(res)); proves(credentials, []byte(res)) || !strings.Contains(f.Got, words) {
				t.Errorf("qop %q: want a refusal that says %q, got %+v", qop, words, f)
			}
		}
	}
}

func TestTheChallengeAfterAnAUTSIsFresh(t *testing.T) {
	c, s := challenged(t, "ICEiIyQlJicoKSorLC0uL87u1+zvX4AAYnujwERCd1g=")
	credentials := &field.Node{}
	credentials.Add("auts", "C/5WHvSvSrjGVYsEkNg=", field.Text, field.Span{})
	if !s.resynchronise(credentials) {
		t.Fatal("the AUTS was refused")
	}
	usim := aka.USIM{Algorithm: s.algorithm, SQN: 0x3e0}
	if answer, err := usim.Answer(c.newChallenge(s).nonce); err != nil || answer.RES == nil || usim.SQN <= 0x3e0 {
		t.Errorf("the USIM answered %+v, %v, and is at SQN %x", answer, err, usim.SQN)
	}
}
