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
	if got := trk.content(key).Wrapped.Value; got != base64.StdEncoding.EncodeToString(want) {
		t.Errorf("got %s", got)
	}
	pvt := bytes.Repeat([]byte{0xaa}, 65)
	if padded, err := trk.read("PVT", trk.content(pvt), false); err != nil || !bytes.Equal(padded[65:], []byte{0, 0, 0, 0, 0, 0, 7}) {
		t.Errorf("padded as %x: %v", padded, err)
	}
	if _, err := new(TransportKey).read("PVT", trk.content(pvt), true); err == nil {
		t.Error("it unwraps under another key")
	}
}
