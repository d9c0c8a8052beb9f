package secrtp

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
)

var packets = map[string][]byte{
	"RTP":  []byte("\x80\x61\x00\x01\x00\x00\x00\x00ssrcsome speech"),
	"RTCP": []byte("\x80\xcc\x00\x03ssrcMCPT\x00\x02\x05\x00"),
}

func TestOnlyAnUntouchedPacketOpens(t *testing.T) {
	pck := mikey.NewKey(mikey.PCK)
	caller, callee := New(pck.FromCaller(), pck.FromCallee()), New(pck.FromCallee(), pck.FromCaller())
	for name, packet := range packets {
		sealed, err := caller.Seal(packet)
		if err != nil || bytes.Contains(sealed, packet[12:]) {
			t.Fatalf("%s is sealed as %x: %v", name, sealed, err)
		}
		if plain, err := callee.Open(sealed); err != nil || !bytes.Equal(plain, packet) {
			t.Errorf("%s opens as %x: %v", name, plain, err)
		}
		if _, err := caller.Open(sealed); err == nil {
			t.Errorf("%s opens under the other direction's key", name)
		}
		for i := range sealed {
			spoilt := slices.Clone(sealed)
			spoilt[i] ^= 1
			if _, err := callee.Open(spoilt); err == nil {
				t.Errorf("%s opens with octet %d changed", name, i)
			}
			if _, err := callee.Open(slices.Concat(sealed[:min(i, len(sealed)-5)], pck.FromCaller().MKI)); err == nil {
				t.Errorf("%s opens when it is cut to %d octets", name, i)
			}
		}
	}
}

func TestAListenerFindsATalkersKeyByItsMKI(t *testing.T) {
	gmk := mikey.NewKey(mikey.GMK)
	var talker, listener Channel
	talker.SendWith(gmk.FromMember("sip:b@example.test"))
	sealed, _ := talker.Seal(packets["RTP"])
	if _, err := listener.Open(sealed); !errors.Is(err, ErrUnknownKey) {
		t.Fatalf("without the key: %v", err)
	}
	master, found := gmk.FromMKI(sealed[len(sealed)-mikey.GroupMKISize:])
	if !found {
		t.Fatal("the MKI is not of the GMK")
	}
	listener.Accept(master)
	if _, err := listener.Open(sealed); err != nil {
		t.Error(err)
	}
}
