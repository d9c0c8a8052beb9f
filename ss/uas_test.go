package ss_test

import (
	"bytes"
	"compress/zlib"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// A step cannot accept what SIP has a server refuse. Only its table can fail the client for it.
func TestACaseSaysWhyItCannotAcceptARequest(t *testing.T) {
	for name, c := range map[string]struct {
		id, old, with, status, why string
		verdict                    verdict.Verdict
	}{
		"preconditions":  {"invite.group", "Supported:", "Require: precondition\r\nSupported:", "420", "precondition, so the request got 420", verdict.Inconc},
		"before ringing": {"call.cancel", "Answer-Mode: Auto", "Require: x-new\r\nAnswer-Mode: Manual", "420", "x-new, so the request got 420", verdict.Inconc},
		"another coding": {"invite.group", "Supported:", "Content-Encoding: br\r\nSupported:", "415", "br, so the request got 415", verdict.Inconc},
		"only CRCs":      {"invite.group", "max-red=0", "crc=1;max-red=0", "488", "without crc", verdict.Inconc},
		"only EVS":       {"invite.group", "AMR-WB", "EVS", "488", "a=rtpmap line for AMR-WB", verdict.Fail},
		"a short time":   {"invite.group", "Session-Expires: 900", "Session-Expires: 30", "422", "Session-Expires", verdict.Fail},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := startLab(t, c.id, "ss_auth=none", "pc_MCPTT_CallCancel=true")
			w := l.dial("tcp")
			w.signOn()
			invite := w.groupInvite()
			if c.id == "call.cancel" {
				invite = w.privateInvite()
			}
			w.send(edited(invite, c.old, c.with))
			w.awaitStatus(c.status)
			if run := l.Wait(); run.Cases[0].Verdict != c.verdict || !strings.Contains(strings.Join(strings.Fields(run.Output), " "), c.why) {
				t.Errorf("want %s, with %q:\n%s", c.verdict, c.why, run.Output)
			}
		})
	}
}

func TestACompressedINVITEIsJudged(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none")
	w := l.dial("udp")
	w.signOn()
	head, body, _ := strings.Cut(edited(w.groupInvite(), clientIDParam, ""), "\r\n\r\n")
	var deflated bytes.Buffer
	z := zlib.NewWriter(&deflated)
	_, _ = z.Write([]byte(body)) // a buffer takes all
	z.Close()
	w.call(withLength(head + "\r\nContent-Encoding: deflate\r\n\r\n" + deflated.String()))
	l.wantFailures("body/mcptt-info/mcptt-client-id")
}

// Such is the INVITE of an ordinary SIP phone.
func TestAnINVITEWithBareSDPIsTakenAndToldWhatItLacks(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none")
	w := l.dial("udp")
	w.signOn()
	speech := regexp.MustCompile(`(?s)m=application.*`).ReplaceAllString(offerPart, "")
	w.call(w.request("INVITE", serverURI, serverURI, []string{"Contact: <sip:radio@127.0.0.1:7200>"}, speech))
	failures, output := l.failures()
	for _, path := range []string{"Accept-Contact", "P-Preferred-Service", "body/mcptt-info"} {
		if !slices.Contains(failures, path) {
			t.Errorf("no failure at %s among %v:\n%s", path, failures, output)
		}
	}
}
