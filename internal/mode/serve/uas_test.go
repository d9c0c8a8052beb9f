package serve_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// These tests hold the network to the RFCs of a user agent.

func (p *peer) callTo(name string) []string {
	return append(append(p.sdp(104), "application/vnd.3gpp.mcptt-info+xml",
		`<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><session-type>private</session-type></mcptt-Params></mcpttinfo>`),
		"application/resource-lists+xml", `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="sip:`+name+`@x.test"/></list></resource-lists>`)
}

// inDialog sends a request with that CSeq in the dialog of a response.
func (p *peer) inDialog(method string, number int, response *field.Message, headers string, bodies ...string) {
	p.request(method, psi, number, copied(response, "From", "To", "Call-ID")+headers, bodies...)
}

func TestWhatAnyServerRefuses(t *testing.T) {
	s := startPlain(t, `ss_users=["sip:ann@x.test", {id: "sip:bob@x.test", simulated: true}]`)
	ann := s.peer("ann")
	call := ann.callToFire("")
	want(t, ann.ask("INVITE", "Require: timer, precondition\r\nRequire: x-new\r\n", "420", call...), "Unsupported[1]", "precondition", "Unsupported[2]", "x-new")
	want(t, ann.ask("OPTIONS", "Proxy-Require: x-new\r\n", "420"), "Unsupported", "x-new")
	want(t, ann.ask("INVITE", "Supported: timer\r\nSession-Expires: 30\r\n", "422", call...), "Min-SE", "90")
	want(t, ann.ask("INVITE", "Content-Encoding: br\r\n", "415", call...), "Accept-Encoding", "gzip")
	ann.ask("INVITE", "Content-Encoding: gzip\r\n", "400", call...)
	ann.ask("PUBLISH", "Event: poc-settings\r\n", "400")
	for _, codec := range []string{"EVS/16000", "AMR-WB/16000\r\na=fmtp:104 crc=1"} {
		ann.ask("INVITE", "", "488", append([]string{call[0], strings.Replace(call[1], "AMR-WB/16000", codec, 1)}, call[2:]...)...)
	}

	ok := ann.ask("INVITE", "Require: timer, 100rel\r\nSession-Expires: 90\r\n", "200", call...)
	ann.inDialog("UPDATE", 50, ok, "Supported: timer\r\nSession-Expires: 89\r\n")
	ann.next("422 UPDATE")
	ann.inDialog("PRACK", 51, ok, fmt.Sprintf("RAck: 1 %d INVITE\r\n", ann.number))
	ann.next("481 PRACK")
	ann.inDialog("BYE", 49, ok, "")
	ann.next("500 BYE")
	ann.inDialog("BYE", 52, ok, "")
	ann.next("200 BYE")
}

func TestRingingIsReliableIfThatIsRequired(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	ann.send("INVITE", "Require: 100rel\r\n", ann.callTo("bob")...)
	invite := bob.next("INVITE")
	bob.respond(invite, "180", "")
	ringing := ann.next("180 INVITE")
	want(t, ringing, "Require", "100rel")
	want(t, ann.next("180 INVITE"), "RSeq", ringing.Text("RSeq")) // it is repeated
	for i, c := range []struct{ rseq, status string }{{"4294967295", "481"}, {ringing.Text("RSeq"), "200"}, {ringing.Text("RSeq"), "481"}} {
		ann.inDialog("PRACK", 10+i, ringing, fmt.Sprintf("RAck: %.10s %d INVITE\r\n", c.rseq, ann.number))
		ann.next(c.status + " PRACK")
	}
	bob.respond(invite, "200", "", bob.sdp(104)...)
	ann.next("200 INVITE")
}

// nextInvite passes over the repeats of an earlier one.
func (p *peer) nextInvite(earlier *field.Message) *field.Message {
	for {
		if m := p.next("INVITE"); m.Text("CSeq") != earlier.Text("CSeq") {
			return m
		}
	}
}

