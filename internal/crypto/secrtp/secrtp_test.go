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
	master, found := gmk.FromTalker(sealed)
	if !found {
		t.Fatal("the MKI is not of the GMK")
	}
	listener.Accept(master)
	if _, err := listener.Open(sealed); err != nil {
		t.Error(err)
	}
}

func TestOnlyAGroupsSpeechCarriesItsRolloverCounter(t *testing.T) {
	member, caller := mikey.NewKey(mikey.GMK).FromMember("sip:b@example.test"), mikey.NewKey(mikey.PCK).FromCaller()
	talker := New(member, member)
	seal := func(number string) []byte {
		sealed, _ := talker.Seal(slices.Concat(packets["RTP"][:2], []byte(number), packets["RTP"][4:]))
		return sealed
	}
	first, wrapped := seal("\xff\xff"), seal("\x00\x00")
	for counter, sealed := range [][]byte{first, wrapped} {
		if !bytes.HasSuffix(sealed, slices.Concat(member.MKI, []byte{0, 0, 0, byte(counter)})) {
			t.Errorf("%x does not end in the MKI and the counter %d", sealed, counter)
		}
		if _, err := New(member, member).Open(sealed); err != nil {
			t.Errorf("a listener who joins at the counter %d: %v", counter, err)
		}
	}
	if _, err := talker.Open(first[:len(first)-4]); !errors.Is(err, ErrNoRollover) {
		t.Errorf("without the counter: %v", err)
	}
	first[14] ^= 1
	if _, err := talker.Open(first[:len(first)-4]); !errors.Is(err, ErrUnknownKey) {
		t.Errorf("forged, and without the counter: %v", err)
	}
	if sealed, _ := New(caller, caller).Seal(packets["RTP"]); !bytes.HasSuffix(sealed, caller.MKI) {
		t.Errorf("a private call's %x does not end in its MKI", sealed)
	}
}
