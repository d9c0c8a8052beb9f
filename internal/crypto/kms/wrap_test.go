package kms

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"testing"
)

func TestWrapIsThatOfRFC3394(t *testing.T) {
	var trk TransportKey
	for i := range trk.Key {
		trk.Key[i] = byte(i)
	}
	// Section 4.6.
	key, _ := hex.DecodeString("00112233445566778899AABBCCDDEEFF000102030405060708090A0B0C0D0E0F")
	want, _ := hex.DecodeString("28C9F404C4B810F4CBCCB35CFB87F8263F5786E2D80ED326CBC7F0E71A99F43BFB988B9B7A02DD21")
	if got := trk.content("", key).Wrapped.Value; got != base64.StdEncoding.EncodeToString(want) {
		t.Errorf("got %s", got)
	}
	pvt := bytes.Repeat([]byte{0xaa}, 65)
	if padded, err := trk.read("", "PVT", trk.content("", pvt), false); err != nil || !bytes.Equal(padded[65:], []byte{0, 0, 0, 0, 0, 0, 7}) {
		t.Errorf("padded as %x: %v", padded, err)
	}
	if _, err := new(TransportKey).read("", "PVT", trk.content("", pvt), true); err == nil {
		t.Error("it unwraps under another key")
	}
}

// The answer is that of "openssl enc -id-aes256-wrap", under a key from "openssl dgst -mac HMAC".
func TestDerivedWrapAgreesWithOpenSSL(t *testing.T) {
	trk := TransportKey{ID: "AAAAAQ==", Derived: true}
	for i := range trk.Key {
		trk.Key[i] = byte(i)
	}
	const user, ssk = "sip:ann@example.test", "abcdefghijklmnopqrstuvwxyz012345"
	c := trk.content(user, []byte(ssk))
	if c.Wrapped.Value != "Tk1Hc+C/N0efTU7VFG7GKHqVSFhoOqKZ6IziLtaxPipUbtvlaX+raySvB39gsB1S" || c.Wrapped.Info.Name != trk.ID || c.Type != "EncKeyContentType" {
		t.Errorf("got %s and %+v", c.Type, c.Wrapped)
	}
	if key, err := trk.read(user, "SSK", c, false); err != nil || string(key) != ssk {
		t.Errorf("it unwraps as %q: %v", key, err)
	}
	if _, err := trk.read("sip:bob@example.test", "SSK", c, false); err == nil {
		t.Error("it unwraps for another user")
	}
	derived := config
	derived.Transport = &trk
	powerOn(t, must(New(derived)), &Reader{Transport: &trk})
}
