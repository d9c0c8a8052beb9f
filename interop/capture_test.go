//go:build interop

package interop

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
)

// rewritten runs one of Wireshark's tools, in whose arguments OUT is the file that it writes.
func rewritten(t *testing.T, tool string, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "capture")
	args = slices.Clone(args)
	args[slices.Index(args, "OUT")] = out
	if output, err := exec.CommandContext(t.Context(), tool, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s %q: %v\n%s", tool, args, err, output)
	}
	return out
}

// results words each message's result, without its place.
func results(checked clitest.Checked) (lines []string) {
	for _, m := range checked.Messages {
		lines = append(lines, fmt.Sprint(m.Message, " ", m.Template, m.Verdict, m.Findings, m.Unchecked))
	}
	return lines
}

func methods(checked clitest.Checked) string {
	var names []string
	for _, m := range checked.Messages {
		names = append(names, m.Message)
	}
	return strings.Join(names, " ")
}

func TestCheckReadsWhatWiresharksToolsWrite(t *testing.T) {
	original, device := sharedtest.Path(t, "third-party/mcop/tcp.pcap"), sharedtest.Path(t, "third-party/mcop/pixit.yaml")
	want := results(clitest.Check(t, original, "--pixit", device))
	if len(want) != 8 {
		t.Fatalf("the client sent 8 requests, not %d", len(want))
	}
	rawIP := rewritten(t, "editcap", "-L", "-C", "14", "-T", "rawip", original, "OUT")
	for name, file := range map[string]string{
		"pcapng":          rewritten(t, "editcap", "-F", "pcapng", "-a", "17:a comment", original, "OUT"),
		"nanoseconds":     rewritten(t, "editcap", "-F", "nsecpcap", original, "OUT"),
		"raw IP":          rawIP,
		"each twice":      rewritten(t, "mergecap", "-w", "OUT", original, original),
		"two link types":  rewritten(t, "mergecap", "-w", "OUT", rewritten(t, "editcap", "-r", original, "OUT", "1-16"), rewritten(t, "editcap", rawIP, "OUT", "1-16")),
		"no handshake":    rewritten(t, "editcap", original, "OUT", "1-3"),
		"a late delivery": rewritten(t, "mergecap", "-w", "OUT", original, rewritten(t, "editcap", "-t", "0.7", original, "OUT")),
	} {
		if checked := clitest.Check(t, file, "--pixit", device); !slices.Equal(results(checked), want) || len(checked.Warnings) > 0 {
			t.Errorf("%s: got %s, with the warnings %q", name, strings.Join(results(checked), "\n"), checked.Warnings)
		}
	}

	whole, err := os.ReadFile(rewritten(t, "editcap", "-F", "pcapng", original, "OUT"))
	cut := filepath.Join(t.TempDir(), "cut")
	if err != nil || os.WriteFile(cut, whole[:len(whole)-1200], 0o666) != nil {
		t.Fatal("cannot cut the capture", err)
	}
	for _, damaged := range []struct{ file, methods, warning string }{
		{cut, "REGISTER REGISTER PUBLISH PUBLISH INVITE ACK BYE", "cut off after packet 32"},
		{rewritten(t, "editcap", original, "OUT", "11"), "REGISTER REGISTER PUBLISH INVITE ACK BYE REGISTER", "bytes of a SIP stream are missing"},
		{rewritten(t, "editcap", "-s", "1500", original, "OUT"), "REGISTER REGISTER ACK BYE REGISTER", "snapshot length (3 times, first at packet 11)"},
	} {
		checked := clitest.Check(t, damaged.file, "--pixit", device)
		if methods(checked) != damaged.methods || len(checked.Warnings) != 1 || !strings.Contains(checked.Warnings[0], damaged.warning) {
			t.Errorf("got %s and %q, want %s and %q", methods(checked), checked.Warnings, damaged.methods, damaged.warning)
		}
		for _, m := range checked.Messages {
			if m.Message != "INVITE" && m.Message != "PUBLISH" && m.Verdict != "pass" {
				t.Errorf("a loss made the %s fail: %v", m.Message, m.Findings)
			}
		}
	}
}

func TestCheckReadsHeadersThatText2pcapWrote(t *testing.T) {
	run := clitest.Run(t, append(clitest.Set("ss_security=none", "ss_auth=none", "ref_faults=omit-location"), "invite.emergency-alert")...)
	_, port, _ := strings.Cut(run.Cases[0].Messages[0].To, ":")
	for name, headers := range map[string][]string{
		"UDP and IPv4": {"-u", "40000," + port, "-4", "192.0.2.7,127.0.0.1"},
		"TCP and IPv6": {"-T", "40000," + port, "-6", "2001:db8::7,2001:db8::1"},
	} {
		var dump strings.Builder
		for _, m := range run.Cases[0].Messages {
			if !strings.Contains(m.Text, "SIP/2.0") {
				continue
			}
			size := len(m.Text)
			if headers[0] == "-T" {
				size = 97
			}
			for piece := range slices.Chunk([]byte(m.Text), size) {
				fmt.Fprintf(&dump, "%s\n000000 % x\n", map[bool]string{true: "I", false: "O"}[m.Direction == reports.FromClient], piece)
			}
		}
		text := filepath.Join(t.TempDir(), "dump.txt")
		if err := os.WriteFile(text, []byte(dump.String()), 0o666); err != nil {
			t.Fatal(err)
		}
		checked := clitest.Check(t, rewritten(t, "text2pcap", append(headers, "-D", text, "OUT")...))
		var failures []string
		for _, m := range checked.Messages {
			for _, f := range m.Findings {
				failures = append(failures, m.Message+" "+f.Path)
			}
		}
		if !slices.Equal(failures, []string{"INVITE body/location-info"}) || !strings.Contains(methods(checked), "INVITE ACK") || len(checked.Warnings) > 0 {
			t.Errorf("%s: in %s, found %q and warned %q", name, methods(checked), failures, checked.Warnings)
		}
	}
}
