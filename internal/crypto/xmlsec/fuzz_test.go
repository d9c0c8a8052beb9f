package xmlsec

import (
	"strings"
	"testing"
)

func FuzzDecrypt(f *testing.F) {
	hidden, err := key.Encrypt([]byte(document))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(hidden)
	f.Add([]byte(key.EncryptURI("sip:secret@example.test")))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = Keys{key}.Decrypt(data) // it must only return
		_, _ = Keys{key}.DecryptURI(string(data))
		if plain, err := (Keys{{ID: key.ID}}).DecryptURI(string(data)); err == nil {
			t.Fatalf("another key opens it: %s", plain)
		}
	})
}

func FuzzVerify(f *testing.F) {
	f.Add(key.Sign(Part{"c", []byte(document)}), []byte(document))
	f.Fuzz(func(t *testing.T, signatures, body []byte) {
		if err := (Keys{key}).Verify(signatures, Part{"c", body}); err == nil && string(body) != document {
			t.Fatalf("a body that nobody signed is accepted: %s", body)
		}
	})
}

func TestNoEntityIsExpanded(t *testing.T) {
	plain, err := Keys{key}.Decrypt([]byte(`<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>`))
	if err == nil || !strings.Contains(err.Error(), "&e;") {
		t.Errorf("got %s, %v", plain, err)
	}
}
