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
	layer := transport.New(func(p transport.Packet) { r.out = append(r.out, floor.Summary(floor.Scan(p.Data)[0])) })
	t.Cleanup(func() { layer.Close(); client.Close() })
	pool := NewPool(p, layer, compose.Composer{Templates: set, PIXIT: p, Failed: func(err error) { t.Error(err) }})
	pool.Scripted = true
	if r.Session, err = pool.Open(); err != nil {
		t.Fatal(err)
	}
	r.Floor, r.control.ssrc = netip.MustParseAddrPort(client.LocalAddr().String()), 1
	return r
}

func (r *rig) in(offset uint16, at time.Duration, data []byte) (kinds []Kind) {
	local := netip.AddrPortFrom(netip.IPv4Unspecified(), r.port+offset)
	for _, m := range r.pool.Receive(transport.Packet{Time: r.start.Add(at), Flow: transport.Flow{Local: local}, Data: data}) {
		kinds = append(kinds, m.Kind)
	}
	return kinds
}

func (r *rig) says(name string, want Kind) {
	r.t.Helper()
	data, _ := floor.Build(2, []floor.Line{{Name: floor.MCPT, Value: name}})
	if got := r.in(floorOffset, 0, data); !slices.Equal(got, []Kind{want}) {
		r.t.Fatalf("%s is of kind %v, want %v", name, got, want)
	}
}

func (r *rig) send(template string, values compose.Values) {
	r.t.Helper()
	if err := r.Send(template, values); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) frame(at time.Duration) []Kind {
	return r.in(0, at, append([]byte{0x80, defaultPayload, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2}, blankFrame(false)...))
}

func TestALostReplyIsSentAgain(t *testing.T) {
	r := newRig(t)
	r.says(floor.Request, Control)
	r.says(floor.Request, Retransmission)
	r.send("send-floor-deny", compose.Values{"cause": {"1"}})
	r.says(floor.Request, Retransmission)
	r.pool.Expect(floor.Request)
	r.says(floor.Request, Control)
	if len(r.out) != 2 || r.out[0] != r.out[1] {
		t.Errorf("sent %q, want the Floor Deny twice", r.out)
	}
}

func TestSpeechAfterARelease(t *testing.T) {
	for name, c := range map[string]struct {
		first, gap time.Duration
		frames     int
		want       []Kind
	}{
		"in flight":               {0, FrameTime, 3, nil},
		"held up and let through": {time.Second, time.Microsecond, 50, nil},
		"talking on":              {0, FrameTime, 50, []Kind{Intrusion}},
	} {
		r := newRig(t)
		r.send("send-floor-granted", nil)
		if got := slices.Concat(r.frame(-2*FrameTime), r.frame(-FrameTime)); !slices.Equal(got, []Kind{Speech}) {
			t.Errorf("a talk burst gave %v", got)
		}
		r.says(floor.Release, Control)
		var got []Kind
		for i := range c.frames {
			got = append(got, r.frame(c.first+time.Duration(i)*c.gap)...)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestKeepAlivesAndReportsAreRoutine(t *testing.T) {
	r := newRig(t)
	r.send("send-floor-granted", nil)
	for _, data := range []string{
		"", "\r\n\r\n", "\x80\xc9\x00\x01\x00\x00\x00\x02", "\x80\x14" + strings.Repeat("\x00", 10),
		"\x00\x11\x00\x00\x21\x12\xa4\x42" + strings.Repeat("x", 12),
	} {
		for offset := range uint16(blockLength) {
			if got := r.in(offset, 0, []byte(data)); got != nil {
				t.Errorf("%x on port +%d gave %v", data, offset, got)
			}
		}
	}
}

func TestAMRWBPayloads(t *testing.T) {
	sized := func(size int, start ...byte) []byte { return append(start, make([]byte, size-len(start))...) }
	for name, c := range map[string]struct {
		payload            []byte
		octetAligned, want bool
	}{
		"6.60 kbit/s":                 {sized(18, 0xf0, 0x40), false, true},
		"comfort noise":               {sized(7, 0xf4, 0xc0), false, true},
		"noise, no data, 8.85 kbit/s": {sized(30, 0xfc, 0xff, 0x0c), false, true},
		"two aligned frames":          {sized(67, 0xf0, 0x94, 0x14), true, true},
		"our aligned frame":           {blankFrame(true), true, true},
		"the other format":            {blankFrame(true), false, false},
		"a reserved type":             {sized(2, 0xf0, 0x54), true, false},
		"endless contents":            {[]byte{0xff, 0xff}, false, false},
	} {
		if got := isAMRWB(c.payload, c.octetAligned); got != c.want {
			t.Errorf("%s: got %v", name, got)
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
