package templates_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
)

const (
	okTable = "5.5.2.17.1.1-1"

	// What the network's INVITE and the responses to it have in common.
	calledVias = "Via: SIP/2.0/UDP [2001:db8::1]:6100;branch=z9hG4bKp\nVia: SIP/2.0/UDP s.fire.example;branch=z9hG4bKs\n"
	recorded   = "Record-Route: <sip:[2001:db8::1]:6100;lr>, <sip:orig@s.fire.example;lr>\n"
	called     = calledVias + recorded + "From: <sip:pf@ptt.fire.example>;tag=t1\nCall-ID: c1\nCSeq: 5 INVITE\nTo: <sip:engine7@fire.example>"
	bareSDP    = "Content-Type: application/sdp\n\n" + offer

	invitation = "INVITE sip:[2001:db8::7]:7200 SIP/2.0\n" + called + "\nMax-Forwards: 69\nContact: <sip:s1@ptt.fire.example>\n" +
		"Supported: timer\nSession-Expires: 1800\n" + bareSDP
	responseHead = called + ";tag=f1\n" + contact + "Require: timer\n"
	acceptance   = "SIP/2.0 200 OK\n" + responseHead + "Session-Expires: 1800;refresher=uas\n" + bareSDP
	ringing      = "SIP/2.0 180 Ringing\n" + responseHead + "\n"
	declined     = "SIP/2.0 480 Temporarily Unavailable\n" + called + ";tag=f1\nWarning: 399 e7 \"110 user declined the call invitation\"\n\n"
)

func TestResponsesToAnInvite(t *testing.T) {
	const mostRecent = "Via: SIP/2.0/UDP [2001:db8::1]:6100;branch=z9hG4bKp"
	reliably, inCall := e("Supported:", "Require: 100rel\nSupported:"), e("fire.example>\nMax", "fire.example>;tag=f1\nMax")
	for _, test := range []struct {
		name, id, response string
		edits, request     []string
		early              bool
		want               string
	}{
		{name: "200", id: okTable, response: acceptance},
		{name: "200 respelt", id: okTable, response: acceptance, edits: e(
			mostRecent+"\nVia:", "v: SIP/2.0/UDP [2001:db8::1]:6100;received=2001:db8::1;branch=z9hG4bKp,",
			";lr>, <sip:orig", ";lr>\nRecord-Route: <sip:orig", "Session-Expires: 1800;refresher=uas", "x: 900 ; Refresher=UAS")},
		{name: "lower floor priority", id: okTable, response: acceptance, edits: e("mc_priority=3", "mc_priority=2")},
		{name: "no floor options", id: okTable, response: acceptance, edits: e("a=fmtp:MCPTT mc_priority=3;mc_granted\n", "")},
		{name: "higher floor priority", id: okTable, response: acceptance, edits: e("mc_priority=3", "mc_priority=4"), want: "body/sdp/application/fmtp/mc_priority"},
		{name: "speech refused", id: okTable, response: acceptance, edits: e("audio 9000", "audio 0"), want: "body/sdp/audio"},
		{name: "another codec", id: okTable, response: acceptance, edits: e("AMR-WB/16000", "AMR/8000"), want: "body/sdp/audio/rtpmap"},
		{name: "interval raised", id: okTable, response: acceptance, edits: e("1800", "3600"), want: "Session-Expires"},
		{name: "interval too short", id: okTable, response: acceptance, edits: e("1800", "60"), want: "Session-Expires"},
		{name: "no refresher", id: okTable, response: acceptance, edits: e(";refresher=uas", ""), want: "Session-Expires/refresher"},
		{name: "refresher as asked", id: okTable, response: acceptance, edits: e("=uas", "=uac"), request: e("1800", "1800;refresher=uac")},
		{name: "route cut short", id: okTable, response: acceptance, edits: e(", <sip:orig@s.fire.example;lr>", ""), want: "Record-Route"},
		{name: "no answer", id: okTable, response: acceptance, edits: e(bareSDP, "\n"), request: reliably, want: "body"},
		{name: "answer in a reliable response", id: okTable, response: acceptance, edits: e(bareSDP, "\n"), request: reliably, early: true},
		{name: "re-INVITE needs no route and no Require", id: okTable, response: acceptance, edits: e(recorded, "", "Require: timer\n", ""), request: inCall},
		{name: "re-INVITE with another tag", id: okTable, response: acceptance, edits: e("tag=f1", "tag=f2"), request: inCall, want: "To/tag"},

		{name: "180", id: "5.5.2.16.2.1-1", response: ringing},
		{name: "180 without a tag", id: "5.5.2.16.2.1-1", response: ringing, edits: e(";tag=f1", ""), want: "To/tag"},
		{name: "180 reliable unasked", id: "5.5.2.16.2.1-1", response: ringing, edits: e("timer", "timer, 100rel\nRSeq: 1"), want: "Require"},
		{name: "183 reliable", id: "5.5.2.16.3.1-1", response: ringing, edits: e("180", "183", "timer", "100rel, timer\nRSeq: 7"), request: reliably},
		{name: "183 without RSeq", id: "5.5.2.16.3.1-1", response: ringing, edits: e("180", "183", "timer", "100rel, timer"), request: reliably, want: "RSeq"},
		{name: "480", id: "5.5.2.19.4-1", response: declined},
		{name: "480 for no answer", id: "5.5.2.19.4-1", response: declined, edits: e("Warning", "Subject")},
	} {
		t.Run(test.name, func(t *testing.T) {
			set, c, m := builtIn(t), live(t), wire(edit(t, test.response, test.edits...))
			c.Earlier["request"] = wire(edit(t, invitation, test.request...))
			if c.Values["early-answer"] = e("false"); test.early {
				c.Values["early-answer"] = e("true")
			}
			if picked := set.Pick(m, templates.Context{}); picked != test.id {
				t.Errorf("picked %q, want %q", picked, test.id)
			}
			wantFindings(t, match(t, set, m, test.id, c), test.want)
		})
	}
}

