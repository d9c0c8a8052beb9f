package ims

import (
	"encoding/base64"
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

func TestARealClientsAnswerIsAcceptedAndItsEmptyAUTSIgnored(t *testing.T) {
	credentials := realCredentials(t, "02-register-REGISTER.sip")
	_, s := challenged(t, credentials.Text("nonce"))
	if !proves(credentials, s.challenge.secret) || s.resynchronise(credentials) {
		t.Error("want the digest to verify, and no resynchronisation")
	}
}

func TestARESCutAtZeroIsRefusedAndNamed(t *testing.T) {
	credentials := realCredentials(t, "aka-res-with-zero-byte-REGISTER.sip")
	c, s := challenged(t, credentials.Text("nonce"))
	if f := c.refusal(credentials, s.challenge.secret); proves(credentials, s.challenge.secret) || !strings.Contains(f.Got, "first zero byte") {
		t.Errorf("got %+v", f)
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
