package check

import (
	"bytes"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
)

const ue, pcscf, scscf = "192.0.2.7:6000", "192.0.2.1:7000", "192.0.2.2:5060"

func newChecker(t *testing.T, sources settings.Sources) *Checker {
	set, errSet := templates.Load("")
	p, errPIXIT := settings.Load(sources)
	if err := errors.Join(errSet, errPIXIT); err != nil {
		t.Fatal(err)
	}
	return &Checker{Templates: set, PIXIT: p}
}

func check(t *testing.T, c *Checker, file []byte, take func(*Message) error) ([]string, error) {
	inputs, err := Open([]string{"-"}, bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return c.Check(inputs[0], take)
}

func judged(t *testing.T, c *Checker, file []byte) (results []*Result, warnings []string) {
	warnings, err := check(t, c, file, func(m *Message) error {
		results = append(results, m.Results...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return results, warnings
}

func TestSharedCaptureOverTCP(t *testing.T) {
	file, err := os.ReadFile(sharedtest.Path(t, "third-party/mcop/tcp.pcap"))
	if err != nil {
		t.Fatal(err)
	}
	results, warnings := judged(t, newChecker(t, settings.Sources{Files: []string{sharedtest.Path(t, "third-party/mcop/pixit.yaml")}}), file)
	var got []string
	for _, r := range results {
		got = append(got, fmt.Sprint(r.Packet.Number, " ", r.Message))
	}
	want := []string{"4 REGISTER", "8 REGISTER", "11 PUBLISH", "14 PUBLISH", "17 INVITE", "25 ACK", "27 BYE", "33 REGISTER"}
	if !slices.Equal(got, want) || warnings != nil {
		t.Fatalf("got %q and the warnings %q, want %q", got, warnings, want)
	}
	if invite := outcome(results[4], "Route"); invite != "fail" {
		t.Errorf("the INVITE's Route lacks the P-CSCF, but is %s", invite)
	}
	for _, r := range results[5:7] {
		if r.Verdict != verdict.Pass || len(r.Unchecked) > 0 {
			t.Errorf("%s: %s, with %v unchecked", r.Message, r.Verdict, r.Unchecked)
		}
	}
}

func TestACallOverTCP(t *testing.T) {
	var frames [][]byte
	sent := map[string]uint32{}
	write := func(from, to, data string) {
		frames = append(frames, capturetest.TCP(from, to, layers.TCP{Seq: 1 + sent[from], ACK: true}, data))
		sent[from] += uint32(len(data))
	}
	overTCP := strings.NewReplacer("SIP/2.0/UDP", "SIP/2.0/TCP").Replace
	first := overTCP(sip("INVITE sip:server@example.test", "1 INVITE", untagged, route))
	write(ue, pcscf, first[:100])
	write(ue, pcscf, first[100:])
	write(pcscf, ue, overTCP(sip(ok, "1 INVITE", "Contact: <sip:call@example.test>")))
	write(ue, pcscf, overTCP(sip("ACK sip:call@example.test", "1 ACK")+sip("BYE sip:other@example.test", "2 BYE")))

	results, warnings := judged(t, newChecker(t, settings.Sources{}), capturetest.File(t, layers.LinkTypeRaw, frames...))
	var got []string
	for _, r := range results {
		got = append(got, fmt.Sprint(r.Packet.Number, " ", r.Message))
	}
	if want := []string{"2 INVITE", "4 ACK", "4 BYE"}; !slices.Equal(got, want) || warnings != nil {
		t.Fatalf("got %q and the warnings %q, want %q", got, warnings, want)
	}
	if ack, bye := outcome(results[1], "Request-URI"), outcome(results[2], "Request-URI"); ack != "pass" || bye != "fail" {
		t.Errorf("only the ACK goes to the 200's Contact, but its Request-URI is %s and the BYE's is %s", ack, bye)
	}
}

func outcome(r *Result, path string) string {
	if i := slices.IndexFunc(r.Findings, func(f verdict.Finding) bool { return f.Path == path }); i >= 0 {
		return string(r.Findings[i].Severity)
	}
	if slices.ContainsFunc(r.Unchecked, func(u verdict.Unchecked) bool { return u.Path == path }) {
		return "unchecked"
	}
	return "pass"
}

// sip writes a message of the one call. A header replaces the usual one, and
// an empty string starts the body.
func sip(start, cseq string, lines ...string) string {
	body := ""
	if at := slices.Index(lines, ""); at >= 0 {
		lines, body = lines[:at], strings.Join(lines[at+1:], "\r\n")+"\r\n"
	}
	for _, usual := range []string{
		"Via: SIP/2.0/UDP " + ue + ";branch=z9hG4bK" + strings.ReplaceAll(cseq, " ", ""), "Max-Forwards: 70", "Call-ID: c", "CSeq: " + cseq,
		"From: <sip:ue@example.test>;tag=u", "To: <sip:server@example.test>;tag=n", fmt.Sprint("Content-Length: ", len(body)),
	} {
		name, _, _ := strings.Cut(usual, " ")
		if !slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, name) }) {
			lines = append(lines, usual)
		}
	}
	if !strings.HasPrefix(start, "SIP/") {
		start += " SIP/2.0"
	}
	return start + "\r\n" + strings.Join(lines, "\r\n") + "\r\n\r\n" + body
}

func up(start, cseq string, lines ...string) []byte {
	return capturetest.UDP(ue, pcscf, sip(start, cseq, lines...))
}

func down(start, cseq string, lines ...string) []byte {
	return capturetest.UDP(pcscf, ue, sip(start, cseq, lines...))
}

const floorClient, floorServer = "192.0.2.7:6002", "192.0.2.1:7002"

func control(data string) []byte { return capturetest.UDP(floorClient, floorServer, data) }

func sdp(host string, port int) []string {
	return []string{"Content-Type: application/sdp", "", "v=0", "o=- 1 1 IN IP4 " + host, "s=-", "c=IN IP4 " + host, "t=0 0", fmt.Sprintf("m=application %d udp MCPTT", port)}
}

const (
	ok       = "SIP/2.0 200 OK"
	untagged = "To: <sip:server@example.test>"
	route    = "Route: <sip:p.example.test;lr>, <sip:s.example.test;lr>"
	access   = "P-Access-Network-Info: 3GPP-E-UTRAN-FDD"
	self     = "To: <sip:ue@example.test>"
)

var (
	invite = up("INVITE sip:server@example.test", "1 INVITE", append([]string{untagged, route}, sdp("192.0.2.7", 6002)...)...)
	answer = down(ok, "1 INVITE", append([]string{"Contact: <sip:call@example.test>", "Record-Route: <sip:s.example.test;lr>, <sip:p.example.test;lr>"},
		sdp("192.0.2.1", 7002)...)...)
	ack = up("ACK sip:call@example.test", "1 ACK", route)
	bye = up("BYE sip:call@example.test", "2 BYE", route, access)
)

func register(n, nonce string) []byte {
	return up("REGISTER sip:example.test", n+" REGISTER", self, "Contact: <sip:ue@"+ue+">",
		`Authorization: Digest username="ue", realm="r", uri="sip:example.test", response="", nonce="`+nonce+`"`)
}

func challenge(n, nonce string) []byte {
	return down("SIP/2.0 401 Unauthorized", n+" REGISTER", self, `WWW-Authenticate: Digest realm="r", nonce="`+nonce+`"`)
}

func TestRowsAboutEarlierMessages(t *testing.T) {
	type frames = [][]byte
	registered := frames{register("1", ""), down(ok, "1 REGISTER", self, "Service-Route: <sip:s.example.test;lr>")}
	routed := func(hops string) []byte {
		return up("INVITE sip:server@example.test", "1 INVITE", untagged, "Route: "+hops)
	}
	publish := func(n, etag string) []byte {
		return up("PUBLISH sip:server@example.test", n+" PUBLISH", untagged, "Event: poc-settings", "Expires: 60", "SIP-If-Match: "+etag)
	}
	published := append(slices.Clone(registered), publish("1", "a"), down(ok, "1 PUBLISH", "SIP-ETag: b"))
	notify := down("NOTIFY sip:ue@"+ue, "5 NOTIFY")
	emergency := up("INVITE sip:server@example.test", "1 INVITE", slices.Concat(
		[]string{untagged, route, "Content-Type: multipart/mixed;boundary=b", "", "--b"}, sdp("192.0.2.7", 6002),
		[]string{"", "--b", "Content-Type: application/vnd.3gpp.mcptt-info+xml", "", `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>`,
			`<emergency-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></emergency-ind></mcptt-Params></mcpttinfo>`, "--b--"})...)
	const (
		normalRequest = "\x80\xcc\x00\x03\x00\x00\x00\x01MCPT\x0d\x02\x80\x00"
		normalIdle    = "\x95\xcc\x00\x03\x00\x00\x00\x02MCPT\x0d\x02\x80\x00" // to be acknowledged
	)
	floorAck := func(subtype string) string {
		return "\x8a\xcc\x00\x04\x00\x00\x00\x01MCPT\x0a\x02\x00\x00\x0c\x02" + subtype + "\x00"
	}
	// Each is judged at a path of its last message.
	for name, test := range map[string]struct {
		frames     frames
		path, want string
	}{
		"the route set":        {frames{invite, answer, ack, bye}, "Route", "pass"},
		"no route set":         {frames{invite, answer, ack, up("BYE sip:call@example.test", "2 BYE")}, "Route", "fail"},
		"a spoilt tag":         {frames{invite, answer, ack, up("BYE sip:call@example.test", "2 BYE", untagged+";tag=x")}, "To/tag", "fail"},
		"an old CSeq":          {frames{invite, answer, ack, up("BYE sip:call@example.test", "1 BYE")}, "CSeq", "fail"},
		"an old target":        {frames{invite, answer, ack, down("UPDATE sip:ue@"+ue, "1 UPDATE", "Contact: <sip:moved@example.test>"), bye}, "Request-URI", "fail"},
		"joined in a call":     {frames{bye}, "Route", "unchecked"},
		"a lost answer":        {frames{invite, ack}, "To/tag", "unchecked"},
		"a lost re-INVITE":     {frames{invite, answer, ack, up("ACK sip:call@example.test", "2 ACK", route)}, "CSeq", "unchecked"},
		"a wrong ACK":          {frames{invite, answer, up("ACK sip:call@example.test", "2 ACK", route)}, "CSeq", "fail"},
		"a refusal's ACK":      {frames{invite, down("SIP/2.0 486 Busy Here", "1 INVITE"), up("ACK sip:server@example.test", "1 ACK")}, "Request-URI", "pass"},
		"a fork":               {frames{invite, answer, down(ok, "1 INVITE", untagged+";tag=x"), up("ACK sip:x@example.test", "1 ACK", untagged+";tag=x")}, "To/tag", "unchecked"},
		"a wrong nonce":        {frames{register("1", ""), challenge("1", "a"), register("2", "b")}, "Authorization/nonce", "fail"},
		"a lost challenge":     {frames{register("1", ""), challenge("1", "a"), register("2", "a"), register("3", "b")}, "Authorization/nonce", "unchecked"},
		"a next nonce":         {frames{register("1", ""), challenge("1", "a"), register("2", "a"), down(ok, "2 REGISTER", self, `Authentication-Info: nextnonce="b"`), register("3", "b")}, "Authorization/nonce", "unchecked"},
		"the P-CSCF's address": {append(slices.Clone(registered), routed("<sip:"+pcscf+";lr>, <sip:s.example.test;lr>")), "Route", "pass"},
		"another port":         {append(slices.Clone(registered), routed("<sip:192.0.2.1;lr>, <sip:s.example.test;lr>")), "Route", "fail"},
		"the P-CSCF by name":   {append(slices.Clone(registered), invite), "Route", "unchecked"},
		"the entity tag":       {append(slices.Clone(published), publish("2", "b")), "SIP-If-Match", "pass"},
		"an old entity tag":    {append(slices.Clone(published), publish("2", "a")), "SIP-If-Match", "fail"},
		"a lost entity tag":    {append(slices.Clone(published), publish("2", "b"), publish("3", "c")), "SIP-If-Match", "unchecked"},
		"a response":           {append(slices.Clone(registered), notify, up(ok, "5 NOTIFY")), "Via/branch", "pass"},
		"a spoilt response":    {append(slices.Clone(registered), notify, up(ok, "5 NOTIFY", "Via: SIP/2.0/UDP a;branch=z9hG4bKx")), "Via/branch", "fail"},
		"an emergency floor":   {frames{emergency, answer, control(normalRequest)}, "MCPT/Floor-Indicator/emergency", "fail"},
		"a downgraded floor":   {frames{emergency, answer, capturetest.UDP(floorServer, floorClient, normalIdle), control(normalRequest)}, "MCPT/Floor-Indicator/emergency", "unchecked"},
		"the right Floor Ack":  {frames{invite, answer, capturetest.UDP(floorServer, floorClient, normalIdle), control(floorAck("\x05"))}, "MCPT/Message-Type", "pass"},
		"another Floor Ack":    {frames{invite, answer, capturetest.UDP(floorServer, floorClient, normalIdle), control(floorAck("\x01"))}, "MCPT/Message-Type", "fail"},
		"garbage":              {append(slices.Clone(registered), capturetest.UDP(ue, pcscf, "hello there, world")), "message", "fail"},
	} {
		t.Run(name, func(t *testing.T) {
			results, _ := judged(t, newChecker(t, settings.Sources{Sets: []string{"ss_auth=digest"}}), capturetest.File(t, layers.LinkTypeRaw, test.frames...))
			if len(results) == 0 || results[len(results)-1].Packet.Number != len(test.frames) {
				t.Fatal("the last message was not judged")
			}
			if last := results[len(results)-1]; outcome(last, test.path) != test.want {
				t.Errorf("%s is %s, want %s: %+v", test.path, outcome(last, test.path), test.want, last.Findings)
			}
		})
	}
}

func TestWhichPacketsAreJudged(t *testing.T) {
	const floorRequest = "\x80\xcc\x00\x03\x00\x00\x00\x01MCPT\x00\x02\x05\x00"
	const protected = "\x80\xcc\x00\x03\x00\x00\x00\x01ciphered" + "\x80\x00\x00\x01 MKI and its tag"
	forwarded := capturetest.UDP(pcscf, scscf, sip("INVITE sip:server@example.test", "1 INVITE", untagged, route, access,
		"Via: SIP/2.0/UDP "+pcscf+";branch=z9hG4bKp, SIP/2.0/UDP "+ue+";branch=z9hG4bKu"))
	incoming := down("MESSAGE sip:ue@"+ue, "1 MESSAGE", self, "P-Asserted-Identity: <sip:server@example.test>")
	bare := up("BYE sip:call@example.test", "2 BYE")
	for name, test := range map[string]struct {
		client  string
		frames  [][]byte
		want    string
		warning string
	}{
		"retransmissions":    {frames: [][]byte{invite, invite, answer, ack, answer, ack, bye, bye}, want: "1 4 7"},
		"the core's own leg": {frames: [][]byte{forwarded, invite, forwarded}, want: "2", warning: "--client"},
		"the network starts": {frames: [][]byte{incoming, up(ok, "1 MESSAGE")}, want: "2"},
		"no sign of a side":  {frames: [][]byte{bare}, warning: "no SIP from a client"},
		"a given client":     {client: ue, frames: [][]byte{bare, down(ok, "2 BYE")}, want: "1"},
		"a given host":       {client: "192.0.2.1:0", frames: [][]byte{invite, answer}, want: "2"},
		"another client":     {client: "192.0.2.8:0", frames: [][]byte{invite}, warning: "no SIP from a client"},
		"floor control": {want: "1 4 5 7", frames: [][]byte{invite, answer, capturetest.UDP(floorServer, floorClient, floorRequest),
			control(floorRequest), control("not RTCP"), capturetest.UDP("192.0.2.7:6004", "192.0.2.1:7004", floorRequest), bye, down(ok, "2 BYE"), control("not RTCP")}},
		"SRTCP": {frames: [][]byte{invite, answer, control(protected)}, want: "1", warning: "SRTCP"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newChecker(t, settings.Sources{})
			if test.client != "" {
				c.Clients = []netip.AddrPort{netip.MustParseAddrPort(test.client)}
			}
			results, warnings := judged(t, c, capturetest.File(t, layers.LinkTypeRaw, test.frames...))
			var numbers []string
			for _, r := range results {
				numbers = append(numbers, fmt.Sprint(r.Packet.Number))
			}
			if got := strings.Join(numbers, " "); got != test.want {
				t.Errorf("judged the packets %q, want %q", got, test.want)
			}
			if !strings.Contains(strings.Join(warnings, "\n"), test.warning) || test.warning == "" && warnings != nil {
				t.Errorf("the warnings are %q, want %q", warnings, test.warning)
			}
		})
	}
}

