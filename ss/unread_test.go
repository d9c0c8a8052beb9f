package ss_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestCheckDoesNotPassAClientThatGoesOnInTLS(t *testing.T) {
	t.Parallel()
	first := clitest.Run(t, "register.initial").Cases[0].Messages[0]
	frames := [][]byte{
		capturetest.UDP(first.From, first.To, first.Text),
		capturetest.TCP(first.From, "127.0.0.1:5061", layers.TCP{}, "\x17\x03\x03\x00\x02ab"),
	}
	for i, want := range []int{0, 3} {
		path := filepath.Join(t.TempDir(), "field.pcap")
		if err := os.WriteFile(path, capturetest.File(t, layers.LinkTypeRaw, frames[:i+1]...), 0o666); err != nil {
			t.Fatal(err)
		}
		got := clitest.Check(t, path)
		if got.Status != want || strings.Contains(strings.Join(got.Warnings, ""), "in TLS, which was not read") != (want == 3) {
			t.Errorf("%d packets: %+v", i+1, got)
		}
	}
}
