//go:build bench && unix

package bench

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
)

// BenchmarkCheck has check judge a capture that tshark only dissects.
func BenchmarkCheck(b *testing.B) {
	const packets = 50_000
	run := clitest.Run(b, "invite.emergency-alert")
	sample := sipOf(b, filepath.Join(run.Dir, run.Cases[0].Capture))
	check := []string{clitest.Binary(b), "check", "--pixit", run.PIXITFile(b)}
	file, judged := writeCalls(b, sample, packets)

	var peer time.Duration
	b.Run("tshark", func(b *testing.B) {
		peer = measure(b, packets, "tshark", "-n", "-r", file, "-Y", "sip", "-T", "fields", "-e", "sip.Method", "-e", "xml.tag")
	})
	beside := func(args ...string) func(*testing.B) {
		return func(b *testing.B) {
			if own := measure(b, judged, slices.Concat(check, args)...); peer > 0 {
				b.ReportMetric(peer.Seconds()/own.Seconds(), "times-as-fast")
			}
		}
	}
	b.Run("check", beside(file))
	b.Run("check-json", beside(file, "--json"))
	b.Run("check-10-times-the-size", func(b *testing.B) {
		file, judged := writeCalls(b, sample, 10*packets)
		measure(b, judged, append(check, file)...)
	})
}

func sipOf(b *testing.B, path string) (messages []capture.Payload) {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	reader, err := capture.NewReader(bufio.NewReader(file))
	if err != nil {
		b.Fatal(err)
	}
	for p := range reader.Payloads {
		if capture.LooksLikeSIP(p.Data) {
			messages = append(messages, p)
		}
	}
	return messages
}

var (
	callID      = regexp.MustCompile(`Call-ID: \S+`)
	identifiers = regexp.MustCompile(`Call-ID: |;tag=|;branch=z9hG4bK`)
)

// writeCalls writes the sample's registration, and then its call again and again
// with a new Call-ID, tags and branches. It returns how many messages the client sent.
func writeCalls(b *testing.B, sample []capture.Payload, packets int) (path string, fromClient int) {
	path = filepath.Join(b.TempDir(), "calls.pcap")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	add := capturetest.Writer(b, out, layers.LinkTypeRaw)
	start := slices.IndexFunc(sample, func(p capture.Payload) bool { return strings.HasPrefix(string(p.Data), "INVITE ") })
	write := func(p capture.Payload, text string) {
		if p.From == sample[0].From || p.From == sample[start].From {
			fromClient++
		}
		add(capturetest.UDP(p.From.String(), p.To.String(), text))
		packets--
	}
	var call []capture.Payload
	for i, p := range sample {
		if i < start {
			write(p, string(p.Data))
		} else if slices.Equal(callID.Find(p.Data), callID.Find(sample[start].Data)) {
			p.Data = identifiers.ReplaceAll(p.Data, []byte("${0}\x00"))
			call = append(call, p)
		}
	}
	for n := 0; packets > 0; n++ {
		for _, p := range call[:min(len(call), packets)] {
			write(p, strings.ReplaceAll(string(p.Data), "\x00", fmt.Sprintf("%06d", n)))
		}
	}
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return path, fromClient
}