// manyCalls has all its calls up at once, so that most are no longer on the observer's shelf when they end.
func manyCalls(t *testing.T, calls int) []byte {
	var frames [][]byte
	for _, frame := range [][]byte{invite, answer, ack, bye} {
		for n := range calls {
			text := strings.Replace(string(frame[28:]), "Call-ID: c", fmt.Sprint("Call-ID: ", n), 1)
			if strings.HasPrefix(text, ok) {
				frames = append(frames, capturetest.UDP(pcscf, ue, text))
			} else {
				frames = append(frames, capturetest.UDP(ue, pcscf, text))
			}
		}
	}
	return capturetest.File(t, layers.LinkTypeRaw, frames...)
}

func TestManyCallsComeOutInOrder(t *testing.T) {
	const calls = 600
	c := newChecker(t, settings.Sources{Sets: []string{"ss_security=none"}})
	results, _ := judged(t, c, manyCalls(t, calls))
	if len(results) != 3*calls || !slices.IsSortedFunc(results, func(a, b *Result) int { return a.Packet.Number - b.Packet.Number }) {
		t.Fatalf("want %d results in order; there are %d", 3*calls, len(results))
	}
	for _, r := range results[calls:] {
		if r.Verdict != verdict.Pass || len(r.Unchecked) > 0 {
			t.Fatalf("%s: %v, with %v unchecked", r.Source, r.Findings, r.Unchecked)
		}
	}
	full, taken := errors.New("the disk is full"), 0
	if _, err := check(t, c, manyCalls(t, calls), func(*Message) error { taken++; return full }); !errors.Is(err, full) || taken != 1 {
		t.Errorf("after an error, %d messages were taken and the error is %v", taken, err)
	}
}

