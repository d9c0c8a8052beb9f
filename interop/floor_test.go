//go:build interop

package interop

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// floorFields are Wireshark's names for what the simulator sends.
var floorFields = [][2]string{
	{"subtype", "rtcp.app.subtype"},
	{"duration", "rtcp.app_data.mcptt.duration"},
	{"priority", "rtcp.app_data.mcptt.priority"},
	{"party", "rtcp.mcptt.granted_partys_id"},
	{"may-request", "rtcp.app_data.mcptt.perm_to_req_floor"},
	{"sequence", "rtcp.app_data.mcptt.msg_seq_num"},
	{"denied", "rtcp.app_data.mcptt.rej_cause.floor_deny"},
	{"revoked", "rtcp.app_data.mcptt.rej_cause.floor_revoke"},
	{"cause", "rtcp.app_data.mcptt.rej_cause"}, // with the acknowledgement bit, it does not tell which
	{"phrase", "rtcp.mcptt.rej_phrase"},
	{"position", "rtcp.app_data.mcptt.queue_pos_inf"},
	{"queue-priority", "rtcp.app_data.mcptt.queue_pri_lev"},
	{"source", "rtcp.app_data.mcptt.source"},
	{"acknowledged", "rtcp.app_data.mcptt.msg_type"},
	{"indicator", "rtcp.app_data.mcptt.floor_ind"},
	{"complaint", "_ws.expert.message"},
}

// portOf returns the simulator's port that sent a message with that summary.
func portOf(t *testing.T, c reports.Case, summary string) string {
	t.Helper()
	for _, m := range c.Messages {
		if m.Direction == reports.ToClient && m.Summary == summary {
			return m.From[strings.LastIndex(m.From, ":")+1:]
		}
	}
	t.Fatalf("%s sent no %s", c.ID, summary)
	return ""
}

// decodedAs returns the fields of the frames on a port, which has that protocol.
func decodedAs(t *testing.T, capture, port, protocol, filter string, fields [][2]string, options ...string) (lines []string) {
	t.Helper()
	args := append([]string{"-n", "-r", capture, "-d", "udp.port==" + port + "," + protocol, "-Y", filter, "-T", "fields"}, options...)
	for _, f := range fields {
		args = append(args, "-e", f[1])
	}
	out, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
	if err != nil {
		t.Fatalf("tshark %s: %v", strings.Join(args, " "), err)
	}
	for line := range strings.Lines(string(out)) {
		var pairs []string
		for i, value := range strings.Split(strings.TrimRight(line, "\r\n"), "\t") {
			if value != "" {
				pairs = append(pairs, fields[i][0]+"="+value)
			}
		}
		lines = append(lines, strings.Join(pairs, " "))
	}
	return lines
}

func TestWiresharkReadsEachFloorMessageAsWeMeantIt(t *testing.T) {
	const userB = "sip:bravo@mcptt.example.test"
	normal, emergency := " indicator="+strconv.Itoa(0x8400), " indicator="+strconv.Itoa(0x1400)
	granted, ack := "subtype=1 duration=128 priority=5", "subtype=10 source=2 acknowledged=4"
	taken := "subtype=2 party=" + userB + " may-request=1 sequence=2" + normal
	start := []string{granted + normal, ack, "subtype=5 sequence=1" + normal}
	want := map[string][]string{
		"floor.deny":   append(start, taken, "subtype=3 denied=1 phrase=Another MCPTT client has permission"+normal),
		"floor.revoke": append(start, granted+normal, "subtype=6 revoked=4 phrase=Media Burst pre-empted"+normal, ack, taken),
		"floor.queue": append(start, taken, "subtype=9 position=2 queue-priority=5"+normal, "subtype=9 position=1 queue-priority=5"+normal,
			granted+normal, ack, "subtype=5 sequence=3"+normal),
		"floor.ack": append(start, "subtype=17 duration=128 priority=5"+normal, ack, "subtype=21 sequence=2"+normal,
			"subtype=18 party="+userB+" may-request=1 sequence=3"+normal, "subtype=19 cause=1"+normal),
		"floor.emergency": {granted + emergency, ack, "subtype=5 sequence=1" + emergency, granted + emergency, ack, "subtype=5 sequence=2" + emergency},
	}
	// With long timers the client repeats nothing, and so neither does the network.
	args := clitest.Set("px_MCPTT_ID_User_B="+userB, "ue_t100=1m", "ue_t101=1m", "ue_t104=1m")
	for id := range want {
		args = append(args, id)
	}
	run := clitest.Run(t, args...)
	if len(run.Cases) != len(want) {
		t.Fatal(run.Output)
	}
	for _, c := range run.Cases {
		port := portOf(t, c, "Floor Granted")
		if got := decodedAs(t, filepath.Join(run.Dir, c.Capture), port, "rtcp", "udp.srcport=="+port, floorFields); !slices.Equal(got, want[c.ID]) {
			t.Errorf("%s: Wireshark read\n%s\nwant\n%s", c.ID, strings.Join(got, "\n"), strings.Join(want[c.ID], "\n"))
		}
	}
}

func TestWiresharkReadsTheSpeechAsAMRWB(t *testing.T) {
	run := clitest.Run(t, append(clitest.Set("ss_talk_burst=60ms"), "floor.listen")...)
	c := run.Cases[0]
	port := portOf(t, c, "RTP")
	fields := [][2]string{{"type", "rtp.p_type"}, {"marker", "rtp.marker"}, {"mode", "amr.wb.toc.ft"}, {"complaint", "_ws.expert.message"}}
	read := func(filter string) []string {
		return decodedAs(t, filepath.Join(run.Dir, c.Capture), port, "rtp", filter, fields,
			"-o", "amr.encoding.version:RFC 3267 BW-efficient", "-o", "amr.mode:Wideband AMR")
	}
	spelt := strings.NewReplacer("True", "1", "False", "0") // by version
	if got := spelt.Replace(strings.Join(read("udp.srcport=="+port), "; ")); got != "type=97 marker=1 mode=2; type=97 marker=0 mode=2; type=97 marker=0 mode=2" {
		t.Errorf("the simulator's talk burst reads %s", got)
	}
	if got := read("udp.dstport==" + port); len(got) == 0 || spelt.Replace(got[0]) != "type=97 marker=1 mode=8" {
		t.Errorf("the reference client's talk burst reads %q", got)
	}
}
