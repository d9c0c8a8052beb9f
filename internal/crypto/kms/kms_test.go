package kms

import (
	"bytes"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
)

const client, server = "sip:a&b@example.test", "sip:server@example.test"

var (
	now     = time.Date(2026, 5, 17, 9, 30, 0, 0, time.UTC)
	config  = Config{URI: "kms.example.test", Seed: "one", Period: 2592000, Offset: 60}
	request = Request{client, "https://kms.example.test" + InitPath, now}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// powerOn provisions a client, which then uploads a CSK to the server.
func powerOn(t testing.TB, k *KMS, r *Reader) *mikey.User {
	u := must(r.KeyProv(k.KeyProv(request, must(k.User(client, now))), must(r.Init(k.Init(request)))))[0]
	csk := mikey.NewKey(mikey.CSK)
	m := must(mikey.Parse(must(u.Send(csk, mikey.Envelope{To: server, Time: now}))))
	if got := must(must(k.User(server, m.Time)).Open(m, client)); got.Secret != csk.Secret {
		t.Errorf("the server has %x, not %x", got.Secret, csk.Secret)
	}
	return u
}

func TestProvisionedKeysWorkAndAreRemembered(t *testing.T) {
	for _, text := range []bool{false, true} {
		c := config
		c.TextUID = text
		k, r := must(New(c)), &Reader{TextUID: text}
		if first := powerOn(t, k, r); powerOn(t, k, r) != first {
			t.Error("the same key set was checked again")
		}
	}
}

func TestTheSeedDecidesTheKeys(t *testing.T) {
	keys := func(c Config) []byte { k := must(New(c)); return k.KeyProv(request, must(k.User(client, now))) }
	other := config
	other.Seed = "two"
	if first := keys(config); !bytes.Equal(first, keys(config)) || bytes.Equal(first, keys(other)) {
		t.Error("the keys do not follow the seed")
	}
	for _, c := range []Config{{Seed: "s", Period: 1}, {URI: "u", Period: 1}, {URI: "u", Seed: "s"}} {
		if _, err := New(c); err == nil {
			t.Errorf("%+v was accepted", c)
		}
	}
}

func TestBadResponses(t *testing.T) {
	k, r := must(New(config)), &Reader{}
	certificate, keys := k.Init(request), k.KeyProv(request, must(k.User(client, now)))
	for _, c := range []struct{ pattern, replacement, want string }{
		{`mcsecKMSInterface`, "other", "cannot be read"},
		{`(?s)<KmsMessage>.*</KmsMessage>`, "<KmsError><ErrorCode>7</ErrorCode></KmsError>", `the code "7"`},
		{`KmsInit`, "Other", "no KmsInit"},
		{`KmsKeyProv`, "Other", "no KmsKeyProv"},
		{`>2592000<`, ">0<", "UserKeyPeriod"},
		{`>false<`, ">true<", "revoked"},
		{`Format>2`, "Format>1", "UserIdFormat"},
		{`Set>1`, "Set>2", "ParameterSet"},
		{`<PubEncKey>04`, "<PubEncKey>", "SAKKE public key has 256 octets"},
		{`<PubAuthKey>04`, "<PubAuthKey>zz", "PubAuthKey is"},
		{`<KeyPeriodNo>`, "<KeyPeriodNo>1", "signing key was not issued"},
		{`(<UserDecryptKey[^>]*>)\w+`, "${1}" + toHex(must(k.User(server, now)).Receiver.Bytes()), "receiver secret key was not issued"},
		{`(<UserDecryptKey[^>]*>)\w+`, "${1}<EncryptedKey/>", "wrapped"},
	} {
		edit := func(document []byte) []byte {
			return regexp.MustCompile(c.pattern).ReplaceAll(document, []byte(c.replacement))
		}
		d, err := r.Init(edit(certificate))
		if err == nil {
			_, err = r.KeyProv(edit(keys), d)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.pattern, err, c.want)
		}
	}
}

func BenchmarkFirstPowerOn(b *testing.B) {
	for b.Loop() {
		powerOn(b, must(New(config)), &Reader{})
	}
}

func BenchmarkLaterPowerOn(b *testing.B) {
	k, r := must(New(config)), &Reader{}
	powerOn(b, k, r)
	for b.Loop() {
		powerOn(b, k, r)
	}
}
