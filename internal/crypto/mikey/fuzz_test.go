package mikey

import (
	"encoding/base64"
	"testing"
)

// FuzzParseAndOpen shows that no change to a message gives another key.
func FuzzParseAndOpen(f *testing.F) {
	a, b := users()
	k := Key{ID: KeyID(GMK)<<28 | 1, Rand: make([]byte, minRand)} // the same in every process
	k.Secret[0] = 1
	k.Parameters = &Parameters{Activation: now, Text: "text", Groups: []string{"sip:g1@example.test"}}
	for _, hidden := range []bool{false, true} {
		raw := must(a.Send(k, Envelope{b.URI, now, hidden}))
		f.Add(raw)
		f.Add([]byte(base64.StdEncoding.EncodeToString(raw)))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		m, err := Parse(raw)
		if err != nil {
			return
		}
		if got, err := b.Open(m, a.URI); err == nil && (got.ID != k.ID || got.Secret != k.Secret) {
			t.Fatalf("it opens to the key %v, which nobody sent", got.ID)
		}
	})
}
