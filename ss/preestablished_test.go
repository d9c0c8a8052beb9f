package ss_test

import (
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// A device that always calls on its pre-established session is served, and not
// failed, in a case about on-demand calls.
func TestACallByREFERInAnOnDemandCase(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none", "ss_step_timeout=3s")
	w := l.dial("udp")
	control := floorSocket(t)
	request := func(method, uri, headers, body string) string {
		return fmt.Sprintf("%s %s SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK-%[1]s;rport\r\nFrom: <sip:a@example.test>;tag=1\r\nTo: <%[2]s>\r\n"+
			"Contact: <sip:a@%[3]s>\r\nCall-ID: %[1]s\r\nCSeq: 1 %[1]s\r\nMax-Forwards: 70\r\n%[4]sContent-Length: %d\r\n\r\n%s",
			method, uri, w.LocalAddr(), headers, len(body), body)
	}

	w.signOn()
	invite := request("INVITE", "sip:server@example.test", "Content-Type: application/sdp\r\n", fmt.Sprintf(
		"v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio %d RTP/AVP 97\r\na=rtpmap:97 AMR-WB/16000\r\n"+
			"m=application %[1]d udp MCPTT\r\n", control.LocalAddr().(*net.UDPAddr).Port))
	w.send(invite)
	ok := w.accepted()
	w.send(w.inDialog("ACK", invite, ok))
	l.Output.Await(t, "Start a normal")
	session, _, _ := strings.Cut(strings.TrimPrefix(ok.Get("Contact"), "<"), ">")
	w.send(request("REFER", session, "Refer-To: <sip:group-a@mcptt.example.test>\r\n", ""))
	w.accepted()

	for range 2 { // a Connect without an Acknowledge comes again
		connect := make([]byte, 1500)
		if _, err := control.Read(connect); err != nil || connect[0] != 0x90 || string(connect[8:12]) != "MCPC" {
			t.Fatalf("got % x, %v; want a Connect", connect[:12], err)
		}
	}
	if run := l.Wait(); run.Verdict != verdict.Inconc || !strings.Contains(run.Cases[0].Reason, "pre-established session") {
		t.Error(run.Output)
	}
}
