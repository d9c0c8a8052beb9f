package ss_test

import (
	"net"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// dialFrom is dial over UDP from another loopback address.
func (l lab) dialFrom(host string) *wire {
	l.t.Helper()
	w := l.dial("udp")
	conn, err := (&net.Dialer{LocalAddr: &net.UDPAddr{IP: net.ParseIP(host)}}).Dial("udp", l.address)
	if err != nil {
		l.t.Skipf("this system has no second loopback address: %v", err)
	}
	l.t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	w.Conn = conn
	w.reader.Reset(conn)
	return w
}

func (w *wire) registerAs(identity string) string {
	return strings.ReplaceAll(w.register(), publicID, identity)
}

func TestStrangersAreNotedOnceAndNotJudged(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ host, identity, pin string }{
		"another host":                     {"127.0.0.2", "sip:other@ims.example.test", "any"},
		"another program":                  {"127.0.0.1", "sip:other@ims.example.test", "any"},
		"the same identity, not pinned to": {"127.0.0.2", publicID, "127.0.0.1"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := startLab(t, "invite.group", "ss_auth=none", "ue_address="+test.pin)
			device, stranger := l.dial("udp"), l.dialFrom(test.host)
			intrude := func() {
				stranger.send("hello, is anyone there?")
				stranger.send(stranger.registerAs(test.identity))
			}
			intrude()
			device.signOn()
			l.Output.Await(t, "(?i)call")
			intrude()
			device.call(device.groupInvite())
			run, noted := l.Wait(), 0
			for _, f := range run.Cases[0].Findings {
				if f.Path == "sender" {
					noted++
				}
			}
			if run.Verdict != verdict.Pass || noted != 1 {
				t.Errorf("%d notes:\n%s", noted, run.Output)
			}
		})
	}
}

func TestADeviceWithAnotherIdentity(t *testing.T) {
	t.Parallel()
	for pin, want := range map[string]verdict.Verdict{"any": verdict.Inconc, "127.0.0.1": verdict.Pass} {
		l := startLab(t, "register.initial", "ss_auth=none", "ue_boot_timeout=3s", "ss_step_timeout=1s", "ue_address="+pin)
		device := l.dial("udp")
		device.send(device.registerAs("sip:other@ims.example.test"))
		run := l.Wait()
		if run.Verdict != want || !strings.Contains(run.Output, "sip:other@ims.example.test") || !strings.Contains(run.Output, "px_MCPTT_User_A_ID") {
			t.Errorf("ue_address %s:\n%s", pin, run.Output)
		}
	}
}

func TestServeKnowsAClientThatChangesTransport(t *testing.T) {
	t.Parallel()
	for first, then := range map[string]string{"udp": "tcp", "tcp": "udp"} {
		address := freeAddress(t)
		l := lab{clitest.Serve(t, "--set", "ss_auth=none", "--pixit", devicePIXIT(t, address)), t, address, new(int)}
		l.dial(first).signOn()
		other := l.dial(then)
		other.ask(other.publishSettings())
		other.send(strings.ReplaceAll(other.publishSettings(), publicID, "sip:other@ims.example.test"))
		other.awaitStatus("403")
	}
}

// A NAT on loopback: the device's Via and SDP give an address that its packets do not come from.
func TestMediaGoesToWhereTheClientsPacketsComeFrom(t *testing.T) {
	t.Parallel()
	address := freeAddress(t)
	l := lab{clitest.Serve(t, "--set", "ss_auth=none", "--pixit", devicePIXIT(t, address)), t, address, new(int)}
	device, control := l.dial("udp"), floorSocket(t)
	inside := func(request string) string {
		return withLength(strings.NewReplacer("127.0.0.1", "127.0.0.9", ";rport", "", "mc_granted", "mc_implicit_request").Replace(request))
	}
	device.ask(inside(device.register()))
	device.ask(inside(device.affiliate()))
	invite := inside(device.groupInvite())
	ok := device.ask(invite)
	device.send(device.inDialog("ACK", invite, ok))
	l.Output.Await(t, "as behind a NAT")

	_, port, _ := strings.Cut(ok.body, "m=application ")
	to, err := net.ResolveUDPAddr("udp", "127.0.0.1:"+strings.Fields(port)[0])
	if err == nil {
		_, err = control.WriteTo(nil, to)
	}
	if err != nil {
		t.Fatal(err)
	}
	buffer := make([]byte, 1500)
	if n, err := control.Read(buffer); err != nil || n < 12 || string(buffer[8:12]) != "MCPT" {
		t.Errorf("the keep-alive brought %q, %v", buffer[:n], err)
	}
}
