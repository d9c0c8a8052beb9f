//go:build interop

package interop

import (
	"net/netip"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// dissected returns a line of fields for each frame that passes the filter.
func dissected(t *testing.T, capture, filter string, fields ...string) []string {
	t.Helper()
	args := []string{"-n", "-r", capture, "-Y", filter, "-T", "fields", "-E", "separator=/s"}
	for _, protocol := range []string{"ip", "udp", "tcp"} {
		args = append(args, "-o", protocol+".check_checksum:TRUE")
	}
	// A free port may be one that Wireshark knows for another protocol.
	args = append(args, "-o", "udp.try_heuristic_first:TRUE", "-o", "tcp.try_heuristic_first:TRUE")
	for _, name := range fields {
		args = append(args, "-e", name)
	}
	out, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
	if err != nil {
		t.Fatalf("tshark %s: %v", strings.Join(args, " "), err)
	}
	var lines []string
	for line := range strings.Lines(string(out)) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines
}

func TestWiresharkReadsACasesCapture(t *testing.T) {
	for _, over := range [][3]string{{"udp", "ip", "127.0.0.1:0"}, {"tcp", "ip", "127.0.0.1:0"}, {"udp", "ipv6", "[::1]:0"}, {"tcp", "ipv6", "[::1]:0"}} {
		t.Run(over[0]+"-"+over[1], func(t *testing.T) {
			run := clitest.Run(t, append(clitest.Set("ref_transport="+over[0], "ss_listen="+over[2], "ref_faults=omit-location"), "invite.emergency-alert")...)
			c := run.Cases[0]
			var want []string
			for _, m := range c.Messages {
				if line, _, _ := strings.Cut(m.Text, "\r\n"); strings.Contains(line, "SIP/2.0") {
					want = append(want, line)
				}
			}
			capture := filepath.Join(run.Dir, c.Capture)
			sound := "sip && !_ws.malformed && !tcp.analysis.flags && " + over[0] + ".checksum.status == 1 && " + over[1]
			if got := dissected(t, capture, sound, "sip.Request-Line", "sip.Status-Line"); len(want) < 8 || !slices.Equal(got, want) {
				t.Errorf("Wireshark read\n%q\nof\n%q", got, want)
			}
			if got := dissected(t, capture, `frame.comment contains "fail: body/location-info"`, "sip.Method"); !slices.Equal(got, []string{"INVITE"}) {
				t.Errorf("the finding is a comment on %q", got)
			}
		})
	}
}

func TestWiresharkReadsFloorControlAndLongMessages(t *testing.T) {
	client, server := netip.MustParseAddrPort("192.0.2.1:41002"), netip.MustParseAddrPort("[::]:41004")
	const size = 100_000
	long := "MESSAGE sip:a@example.test SIP/2.0\r\nCSeq: 1 MESSAGE\r\nContent-Length: " + strconv.Itoa(size) + "\r\n\r\n" + strings.Repeat("x", size)
	floorRequest := "\x80\xcc\x00\x03\x00\x00\x00\x01MCPT\x00\x02\x05\x00" // TS 24.380 8.2.4, with priority 5
	dir := t.TempDir()
	err := reports.Write(dir, reports.Result{Cases: []reports.Case{{ID: "a", Packets: []reports.Packet{
		{Time: time.Unix(1, 5), From: client, To: server, Data: []byte(floorRequest)},
		{Time: time.Unix(2, 0), From: client, To: server, Data: []byte(long), Stream: true},
	}}}})
	if err != nil {
		t.Fatal(err)
	}
	got := dissected(t, filepath.Join(dir, "captures", "a.pcapng"), "rtcp || sip", "frame.time_epoch", "ip.src", "rtcp.app_data.mcptt.priority", "sip.Content-Length")
	if want := []string{"1.000000005 192.0.2.1 5", "2.000000000 192.0.2.1  100000"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
