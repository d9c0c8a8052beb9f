package mcptt_test

import (
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// callee is a registered device that the network has invited to a group call.
type callee struct {
	t       *testing.T
	network *network.Network
	device  net.Conn
	call    *mcptt.Call
	invite  *field.Message // the network's latest

	mutex sync.Mutex
	sent  []*field.Message // by the network, without repeats
	seen  map[string]bool
}

func inviteCallee(t *testing.T) *callee {
	p, err := settings.Load(settings.Sources{Reference: true, Sets: []string{"ss_auth=none", "ss_security=none", "ss_large_over_tcp=false"}})
	if err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load("")
	if err != nil {
		t.Fatal(err)
	}
	c := &callee{t: t, seen: map[string]bool{}}
	if c.network, err = network.Open(p, set, c.record); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.network.Close)
	if c.device, err = net.Dial("udp", c.network.PIXIT.Listen.String()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.device.Close() })
	c.request("REGISTER", 1, fmt.Sprintf("From: <%s>;tag=1\r\nTo: <%[1]s>\r\nCall-ID: r\r\n", p.PublicID))
	c.expect("200")
	kind := callkind.Kind{Type: callkind.Prearranged, Group: p.GroupA, Priority: callkind.Normal}
	c.call = c.network.Server.Invite(c.network.Server.Client(c.network.Core.Subscribers[0]), mcptt.Invitation{Kind: kind, Caller: p.UserB}, nil)
	c.expect("INVITE")
	return c
}

func (c *callee) record(packet transport.Packet) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.seen[string(packet.Data)] {
		c.seen[string(packet.Data)] = true
		m := scan.SIP(packet.Data, scan.Options{})
		if c.sent = append(c.sent, m); m.Holds("Method", "INVITE") {
			c.invite = m
		}
	}
}

// expect checks the methods and statuses of what the network has sent since the last time.
func (c *callee) expect(want string) []*field.Message {
	c.t.Helper()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	sent := c.sent
	c.sent = nil
	var names []string
	for _, m := range sent {
		names = append(names, m.Text("Method")+m.Text("Status-Code"))
	}
	if got := strings.Join(names, " "); got != want {
		c.t.Fatalf("the network sent %q, want %q", got, want)
	}
	return sent
}

func (c *callee) send(head string) {
	fmt.Fprintf(c.device, "%sContact: <sip:%s>\r\nContent-Length: 0\r\n\r\n", head, c.device.LocalAddr())
	_, received := c.network.Receive(<-c.network.Layer.Received())
	for _, m := range received {
		c.network.Accept(m)
	}
}

func (c *callee) request(method string, number int, headers string) {
	c.send(fmt.Sprintf("%s sip:ims.example.test SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%d\r\nMax-Forwards: 70\r\nCSeq: %[3]d %[1]s\r\n%[4]s",
		method, c.device.LocalAddr(), number, headers))
}

func (c *callee) requestInCall(method string, number int, headers string) {
	callID, theirs, ours := c.call.Identifiers()
	c.request(method, number, fmt.Sprintf("From: <sip:a@x.test>;tag=%s\r\nTo: <sip:b@x.test>;tag=%s\r\nCall-ID: %s\r\n%s", ours, theirs, callID, headers))
}

// respond answers the network's latest INVITE.
func (c *callee) respond(status int, headers string) {
	c.mutex.Lock()
	m := c.invite
	c.mutex.Unlock()
	c.send(fmt.Sprintf("SIP/2.0 %d X\r\nVia: %s\r\nFrom: %s\r\nTo: <%s>;tag=2\r\nCall-ID: %s\r\nCSeq: %s INVITE\r\n%s",
		status, m.Bytes(m.First("Via")), m.Bytes(m.First("From")), m.Text("To"), m.Text("Call-ID"), m.Text("CSeq"), headers))
}

func TestAWithdrawnCallLeavesNoClientInIt(t *testing.T) {
	c := inviteCallee(t)
	c.call.Release(nil)
	c.expect("") // no CANCEL before a provisional response
	c.respond(100, "")
	c.respond(180, "")
	c.expect("CANCEL")
	c.respond(200, "")
	c.expect("ACK BYE")
	if calls := c.network.Server.Calls(c.call.Client); len(calls) > 0 {
		t.Errorf("%d calls are left", len(calls))
	}
}

func TestEachReliableResponseGetsOnePRACK(t *testing.T) {
	c := inviteCallee(t)
	for _, rseq := range []string{"7", "7", "8"} {
		c.respond(183, "Require: 100rel\r\nRSeq: "+rseq+"\r\n")
	}
	if last := c.expect("PRACK PRACK")[1]; string(last.Bytes(last.First("RAck"))) != "8 1 INVITE" || last.Text("To/tag") != "2" {
		t.Errorf("the second PRACK does not name its response:\n%s", last.Raw)
	}
}

func TestCrossingReinvitesAreTriedAgainTwice(t *testing.T) {
	t.Parallel()
	c := inviteCallee(t)
	c.respond(200, "")
	c.call.ChangePriority(callkind.Emergency, "sip:b@x.test", nil)
	c.expect("ACK INVITE")
	if c.call.Media.Kind != "emergency" {
		t.Errorf("the Floor Indicator is %s in an emergency call", c.call.Media.Kind)
	}
	c.requestInCall("INVITE", 2, "")
	c.expect("100 491")
	for range 2 {
		c.respond(491, "")
		for refused := c.call.Invitation; refused.Retry == nil; {
			(<-c.network.Stack.Tasks())()
		}
		c.expect("ACK INVITE")
	}
	c.respond(491, "")
	c.expect("ACK")
	if c.network.Server.Call(c.call.Dialog) == nil || c.call.Kind.Priority != callkind.Normal {
		t.Errorf("the call has ended, or its priority is %s", c.call.Kind.Priority)
	}
}

func TestARefreshKeepsTheRefresherThatTheClientChose(t *testing.T) {
	c := inviteCallee(t)
	c.respond(200, "")
	c.expect("ACK")
	for i, test := range []struct{ asked, granted string }{
		{"Session-Expires: 600", "600;refresher=uac"},
		{"Session-Expires: 600;refresher=UAS", "600;refresher=uas"},
		{"Min-SE: 3600", "3600;refresher=uac"},
	} {
		c.requestInCall("UPDATE", 2+i, "Supported: timer\r\n"+test.asked+"\r\n")
		ok := c.expect("200")[0]
		if got := string(ok.Bytes(ok.First("Session-Expires"))); got != test.granted {
			t.Errorf("%s: granted %s, want %s", test.asked, got, test.granted)
		}
	}
}
