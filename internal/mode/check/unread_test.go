package check

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
)

func plainMessage(start, method string, number int, body string) string {
	return fmt.Sprintf("%s\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%d\r\nMax-Forwards: 70\r\nFrom: <sip:a@x.test>;tag=1\r\nTo: <sip:a@x.test>\r\n"+
		"Call-ID: c\r\nCSeq: %[3]d %s\r\nContent-Type: text/plain\r\nContent-Length: %d\r\n\r\n%s", start, ue, number, method, len(body), body)
}

func recorded(t *testing.T, packets ...[]byte) (_ reports.Result, unread string) {
	c := newChecker(t, settings.Sources{})
	record := NewRecord(c)
	warnings, err := check(t, c, capturetest.File(t, layers.LinkTypeRaw, packets...), func(m *Message) error {
		unread += m.Unread
		record.Add(m)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	record.EndInput(&Input{Name: "-"}, warnings)
	return record.Result(), unread
}

func TestAClientThatGoesOnEncryptedDoesNotPass(t *testing.T) {
	register := capturetest.UDP(ue, pcscf, plainMessage("REGISTER sip:x.test SIP/2.0", "REGISTER", 1, ""))
	tls := func(to string) []byte {
		return capturetest.TCP("192.0.2.7:50000", to, layers.TCP{}, "\x17\x03\x03\x00\x02ab")
	}
	esp := func(to string) []byte {
		return capturetest.IP(ue, to, layers.IPProtocolESP, layers.IPv4{}, gopacket.Payload(strings.Repeat("\x07", 64)))
	}
	for name, test := range map[string]struct {
		status string
		then   []byte
		want   string
	}{
		"TLS after a challenge": {"401", tls("192.0.2.1:7001"), "in TLS, which was not read (packet 3)"},
		"TLS on its own port":   {"200", tls("192.0.2.1:5061"), "in TLS"},
		"ESP":                   {"401", esp(pcscf), "in encrypted ESP"},
		"HTTPS":                 {"401", tls("192.0.2.1:443"), ""},
		"HTTPS on another port": {"200", tls("192.0.2.1:8443"), ""},
		"ESP to another host":   {"200", esp(scscf), ""},
	} {
		_, unread := recorded(t, register, capturetest.UDP(pcscf, ue, plainMessage("SIP/2.0 "+test.status+" X", "REGISTER", 1, "")), test.then)
		if !strings.Contains(unread, test.want) || test.want == "" && unread != "" {
			t.Errorf("%s: got %q, want %q", name, unread, test.want)
		}
	}
	record := NewRecord(newChecker(t, settings.Sources{}))
	record.current.Verdict = verdict.Pass
	record.Add(&Message{Unread: "TLS"})
	if record.EndInput(&Input{}, nil); record.Result().Verdict != verdict.Inconc {
		t.Errorf("the record is %s", record.Result().Verdict)
	}
}

func TestTheRecordIsLimitedInBytes(t *testing.T) {
	var packets [][]byte
	for n := range 250 {
		packets = append(packets, capturetest.UDP(ue, pcscf, plainMessage("REGISTER sip:x.test SIP/2.0", "REGISTER", n+1, strings.Repeat("x", 58000))))
	}
	result, _ := recorded(t, packets...)
	if kept := len(result.Cases[0].Messages); kept < 100 || kept*58000 > bytesForFailures+58000 || !strings.Contains(strings.Join(result.Notes, ""), fmt.Sprint(250-kept, " later messages")) {
		t.Errorf("%d messages were kept, with the notes %q", kept, result.Notes)
	}
}