func TestByeFromAClientThatWasCalled(t *testing.T) {
	for _, test := range []struct {
		edits    []string
		previous bool
		want     string
	}{
		{edits: e("CSeq: 21", "CSeq: 1")}, // below the network's own number
		{edits: e("CSeq: 21", "CSeq: 1"), previous: true, want: "CSeq"},
		{edits: e("tag=f1", "tag=t1"), want: "From/tag"},
		{edits: e("example>;tag=t1", "example>;tag=f1"), want: "To/tag"},
		{edits: e("To: <sip:pf@ptt.", "To: <sip:engine7@"), want: "To"},
		{edits: e("sip:s1@", "sip:pf@"), want: "Request-URI"},
	} {
		t.Run(strings.Join(test.edits, " to "), func(t *testing.T) {
			c := live(t)
			delete(c.Earlier, "invite")
			delete(c.Earlier, "answer")
			c.Earlier["invitation"], c.Earlier["acceptance"] = wire(invitation), wire(acceptance)
			if test.previous {
				c.Earlier["previous"] = wire(bye)
			}
			outcome := match(t, builtIn(t), wire(edit(t, bye, test.edits...)), "5.5.2.2.1-1", c)
			wantFindings(t, outcome, test.want)
			if len(outcome.Unchecked) > 0 {
				t.Errorf("not checked: %+v", outcome.Unchecked)
			}
		})
	}
}

func TestSharedResponsesOfAnotherImplementation(t *testing.T) {
	dir := sharedtest.Path(t, "third-party/mcop")
	p := loadPIXIT(t, settings.Sources{Files: []string{filepath.Join(dir, "pixit.yaml")}})
	for _, sample := range []struct{ file, id, findings string }{
		{"29-incoming-100-INVITE.sip", "5.5.2.16.1.1-1", ""},
		{"30-incoming-200-INVITE.sip", okTable, "Contact/+g.3gpp.mcptt Contact/+g.3gpp.icsi-ref Require Session-Expires ?body/sdp/audio/i"},
	} {
		id, outcome := judgeFile(t, filepath.Join(dir, sample.file), p)
		if id != sample.id {
			t.Errorf("%s: picked %q, want %q", sample.file, id, sample.id)
		}
		wantFindings(t, outcome, sample.findings)
	}
}
