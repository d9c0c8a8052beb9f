package check

import (
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
)

var medicAndFire = settings.Sources{Sets: []string{
	"px_MCPTT_Client_A_ID=sip:a@example.test", "px_MCPTT_Group_A_ID=sip:a@x.test", "px_MCPTT_Group_B_ID=sip:b@x.test", "px_MCPTT_ID_User_B=sip:user-b@x.test",
	`ss_users=[{id: "sip:medic@x.test", identity: "sip:ue@example.test"}, "sip:boat@x.test"]`, "ss_groups=sip:fire@x.test", "ss_chat_group=sip:chat@x.test",
}}

// withInfo writes a request whose body is an mcptt-info with those parameters.
func withInfo(method, params string) string {
	return sip(method+" sip:server@example.test", "1 "+method, untagged, "P-Preferred-Identity: <sip:ue@example.test>",
		"Content-Type: application/vnd.3gpp.mcptt-info+xml", "", info(params))
}

func info(params string) string {
	return `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>` + params + `</mcptt-Params></mcpttinfo>`
}

func requestURI(id string) string {
	return "<mcptt-request-uri><mcpttURI>" + id + "</mcpttURI></mcptt-request-uri>"
}

func TestAClientIsJudgedAsItsUserInTheList(t *testing.T) {
	c := newChecker(t, medicAndFire)
	for group, want := range map[string]string{"sip:fire@x.test": "pass", "sip:b@x.test": "pass", "sip:chat@x.test": "pass", "sip:police@x.test": "fail"} {
		alert := withInfo("MESSAGE", requestURI(group)+"<alert-ind><mcpttBoolean>true</mcpttBoolean></alert-ind>")
		for form, file := range map[string][]byte{"saved": []byte(alert), "captured": capturetest.File(t, layers.LinkTypeRaw, capturetest.UDP(ue, pcscf, alert))} {
			results, _ := judged(t, c, file)
			if from, target := outcome(results[0], "From"), outcome(results[0], "body/mcptt-info/mcptt-request-uri"); from != "pass" || target != want {
				t.Errorf("%s, %s: From is %s and the target %s, want pass and %s", group, form, from, target, want)
			}
		}
	}
}

func TestASavedCallNeedsATargetOfItsKind(t *testing.T) {
	c := newChecker(t, medicAndFire)
	for id, want := range map[string]string{"sip:fire@x.test": "pass fail", "sip:boat@x.test": "fail pass", "sip:user-b@x.test": "fail pass"} {
		group, _ := judged(t, c, []byte(withInfo("INVITE", "<session-type>prearranged</session-type>"+requestURI(id))))
		private, _ := judged(t, c, []byte(sip("INVITE sip:server@example.test", "1 INVITE", untagged, "Content-Type: multipart/mixed;boundary=b", "",
			"--b", "Content-Type: application/vnd.3gpp.mcptt-info+xml", "", info("<session-type>private</session-type>"),
			"--b", "Content-Type: application/resource-lists+xml", "",
			`<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="`+id+`"/></list></resource-lists>`, "--b--")))
		if got := outcome(group[0], "body/mcptt-info/mcptt-request-uri") + " " + outcome(private[0], "body/resource-lists/list/entry/@uri"); got != want {
			t.Errorf("%s as a group and as a callee: %s, want %s", id, got, want)
		}
	}
}

func TestAConditionThatASavedMessageEscapesIsNamed(t *testing.T) {
	c := newChecker(t, settings.Sources{})
	c.Forced = map[string]bool{"EMERGENCY-ALERT": true}
	report := sip("MESSAGE sip:server@example.test", "1 MESSAGE", untagged, "Content-Type: application/vnd.3gpp.mcptt-location-info+xml", "",
		`<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report><CurrentLocation/></Report></location-info>`)
	alert := withInfo("MESSAGE", "<alert-ind><mcpttBoolean>true</mcpttBoolean></alert-ind>")
	if _, warnings := judged(t, c, []byte(alert)); warnings != nil {
		t.Errorf("an alert has the condition, but got %q", warnings)
	}
	_, warnings := judged(t, c, []byte(report+alert+report))
	if len(warnings) != 1 || !strings.Contains(warnings[0], "--cond EMERGENCY-ALERT was not applied, as template message-location") {
		t.Errorf("got %q, want one warning that names the condition and the template", warnings)
	}
}

func TestACaptureShowsTheImplicitRegistrationSet(t *testing.T) {
	const registered = "sip:00101@example.test"
	c := newChecker(t, settings.Sources{Sets: []string{"px_MCPTT_Client_A_ID=" + registered, "px_MCPTT_User_A_ID=" + registered}})
	message := func(start, cseq, from, more string) string {
		return start + "\r\nVia: SIP/2.0/UDP 192.0.2.9;branch=z9hG4bK" + cseq[:1] + "\r\nFrom: <" + from + ">;tag=1\r\nTo: <" + registered +
			">\r\nCall-ID: c" + cseq[:1] + "\r\nCSeq: " + cseq + "\r\nContact: <sip:192.0.2.9>\r\n" + more + "\r\n\r\n"
	}
	for identity, want := range map[string]string{"tel:+15550177": "pass", "sip:+15550177@example.test": "pass", "tel:+15550178": "fail"} {
		results, _ := judged(t, c, capturetest.File(t, layers.LinkTypeRaw,
			capturetest.UDP(ue, pcscf, message("REGISTER sip:example.test SIP/2.0", "1 REGISTER", registered, "Expires: 600")),
			capturetest.UDP(pcscf, ue, message("SIP/2.0 200 OK", "1 REGISTER", registered, "P-Associated-URI: <sip:+15550177@example.test>, <tel:+15550177>")),
			capturetest.UDP(ue, pcscf, message("INVITE sip:server@example.test SIP/2.0", "2 INVITE", identity,
				"P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\r\nP-Preferred-Identity: <"+identity+">"))))
		if from, preferred := outcome(results[1], "From"), outcome(results[1], "P-Preferred-Identity"); from != want || preferred != want {
			t.Errorf("%s: From is %s and P-Preferred-Identity %s, want %s", identity, from, preferred, want)
		}
	}
}
