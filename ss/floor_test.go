package ss_test

import (
	"net"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A case about SIP serves a client's floor, and blames it for nothing there.
func TestTheFloorIsServedInACaseAboutSIP(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none")
	w := l.dial("udp")
	control := floorSocket(t)
	floorLine := regexp.MustCompile(`m=application (\d+)`)

	w.signOn()
	invite := edited(w.groupInvite(), "m=application 9002", "m=application "+strconv.Itoa(control.LocalAddr().(*net.UDPAddr).Port))
	w.send(invite)
	ok := w.accepted()
	port, _ := strconv.Atoi(floorLine.FindStringSubmatch(ok.body)[1])
	server := &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port}

	const (
		request, release = "\x80\xcc\x00\x02SSRCMCPT", "\x84\xcc\x00\x02SSRCMCPT"
		granted, idle    = 0x81, 0x85
	)
	for _, datagram := range []string{"not RTCP at all", request + release} {
		if _, err := control.WriteTo([]byte(datagram), server); err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []byte{granted, idle} {
		reply := make([]byte, 1500)
		if _, err := control.Read(reply); err != nil || reply[0] != want {
			t.Fatalf("got a first octet of %#x, %v; want %#x", reply[0], err, want)
		}
	}
	w.send(w.inDialog("ACK", invite, ok))
	w.send(w.inDialog("BYE", invite, ok))
	w.accepted()
	l.wantFailures()
	if output := l.Output.String(); !strings.Contains(output, "warning: RTCP") {
		t.Errorf("the unreadable datagram gave no warning:\n%s", output)
	}
}

// Some clients release the floor that they were denied.
func TestAFloorMessageThatNoStepTakesIsArbitrated(t *testing.T) {
	t.Parallel()
	l := startLab(t, "floor.deny", "ss_auth=none", "ss_talk_burst=20ms", "ss_media_in_flight=20ms", "ss_silence=10s", "ss_step_timeout=1m")
	w, control := l.dial("udp"), floorSocket(t)
	w.signOn()
	invite := edited(w.groupInvite(), "m=application 9002", "m=application "+strconv.Itoa(control.LocalAddr().(*net.UDPAddr).Port),
		"mc_granted", "mc_implicit_request", "m=audio 9000", "m=audio "+strconv.Itoa(floorSocket(t).LocalAddr().(*net.UDPAddr).Port))
	ok := w.ask(invite)
	w.send(w.inDialog("ACK", invite, ok))
	port, _ := strconv.Atoi(regexp.MustCompile(`m=application (\d+)`).FindStringSubmatch(ok.body)[1])
	send := func(to int, datagram string) {
		if _, err := control.WriteTo([]byte(datagram), &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: to}); err != nil {
			t.Fatal(err)
		}
	}
	told := func(want ...byte) {
		t.Helper()
		for _, first := range want {
			reply := make([]byte, 1500)
			if _, err := control.Read(reply); err != nil || reply[0] != first {
				t.Fatalf("got a first octet of %#x, %v; want %#x\n%s", reply[0], err, first, l.Output)
			}
		}
	}
	const (
		request, release           = "\x80\xcc\x00\x02SSRCMCPT", "\x84\xcc\x00\x02SSRCMCPT"
		granted, taken, deny, idle = 0x81, 0x82, 0x83, 0x85
	)
	told(granted)
	send(port-2, "\x80\x68\x00\x01timeSSRC\xf1\x40"+strings.Repeat("\x00", 31))
	l.Output.Await(t, "USER.*(Release|Let go)")
	send(port, release)
	told(idle, taken)
	l.Output.Await(t, "USER.*Press")
	send(port, request)
	told(deny)
	send(port, release)
	told(taken) // user B still has the floor
}
