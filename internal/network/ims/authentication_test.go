package ims

import (
	"encoding/base64"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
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
