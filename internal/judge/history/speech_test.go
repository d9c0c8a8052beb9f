package history_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

var (
	clientSIP, networkSIP = netip.MustParseAddrPort("192.0.2.7:5060"), netip.MustParseAddrPort("192.0.2.1:5060")
	start                 = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
)

// The ports of speech. Those of floor control are two above.
const clientSpeech, networkSpeech = 4000, 6000

// exchange is a capture whose packets the test makes up, with their times.
type exchange struct{ *history.History }

func (e exchange) packet(fromClient bool, clientPort, networkPort uint16, at time.Duration, data []byte) *history.Message {
	m := &history.Message{Payload: capture.Payload{
		Time: start.Add(at), From: netip.AddrPortFrom(clientSIP.Addr(), clientPort), To: netip.AddrPortFrom(networkSIP.Addr(), networkPort), Data: data,
	}}
	if !fromClient {
		m.From, m.To = m.To, m.From
	}
	e.Scan(m)
	e.Follow(m)
	return m
}

func (e exchange) sip(fromClient bool, at time.Duration, startLine, cseq, toTag, body string) {
	text := fmt.Sprintf("%s\r\nVia: SIP/2.0/UDP 192.0.2.7;branch=z9hG4bK%s\r\nFrom: <sip:a@x.test>;tag=1\r\nTo: <sip:b@x.test>%s\r\nCall-ID: c\r\nCSeq: %s\r\n",
		startLine, cseq[:1], toTag, cseq)
	if body != "" {
		text += "Content-Type: application/sdp\r\n"
	}
	e.packet(fromClient, 5060, 5060, at, fmt.Appendf(nil, "%sContent-Length: %d\r\n\r\n%s", text, len(body), body))
}

func description(host netip.Addr, port, payloadType int) string {
	return fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 %s\r\ns=-\r\nc=IN IP4 %[1]s\r\nt=0 0\r\nm=audio %d RTP/AVP %d 101\r\na=rtpmap:%[3]d AMR-WB/16000\r\n"+
		"a=rtpmap:101 telephone-event/16000\r\nm=application %d udp MCPTT\r\n", host, port, payloadType, port+2)
}

// accepted returns a call that awaits its ACK. The network has answered payload type 104 with 99.
func accepted(t *testing.T, sets ...string) exchange {
	t.Helper()
	p, err := settings.Load(settings.Sources{Sets: append(sets, "ss_media_in_flight=100ms")})
	if err != nil {
		t.Fatal(err)
	}
	e := exchange{history.New(p, []netip.AddrPort{netip.AddrPortFrom(clientSIP.Addr(), 0)})}
	e.sip(true, 0, "INVITE sip:b@x.test SIP/2.0", "1 INVITE", "", description(clientSIP.Addr(), clientSpeech, 104))
	e.accept(0)
	return e
}

func (e exchange) accept(at time.Duration) {
	e.sip(false, at, "SIP/2.0 200 OK", "1 INVITE", ";tag=2", description(networkSIP.Addr(), networkSpeech, 99))
}

func (e exchange) control(fromClient bool, at time.Duration, name string) {
	data, _ := floor.Build(2, []floor.Line{{Name: floor.MCPT, Value: name}})
	e.packet(fromClient, clientSpeech+2, networkSpeech+2, at, data)
}

func (e exchange) speak(at time.Duration, payloadType byte, payload []byte) *history.Message {
	return e.packet(true, clientSpeech, networkSpeech, at, append([]byte{0x80, payloadType, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2}, payload...))
}

func TestSpeechAfterARelease(t *testing.T) {
	for name, c := range map[string]struct {
		first, gap time.Duration
		frames     int
		want       int
	}{
		"in flight":               {0, amrwb.FrameTime, 4, 0},
		"held up and let through": {time.Second, time.Microsecond, 50, 0},
		"talking on":              {0, amrwb.FrameTime, 50, 1},
	} {
		e := accepted(t)
		e.control(false, 0, floor.Granted)
		if first, second := e.speak(0, 99, amrwb.BlankFrame(false, amrwb.AnyMode)), e.speak(amrwb.FrameTime, 99, amrwb.BlankFrame(false, amrwb.AnyMode)); first.Speech != history.TalkBurst || second.Speech != 0 {
			t.Errorf("a talk burst gave %v and %v", first.Speech, second.Speech)
		}
		e.control(true, time.Second, floor.Release)
		got := 0
		for i := range c.frames {
			if e.speak(time.Second+c.first+time.Duration(i)*c.gap, 99, amrwb.BlankFrame(false, amrwb.AnyMode)).Speech == history.Intrusion {
				got++
			}
		}
		if got != c.want {
			t.Errorf("%s: %d intrusions, want %d", name, got, c.want)
		}
	}
}

func TestSpeechIsNoIntrusionInACaptureWithoutFloorControl(t *testing.T) {
	e := accepted(t)
	for i := range 50 {
		if e.speak(time.Duration(i)*amrwb.FrameTime, 99, amrwb.BlankFrame(false, amrwb.AnyMode)).Speech == history.Intrusion {
			t.Fatal("the capture may have left out the Floor Granted")
		}
	}
}

func TestSpeechIsJudgedByTheNetworksSDP(t *testing.T) {
	for name, c := range map[string]struct {
		payloadType byte
		payload     []byte
		set, path   string
		gravity     field.Gravity
	}{
		"the network's number":    {99, amrwb.BlankFrame(false, amrwb.AnyMode), "", "", 0},
		"the client's own number": {104, amrwb.BlankFrame(false, amrwb.AnyMode), "", "RTP/payload-type", field.Breach},
		"another format":          {101, []byte{1, 2, 3, 4}, "", "", 0},
		"octet-aligned":           {99, amrwb.BlankFrame(true, amrwb.AnyMode), "", "RTP/payload", field.Breach},
		"cut, or SRTP":            {99, amrwb.BlankFrame(false, amrwb.AnyMode)[:9], "", "RTP/payload", field.Unconfirmed},
		"cut":                     {99, amrwb.BlankFrame(false, amrwb.AnyMode)[:9], "pc_srtp=false", "RTP/payload", field.Breach},
	} {
		e := accepted(t, strings.Fields(c.set)...)
		e.control(false, 0, floor.Granted)
		var got field.Fault
		if faults := e.speak(0, c.payloadType, c.payload).Media[0].Faults; faults != nil {
			got = faults[0]
		}
		if got.Path != c.path || got.Gravity != c.gravity {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