func TestAnINVITEIsRetriedAfter422And491(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	ann.send("INVITE", "", ann.callToFire("")...)
	first := bob.next("INVITE")
	bob.respond(first, "180", "")
	bob.respond(first, "422", "Min-SE: 3600\r\n")
	second := bob.nextInvite(first)
	want(t, second, "Session-Expires", "3600", "Min-SE", "3600", "Call-ID", first.Text("Call-ID"), "CSeq", "2", "Request-URI", first.Text("Request-URI"))
	if second.Has("To/tag") {
		t.Errorf("the retry is in the early dialog that has ended:\n%s", second.Raw)
	}
	bob.respond(second, "200", "", bob.sdp(104)...)
	ok := ann.next("200 INVITE")
	ann.follow("ACK", ok)

	ann.inDialog("INVITE", 10, ok, "", ann.callToFire("<emergency-ind><mcpttBoolean>true</mcpttBoolean></emergency-ind>")...)
	upgrade := bob.nextInvite(second)
	bob.respond(upgrade, "491", "")
	want(t, bob.nextInvite(upgrade), "body/mcptt-info/emergency-ind", "true", "To/tag", "2", "CSeq", "4", "Min-SE", "3600", "P-Asserted-Identity", psi)
}

func TestSpeechIsRelayedUnderTheNumbersOfEachSDP(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	call := ann.callToFire("")
	call[1] = strings.Replace(call[1], "16000", "16000\r\na=fmtp:104 mode-set=0,1", 1)
	ann.send("INVITE", "", call...)
	invite := bob.next("INVITE")
	want(t, invite, "body/sdp/audio/format", "104", "body/sdp/audio/fmtp/mode-set", "0,1")
	bob.respond(invite, "200", "", bob.sdp(110)...)
	ok := ann.next("200 INVITE")
	ann.follow("ACK", ok)
	ann.ask("OPTIONS", "", "200") // by now she is among the participants
	speech := func(payload byte) []byte {
		return []byte{0x80, payload, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0xf4, 0xc0, 0, 0, 0, payload, 0}
	}

	transmit(bob.floor, invite, "application", floorRequest)
	want(t, ann.control(floor.Taken), "MCPT/Permission-To-Request", "1")
	transmit(bob.speech, invite, "audio", speech(110))
	transmit(bob.speech, invite, "audio", speech(104))
	if heard := receive(t, ann.speech, "speech"); heard[1]&0x7f != 104 || heard[17] != 104 {
		t.Errorf("ann heard %x, want only what bob sent under the offer's number", heard)
	}
	release, _ := floor.Build(1, []floor.Line{{Name: floor.MCPT, Value: floor.Release}})
	transmit(bob.floor, invite, "application", release)
	ann.control(floor.Idle)
	transmit(ann.floor, ok, "application", floorRequest)
	ann.control(floor.Granted)
	transmit(ann.speech, ok, "audio", speech(104))
	if heard := receive(t, bob.speech, "speech"); heard[1]&0x7f != 110 {
		t.Errorf("bob heard %x, want the number of his answer", heard)
	}
}

func TestACompressedMessageIsPassedOnPlain(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	zipped := func(text string) string {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		fmt.Fprint(w, text)
		w.Close()
		return out.String()
	}
	const coding = "\r\nContent-Encoding: gzip"
	to := info("", "sip:bob@x.test", "")
	ann.ask("MESSAGE", "", "200", to[0]+coding, zipped(to[1]), "text/plain"+coding, zipped("go north"))
	if text := bob.next("MESSAGE"); !bytes.Contains(text.Raw, []byte("go north")) {
		t.Errorf("bob got\n%s", text.Raw)
	}
}

func TestANotificationSaysWhoseItIs(t *testing.T) {
	ann := startPlain(t).peer("ann")
	ann.ask("SUBSCRIBE", presence, "200", info("", "sip:ann@x.test", "")...)
	want(t, ann.next("NOTIFY"), "P-Asserted-Identity", psi)
}

func TestARequestThatGetsNoAnswerIsReported(t *testing.T) {
	s := startPlain(t, "ss_step_timeout=1ms")
	ann, bob := s.peer("ann"), s.peer("bob")
	ann.send("INVITE", "", ann.callToFire("")...)
	bob.next("INVITE")
	bob.next("INVITE") // a repeat, so the first has had its time
	s.stop()
	s.printed.Await(t, `(?s)time-out after the INVITE.*final response to the INVITE`)
}
