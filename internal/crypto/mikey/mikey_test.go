package mikey

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

// now is after the NTP seconds wrap.
var now = time.Date(2040, 5, 17, 9, 30, 0, 0, time.UTC)

var users = sync.OnceValues(func() (*User, *User) {
	signing, encryption := must(eccsi.NewMaster([]byte("signing"))), must(sakke.NewMaster([]byte("encryption")))
	d := &Domain{KMS: "kms.example.test", Period: 2592000, Signing: signing.Public, Encryption: encryption.Public}
	user := func(uri string) *User {
		id := d.Identifier(uri, d.PeriodAt(now))
		return &User{d, uri, d.PeriodAt(now), signing.Issue(id), must(encryption.Issue(id))}
	}
	return user("sip:a@example.test"), user("sip:b@example.test")
})

func TestKeysArrive(t *testing.T) {
	a, b := users()
	gmk, csk := NewKey(GMK), NewKey(CSK)
	gmk.Parameters = &Parameters{Activation: now, Expiry: now.Add(time.Hour), Text: "é", Groups: []string{"sip:g1@example.test", "sip:g2@example.test"}}
	csk.Parameters = &Parameters{Revoked: true}
	for i, sent := range []Key{gmk, csk, NewKey(PCK)} {
		hidden := i == 1
		raw := must(a.Send(sent, Envelope{b.URI, now, hidden}))
		m := must(Parse(raw))
		got, err := b.Open(m, a.URI)
		if err != nil || !reflect.DeepEqual(got, sent) || !m.Time.Equal(now) || m.Remarks != nil {
			t.Errorf("got %+v in %+v (%v), want %+v", got, m, err, sent)
		}
		if bytes.Contains(raw, []byte(a.URI)) == hidden {
			t.Errorf("hidden is %v in %q", hidden, raw)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	a, b := users()
	k := NewKey(CSK)
	k.Parameters = &Parameters{}
	good := must(a.Send(k, Envelope{To: b.URI, Time: now}))
	sign := len(good) - eccsi.SignatureSize - 2
	data := bytes.Index(good, []byte{parameterSet, uidScheme, 1, 17, 4})
	set := func(at int, value byte) []byte { raw := slices.Clone(good); raw[at] = value; return raw }
	signed := func(raw []byte, end int) []byte { return slices.Concat(raw[:sign+2], a.Signer.Sign(raw[:end])) }
	flip := func(at int) []byte { return signed(set(at, good[at]^1), sign+2) }
	impostor := *b
	impostor.URI = a.URI
	for want, raw := range map[string][]byte{
		"the header is cut short":              nil,
		"neither binary nor base64":            []byte("ARo*"),
		"version 2":                            set(0, 2),
		"data type 0":                          set(1, 0),
		"payload of type 1,":                   set(2, 1),
		"has no T payload":                     set(2, 0),
		"PRF 0":                                set(3, 0),
		"reserved purpose 9":                   set(4, 0x90),
		"an empty map":                         set(8, 1),
		"map type 3":                           set(9, 3),
		"the T payload comes twice":            set(10, timePayload),
		"the T payload has type 2":             set(11, 2),
		"is in key period":                     set(12, 0xf0),
		"the RAND payload is empty":            set(21, 0),
		"the role 4":                           set(39, 4),
		"of role 2 is empty or comes twice":    set(39, responderRole),
		`the initiator is "xip:`:               set(43, 'x'),
		"the responder's KMS":                  set(data-2, 'x'),
		"parameter set 2":                      set(data, 2),
		"ID scheme 1":                          set(data+1, 1),
		"272 octets of data":                   set(data+3, 16),
		"the SAKKE payload does not open":      flip(data + 3 + sakke.DataSize),
		"payload does not decrypt":             flip(sign - 1),
		"not the CSB ID":                       flip(7),
		"has type 0 and length 129":            set(sign, 0),
		"1 octets after its signature":         append(slices.Clone(good), 0),
		"leaves out the type and length":       signed(good, sign),
		"was not signed by sip:a@example.test": must(impostor.Send(k, Envelope{To: b.URI, Time: now})),
		"the responder's UID":                  must(a.Send(k, Envelope{"sip:c@example.test", now, true})),
	} {
		m, err := Parse(raw)
		if err == nil {
			_, err = b.Open(m, a.URI)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for n := range good {
		if _, err := Parse(good[:n]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("%d octets: %v", n, err)
		}
	}
	text := *b.Domain
	text.TextUID = true
	reader := *b
	reader.Domain = &text
	if _, err := reader.Open(must(Parse(good)), a.URI); err == nil || !strings.Contains(err.Error(), "base64 text") {
		t.Errorf("UID as text: %v", err)
	}
	k.Rand = k.Rand[:8]
	if m := must(Parse(must(a.Send(k, Envelope{To: b.URI, Time: now})))); len(m.Remarks) != 1 {
		t.Errorf("a short RAND has the remarks %q", m.Remarks)
	}
}

func TestKeysWorkWithPionSRTP(t *testing.T) {
	a, b := users()
	context := func(m Master) *srtp.Context {
		return must(srtp.CreateContext(m.Key, m.Salt, srtp.ProtectionProfileAeadAes128Gcm, srtp.MasterKeyIndicator(m.MKI)))
	}
	speech := must((&rtp.Packet{Header: rtp.Header{Version: 2, SSRC: 7}, Payload: []byte("speech")}).Marshal())
	floor := must(rtcp.ApplicationDefined{SSRC: 7, Name: "MCPT", Data: []byte("talk")}.Marshal())
	for _, c := range []struct {
		purpose      Purpose
		right, wrong func(Key) Master
	}{
		{PCK, Key.FromCaller, Key.FromCallee},
		{GMK, func(k Key) Master { return k.FromMember(a.URI) }, func(k Key) Master { return k.FromMember(b.URI) }},
		{CSK, Key.FloorControl, Key.FromCaller},
	} {
		sent := NewKey(c.purpose)
		got := must(b.Open(must(Parse(must(a.Send(sent, Envelope{To: b.URI, Time: now})))), a.URI))
		sender, receiver := context(c.right(sent)), context(c.right(got))
		media, control := must(sender.EncryptRTP(nil, speech, nil)), must(sender.EncryptRTCP(nil, floor, nil))
		if mki := c.right(sent).MKI; !bytes.HasSuffix(media, mki) || !bytes.HasSuffix(control, mki) || !bytes.HasPrefix(mki, sent.ID.bytes()) {
			t.Errorf("%s: no MKI ends %x and %x", c.purpose, media, control)
		}
		if !bytes.Equal(must(receiver.DecryptRTP(nil, media, nil)), speech) || !bytes.Equal(must(receiver.DecryptRTCP(nil, control, nil)), floor) {
			t.Errorf("%s: the packets changed", c.purpose)
		}
		if _, err := context(c.wrong(got)).DecryptRTP(nil, media, nil); err == nil {
			t.Errorf("%s: another stream's keys decrypt", c.purpose)
		}
	}
}

func BenchmarkSendAndOpen(b *testing.B) {
	from, to := users()
	exchange := func() {
		must(to.Open(must(Parse(must(from.Send(NewKey(PCK), Envelope{To: to.URI, Time: now})))), from.URI))
	}
	exchange() // builds the tables
	for b.Loop() {
		exchange()
	}
}
