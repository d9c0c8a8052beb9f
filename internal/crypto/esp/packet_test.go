package esp

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

func sealed(t *testing.T, k keys, sequence uint32, payload string) []byte {
	t.Helper()
	packet, err := (&outbound{spi: 4096, sequence: sequence - 1}).seal(k, protocolUDP, []byte(payload))
	if err != nil {
		t.Fatal(err)
	}
	return packet
}

func TestEveryLengthOpensAndEveryChangeIsRefused(t *testing.T) {
	for _, cipher := range Suites() {
		k := newKeys(cipher, [16]byte{1}, [16]byte{2})
		for length := range 40 {
			text := strings.Repeat("x", length)
			packet := sealed(t, k, 1, text)
			var in inbound
			for i := range packet {
				changed := bytes.Clone(packet)
				changed[i] ^= 1
				for _, spoilt := range [][]byte{changed, packet[:max(i, headerBytes)]} {
					if _, _, fault := in.open(k, spoilt); fault == nil || fault.Path != "ESP/icv" {
						t.Fatalf("%s: spoilt at byte %d of %d: %v", cipher, i, len(packet), fault)
					}
				}
			}
			if protocol, payload, fault := in.open(k, packet); fault != nil || protocol != protocolUDP || string(payload) != text {
				t.Fatalf("%s: %d bytes open to protocol %d, %q, %v", cipher, length, protocol, payload, fault)
			}
		}
	}
}

func TestReplayWindow(t *testing.T) {
	k := newKeys(Suite{HMACSHA1, Null}, [16]byte{}, [16]byte{2})
	var in inbound
	for _, step := range []struct {
		sequence uint32
		payload  string
		want     verdict.Severity
	}{
		{1, "a", ""}, {3, "a", ""}, {2, "a", ""},
		{2, "a", verdict.Warning}, {2, "b", verdict.Failure},
		{100, "a", ""}, {37, "a", ""}, {36, "a", verdict.Warning}, {37, "b", verdict.Failure},
		{101, "a", ""}, {37, "a", verdict.Warning},
	} {
		var got verdict.Severity
		if _, _, fault := in.open(k, sealed(t, k, step.sequence, step.payload)); fault != nil {
			got = fault.Severity
		}
		if got != step.want {
			t.Errorf("packet %d %q: %q, want %q", step.sequence, step.payload, got, step.want)
		}
	}
}

// The packet is the ESP test case for GMAC in draft-mcgrew-gcm-test-01.
func TestAPublishedGMACPacketOpens(t *testing.T) {
	decode := func(text string) []byte {
		data, _ := hex.DecodeString(text)
		return data
	}
	k := keys{gcm: newGCM([16]byte(decode("4c80cdefbb5d10da906ac73c3613a634"))), salt: decode("22433c64")}
	inner := "45000030da3a00008001df3bc0a80005c0a800010800c6cd020007006162636465666768696a6b6c6d6e6f7071727374"
	_, payload, fault := new(inbound).open(k, decode("00004321000000070000000000000000"+inner+"01020201f2a9a836e155106aa8dcd618e4099aaa"))
	if fault != nil || !bytes.Equal(payload, decode(inner)) {
		t.Errorf("got %x, %v", payload, fault)
	}
}

// The values are from Python's hmac module.
func TestTheSaltsAndTheirKeys(t *testing.T) {
	ck, ik := [16]byte{1}, [16]byte{2}
	for suite, want := range map[Suite]keys{
		{OfCipher, AESGCM}: {gcm: newGCM(ck), salt: []byte("\x85\xef\xaa\x75"), encrypts: true},
		{AESGMAC, Null}:    {gcm: newGCM(ik), salt: []byte("\x1a\x82\xbb\xfb")},
	} {
		if !want.verifies(sealed(t, newKeys(suite, ck, ik), 1, "a")) {
			t.Errorf("%v has another key or salt", suite)
		}
	}
}
