package floor_test

import (
	"encoding/hex"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

func octets(t testing.TB, written string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(written, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func lines(written string) (all []floor.Line) {
	for line := range strings.SplitSeq(written, "; ") {
		name, value, _ := strings.Cut(line, ": ")
		all = append(all, floor.Line{Name: name, Value: value})
	}
	return all
}

var samples = []struct{ lines, octets, summary string }{
	{"MCPT: Floor Request; Floor-Priority: 9; Floor-Indicator: emergency queueing", "80cc0004 00000007 4d435054 00020900 0d021400",
		"Floor Request; sender: 7; Floor-Priority: 9; Floor-Indicator: emergency queueing"},
	{"MCPT: Floor Deny; ack-required: true; Reject-Cause: 7 no room", "93cc0005 00000007 4d435054 02090007 6e6f2072 6f6f6d00",
		"Floor Deny; ack-required: true; sender: 7; Reject-Cause: 7, phrase no room"},
	{"MCPT: Floor Taken; Granted-Party: sip:b@c; SSRC: 258", "82cc0007 00000007 4d435054 04077369 703a6240 63000000 0e060000 01020000",
		"Floor Taken; sender: 7; Granted-Party: sip:b@c; SSRC: 258"},
	{"MCPC: Connect; Session-Identity: 3 sip:s; Media-Streams: 1 2; PCK-I-Message: abcd",
		"80cc0007 00000007 4d435043 01060373 69703a73 00020102 c00002ab cd000000",
		"Connect; sender: 7; Session-Identity: 3, uri sip:s; Media-Streams: 1, control 2; PCK-I-Message: abcd"},
	{"MCMC: Map Group To Bearer; Subchannel: 239.0.0.1 1 2 9 8", "80cc0006 00000007 4d434d43 000e1200 00000009 00000008 ef000001",
		"Map Group To Bearer; sender: 7; Subchannel: 239.0.0.1, audio-line 1, floor-line 2, floor-port 9, media-port 8"},
	{"MCMC: Bearer Announcement; TMGI: 0102; TMGI: 0304", "83cc0003 4d434d43 01020102 01020304", "Bearer Announcement; TMGI: 0102; TMGI: 0304"},
}

func TestBuildAndScan(t *testing.T) {
	var datagram []byte
	for _, sample := range samples {
		want := octets(t, sample.octets)
		if got, err := floor.Build(7, lines(sample.lines)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %x, %v; want %x", sample.lines, got, err, want)
		}
		datagram = append(datagram, want...)
	}
	messages := floor.Scan(datagram)
	if len(messages) != len(samples) {
		t.Fatalf("one datagram gave %d of its %d messages", len(messages), len(samples))
	}
	for i, m := range messages {
		if got := floor.Summary(m); got != samples[i].summary || len(m.Faults) > 0 {
			t.Errorf("got %s with %v, want %s", got, m.Faults, samples[i].summary)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct {
		name, octets, path string
		gravity            field.Gravity
	}{
		{"version 1", "40cc0002 00000001 4d435054", "MCPT/version", field.Breach},
		{"length in octets", "80cc000c 00000001 4d435054", "MCPT/length", field.Breach},
		{"length of 0", "80cc0000 00000001 4d435054", "MCPT/length", field.Breach},
		{"padding bit", "a0cc0003 00000001 4d435054 00000004", "MCPT/padding", field.Breach},
		{"request that wants an ack", "90cc0002 00000001 4d435054", "MCPT/ack-required", field.Breach},
		{"later subtype", "8ccc0002 00000001 4d435054", "MCPT/subtype", field.Tolerated},
		{"short priority", "80cc0003 00000001 4d435054 00010500", "MCPT/Floor-Priority", field.Breach},
		{"field past the end", "80cc0003 00000001 4d435054 06096162", "MCPT/User-ID", field.Breach},
		{"not UTF-8", "80cc0003 00000001 4d435054 0602fffe", "MCPT/User-ID", field.Breach},
		{"dirty padding", "80cc0003 00000001 4d435054 060161ff", "MCPT/User-ID", field.Unconfirmed},
		{"doubled field", "80cc0004 00000001 4d435054 00020500 00020600", "MCPT/Floor-Priority", field.Unconfirmed},
		{"early field ID", "80cc0003 00000001 4d435054 66020500", "MCPT/field-102", field.Tolerated},
		{"compound", "80c90001 00000001 80cc0002 00000001 4d435054", "MCPT", field.Breach},
		{"short subchannel", "80cc0003 00000001 4d434d43 00021200", "MCMC/Subchannel", field.Breach},
		{"text", "68656c6c6f", "RTCP", field.Breach},
	} {
		messages := floor.Scan(octets(t, c.octets))
		if len(messages) != 1 || len(messages[0].Faults) != 1 {
			t.Errorf("%s: want one message with one fault, got %+v", c.name, messages)
		} else if f := messages[0].Faults[0]; f.Path != c.path || f.Gravity != c.gravity {
			t.Errorf("%s: got %+v", c.name, f)
		}
	}
}

func TestOthersAreSkipped(t *testing.T) {
	if got := floor.Scan(octets(t, "80c90001 00000001 80cc0002 00000001 41424344")); len(got) != 0 {
		t.Errorf("a report and another application's packet gave %+v", got)
	}
	m := floor.Scan(octets(t, "80cc0004 00000001 4d435054 50016100 00020500"))[0]
	if len(m.Faults) > 0 || m.Text("MCPT/Floor-Priority") != "5" {
		t.Errorf("after an unknown field: %s, %v", floor.Summary(m), m.Faults)
	}
}

func TestBuildNamesTheCause(t *testing.T) {
	for written, want := range map[string]string{
		"Duration: 1":                                                   "starts with",
		"MCPT: Floor Grant":                                             `no message "Floor Grant"`,
		"MCPT: Floor Idle; Colour: red":                                 "Colour of Floor Idle: MCPT has no such field",
		"MCPT: Floor Granted; Floor-Priority: 256":                      "from 0 to 255",
		"MCPT: Floor Granted; Duration: 1 2":                            "more than the field holds",
		"MCPT: Floor Idle; Floor-Indicator: loud":                       `"loud" is not one of`,
		"MCPT: Floor Taken; Granted-Party: " + strings.Repeat("a", 256): "256 octets",
	} {
		if _, err := floor.Build(1, lines(written)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", written, err, want)
		}
	}
}

func TestSharedAnotherClientsPackets(t *testing.T) {
	for name, want := range map[string]string{
		"09-group-floor-subtype0.rtcp": "Floor Request; sender: 3115410006; Floor-Priority: 7",
		"10-group-floor-subtype4.rtcp": "Floor Release; sender: 3115410006",
	} {
		data, err := os.ReadFile(sharedtest.Path(t, "third-party/mcop/"+name))
		if err != nil {
			t.Fatal(err)
		}
		if got := floor.Scan(data); len(got) != 1 || floor.Summary(got[0]) != want || len(got[0].Faults) > 0 {
			t.Errorf("%s: want %s, got %+v", name, want, got)
		}
	}
}

func FuzzScan(f *testing.F) {
	for _, sample := range samples {
		data := octets(f, sample.octets)
		for end := range data {
			f.Add(data[:end+1])
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, m := range floor.Scan(data) {
			floor.Summary(m)
			for _, fault := range m.Faults {
				if fault.Span.Start > fault.Span.End || fault.Span.End > len(data) {
					t.Errorf("%+v lies outside the %d octets", fault, len(data))
				}
			}
		}
	})
}
