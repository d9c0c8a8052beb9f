package media

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pion/sdp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// rig is a scripted session whose packets the test makes up, with their times.
type rig struct {
	*Session
	t     *testing.T
	start time.Time
	out   []string
	watch func(transport.Packet) // if it is set, it gets each packet in place of out
}

func newRig(t *testing.T) *rig {
	t.Helper()
	p, err := settings.Load(settings.Sources{Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load("")
	if err != nil {
		t.Fatal(err)
	}
	client, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{t: t, start: time.Now()}
	layer := transport.New(func(p transport.Packet) {
		if r.watch != nil {
			r.watch(p)
		} else {
			r.out = append(r.out, floor.Summary(floor.Scan(p.Data)[0]))
		}
	})
	t.Cleanup(func() { layer.Close(); client.Close() })
	pool := NewPool(p, layer, compose.Composer{Templates: set, PIXIT: p, Failed: func(err error) { t.Error(err) }})
	pool.Scripted = true
	if r.Session, err = pool.Open(); err != nil {
		t.Fatal(err)
	}
	r.Floor, r.control.ssrc = netip.MustParseAddrPort(client.LocalAddr().String()), 1
	return r
}

func (r *rig) requests(repeat bool) {
	r.t.Helper()
	data, _ := floor.Build(2, []floor.Line{{Name: floor.MCPT, Value: floor.Request}})
	if got := r.Receive(transport.Packet{Time: r.start, Data: data}); len(got) != 1 || got[0].Repeat != repeat {
		r.t.Fatalf("got %v, want one message whose Repeat is %t", got, repeat)
	}
}

func (r *rig) send(template string, values compose.Values) {
	r.t.Helper()
	if err := r.Send(template, values); err != nil {
		r.t.Fatal(err)
	}
}

func TestALostReplyIsSentAgain(t *testing.T) {
	r := newRig(t)
	r.requests(false)
	r.requests(true)
	r.send("send-floor-deny", compose.Values{"cause": {"1"}})
	r.requests(true)
	r.pool.Expect(floor.Request)
	r.requests(false)
	if len(r.out) != 2 || r.out[0] != r.out[1] {
		t.Errorf("sent %q, want the Floor Deny twice", r.out)
	}
}

func TestALateCopyOfAReleaseDoesNotEndAnImplicitRequest(t *testing.T) {
	r := newRig(t)
	data, _ := floor.Build(2, []floor.Line{{Name: floor.MCPT, Value: floor.Release}})
	isRepeat := func() bool { return r.Receive(transport.Packet{Time: r.start, Data: data})[0].Repeat }
	client := r.Floor
	isRepeat()
	r.Answer(description(t, wideband+floorStream+"|a=fmtp:MCPTT mc_implicit_request"))
	r.Floor = client
	if !isRepeat() {
		t.Error("the copy counts as a new release")
	}
	r.requests(true)
	r.send("send-floor-granted", nil)
	if isRepeat() {
		t.Error("the release of the new grant counts as a copy")
	}
}

func TestKeepAlivesAndReportsAreRoutine(t *testing.T) {
	r := newRig(t)
	r.send("send-floor-granted", nil)
	for _, data := range []string{
		"", "\r\n\r\n", "\x80\xc9\x00\x01\x00\x00\x00\x02", "\x80\x14" + strings.Repeat("\x00", 10),
		"\x00\x11\x00\x00\x21\x12\xa4\x42" + strings.Repeat("x", 12),
	} {
		if got := r.Receive(transport.Packet{Data: []byte(data)}); got != nil {
			t.Errorf("%x gave %v", data, got)
		}
	}
}

func TestTheOtherProtocolsTemplates(t *testing.T) {
	r := newRig(t)
	values := compose.Values{
		"session-type": {"3"}, "session": {"sip:s@x"}, "streams": {"1 2"}, "tmgi": {"000001"}, "subchannel": {"ff3e::1 3 4 9002 9000"},
	}
	for _, template := range []string{"send-connect", "send-disconnect", "send-map-group-to-bearer", "send-unmap-group-to-bearer"} {
		r.send(template, values)
	}
	group := "; sender: 1; Group-ID: " + r.pool.pixit.GroupA
	want := []string{
		"Connect; ack-required: true; sender: 1; Session-Identity: 3, uri sip:s@x; Media-Streams: 1, control 2",
		"Disconnect; ack-required: true; sender: 1; Session-Identity: 3, uri sip:s@x",
		"Map Group To Bearer" + group + "; TMGI: 000001; Subchannel: ff3e::1, audio-line 3, floor-line 4, floor-port 9002, media-port 9000",
		"Unmap Group To Bearer" + group,
	}
	if !slices.Equal(r.out, want) {
		t.Errorf("sent %q", r.out)
	}
}

func TestALaterOfferKeepsTheMediaLines(t *testing.T) {
	r := newRig(t)
	r.describe([]*sdp.MediaDescription{
		r.floor(nil), {MediaName: sdp.MediaName{Media: "video", Protos: []string{"RTP/AVP"}, Formats: []string{"96"}}}, r.audio("RTP/SAVP"),
	})
	for _, floorPort := range []uint16{r.port + floorOffset, 0} {
		got := regexp.MustCompile(`m=[^\r]*`).FindAllString(r.Offer(floorPort != 0), -1)
		want := []string{fmt.Sprintf("m=application %d udp MCPTT", floorPort), "m=video 0 RTP/AVP 96", fmt.Sprintf("m=audio %d RTP/SAVP 99", r.port)}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
