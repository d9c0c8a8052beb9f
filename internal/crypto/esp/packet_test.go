package esp

import (
	"bytes"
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
	for _, cipher := range []Cipher{Null, AESCBC} {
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
	k := newKeys(Null, [16]byte{}, [16]byte{2})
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