func TestARecordIsBoundedAndKeepsALateFailure(t *testing.T) {
	c := newChecker(t, settings.Sources{})
	record := NewRecord(c)
	frames := [][]byte{invite, answer}
	for range keepAll {
		frames = append(frames, ack)
	}
	const secret = "0123456789abcdef"
	frames = append(frames, up("BYE sip:elsewhere@example.test", "2 BYE", `Authorization: Digest response="`+secret+`",,`))
	if _, err := check(t, c, capturetest.File(t, layers.LinkTypeRaw, frames...), func(m *Message) error { record.Add(m); return nil }); err != nil {
		t.Fatal(err)
	}
	record.EndInput(&Input{Name: "a.pcap"}, nil)
	result := record.Result()
	got := result.Cases[0]
	if last := got.Findings[len(got.Findings)-1]; len(got.Messages) != keepAll+1 || got.Messages[last.Message-1].Summary != "BYE" {
		t.Errorf("%d messages are kept, and the last finding is %+v", len(got.Messages), last)
	}
	if result.Verdict != verdict.Fail || !strings.Contains(result.Notes[1], "2 later messages") {
		t.Errorf("the verdict is %s, and the notes %q", result.Verdict, result.Notes)
	}
	if strings.Contains(fmt.Sprint(got.Messages, got.Findings, got.Reason), secret) {
		t.Error("the record shows a digest")
	}
}

func TestBareSDPIsAPreEstablishedSessionOnlyWithSignsOfOne(t *testing.T) {
	for medium, want := range map[string]string{"m=audio 6000 RTP/AVP 0": "fail", "m=application 6002 udp MCPTT": "pass"} {
		offer := sdp("192.0.2.7", 0)
		offer[len(offer)-1] = medium
		invite := sip("INVITE sip:server@example.test", "1 INVITE", append([]string{"To: <sip:server@example.test>"}, offer...)...)
		if results, _ := judged(t, newChecker(t, settings.Sources{}), []byte(invite)); outcome(results[0], "body/mcptt-info") != want {
			t.Errorf("with %s, want %s for the lack of an mcptt-info: %+v", medium, want, results[0].Findings)
		}
	}
}
