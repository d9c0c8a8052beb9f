//go:build interop

package interop

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// Wireshark does not know the fields of MCPC, so only their framing is checked.
func TestWiresharkReadsAPreEstablishedSession(t *testing.T) {
	run := clitest.Run(t, "6.2.10")
	c := run.Cases[0]
	capture, port := filepath.Join(run.Dir, c.Capture), portOf(t, c, "Connect")
	got := decodedAs(t, capture, port, "rtcp", "rtcp.app.name && udp.srcport=="+port, [][2]string{
		{"name", "rtcp.app.name"}, {"subtype", "rtcp.app.subtype"}, {"length", "rtcp.length_check"},
	})
	if want := []string{"name=MCPC subtype=16 length=1", "name=MCPC subtype=17 length=1"}; !slices.Equal(slices.Compact(got), want) {
		t.Errorf("got %q, want %q", got, want)
	}

	floorPort, _ := strconv.Atoi(port)
	for _, port := range []int{floorPort - 1, floorPort} {
		got := decodedAs(t, capture, strconv.Itoa(port), "stun", "stun.type && udp.srcport=="+strconv.Itoa(port), [][2]string{
			{"type", "stun.type"}, {"fingerprint", "stun.att.crc32.status"}, {"address", "stun.att.ipv4"},
		})
		if want := "type=0x0101 fingerprint=1 address=127.0.0.1"; strings.Join(got, "\n") != want {
			t.Errorf("port %d sent %q, want %q", port, got, want)
		}
	}
}
