package mcptt_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

const (
	psi, icsi               = "sip:mcptt-orig-part@mcptt.example.test", "urn:urn-7:3gpp-service.ims.icsi.mcptt"
	caller, callerIdentity  = "sip:ann@mcptt.test", "sip:ue-ann@ims.test"
	member, memberIdentity  = "sip:bob@mcptt.test", "sip:ue-bob@ims.test"
	ownGroup, partnersGroup = "sip:fire@mcptt.test", "sip:coast@partner.test"
	info                    = "body/mcptt-info/"

	preferences = "Accept-Contact: *;+g.3gpp.mcptt;require;explicit\r\nAccept-Contact: *;audio\r\nReject-Contact: *;video\r\n"
	offer       = "v=0\r\no=- 7 7 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio 4000 RTP/AVP 104\r\na=rtpmap:104 AMR-WB/16000\r\n"
	alertInfo   = `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri><mcpttURI>` + ownGroup +
		`</mcpttURI></mcptt-request-uri><alert-ind><mcpttBoolean>true</mcpttBoolean></alert-ind></mcptt-Params></mcpttinfo>`
	locationRoot = `<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">`
	report       = locationRoot + `<Report ReportType="Emergency"><TriggerId>t</TriggerId><CurrentLocation/></Report></location-info>`
	callees      = `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="` + member + `"/></list></resource-lists>`
)

// message writes one with bodies, which are pairs of a type and a text.
func message(start, headers string, bodies ...string) *field.Message {
	body := ""
	for pair := range slices.Chunk(bodies, 2) {
		body += "--b\r\nContent-Type: " + pair[0] + "\r\n\r\n" + pair[1] + "\r\n"
	}
	if body != "" {
		headers, body = headers+"Content-Type: multipart/mixed;boundary=b\r\n", body+"--b--\r\n"
	}
	return scan.SIP(fmt.Appendf(nil, "%s\r\n%sContent-Length: %d\r\n\r\n%s", start, headers, len(body), body), scan.Options{})
}

func fromCaller(headers string, bodies ...string) mcptt.Relayed {
	return mcptt.Received(message("INVITE "+psi+" SIP/2.0", headers, bodies...), callerIdentity)
}

func fullInvite() mcptt.Relayed {
	return fromCaller(preferences+"P-Asserted-Identity: <sip:forged@ims.test>\r\nPrivacy: id;critical\r\n",
		mcptt.LocationType, report, mcptt.InfoType, alertInfo, mcptt.ResourceListsType, callees, mcptt.SDPType, offer)
}

// outcome is what a function made, as its receiver would read it.
type outcome struct {
	*field.Message
	t *testing.T
}

func read(t *testing.T, r mcptt.Relayed) outcome {
	t.Helper()
	content, headers := r.Content(), "Via: SIP/2.0/UDP h;branch=z9hG4bK1\r\nMax-Forwards: 70\r\nCSeq: 1 INVITE\r\n"
	if r.Header("Call-ID") == "" {
		headers += "From: <sip:a@h>;tag=1\r\nTo: <sip:b@h>\r\nCall-ID: 1\r\n"
	}
	for _, h := range content.Headers {
		headers += h.Name + ": " + h.Value + "\r\n"
	}
	m := scan.SIP(fmt.Appendf(nil, "INVITE %s SIP/2.0\r\n%sContent-Length: %d\r\n\r\n%s", r.URI, headers, len(content.Body), content.Body), scan.Options{})
	if len(m.Faults) > 0 {
		t.Errorf("it is malformed: %+v\n%s", m.Faults, m.Raw)
	}
	return outcome{m, t}
}

// step asserts that a path has a value, or with no value that it is there.
func (o outcome) step(number, path string, value ...string) {
	o.t.Helper()
	if !o.Has(path) || len(value) > 0 && !o.Holds(path, value[0]) {
		o.t.Errorf("step %s: %s is %q, want %q in\n%s", number, path, o.Texts(path), value, o.Raw)
	}
}

func (o outcome) lacks(number, path string) {
	o.t.Helper()
	if o.Has(path) {
		o.t.Errorf("step %s: it has %s:\n%s", number, path, o.Raw)
	}
}

func (o outcome) copied(number, path, text string) {
	o.t.Helper()
	if got := string(o.Bytes(o.First(path))); got != text {
		o.t.Errorf("step %s: %s is %q, want %q", number, path, got, text)
	}
}

func (o outcome) sessionTimer(expires, supported string) {
	o.t.Helper()
	o.step(expires, "Session-Expires")
	o.lacks(expires, "Session-Expires/refresher")
	o.step(supported, "Supported", "timer")
}

func (o outcome) keepsPreferences(number string) {
	o.t.Helper()
	o.step(number, "Accept-Contact/+g.3gpp.mcptt/explicit")
	o.step(number, "Accept-Contact/audio")
	o.step(number, "Reject-Contact/video")
}

func (o outcome) asksForMCPTT(tag, service string) {
	o.t.Helper()
	o.step(service, "Accept-Contact/+g.3gpp.icsi-ref", icsi)
	for _, parameter := range []string{"require", "explicit"} {
		o.step(tag, "Accept-Contact/+g.3gpp.mcptt/"+parameter)
		o.step(service, "Accept-Contact/+g.3gpp.icsi-ref/"+parameter)
	}
}

func composer(t *testing.T) compose.Composer {
	p, err := settings.Load(settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load("")
	if err != nil {
		t.Fatal(err)
	}
	return compose.Composer{Templates: set, PIXIT: p, Failed: func(err error) { t.Error(err) }}
}

func invitation(priority callkind.Priority) mcptt.Invitation {
	return mcptt.Invitation{
		Kind:   callkind.Kind{Type: callkind.Prearranged, Group: ownGroup, Priority: priority},
		Caller: caller, Session: "sip:session-1@mcptt.test", Origin: mcptt.RelayInvite(fullInvite(), psi), Commencement: callkind.Manual,
	}
}

func TestRelayInvite_6_3_2_1_3(t *testing.T) {
	o := read(t, mcptt.RelayInvite(fullInvite(), psi))
	o.keepsPreferences("1")
	o.sessionTimer("2", "3")
	o.step("4", "P-Asserted-Identity", callerIdentity)
	o.lacks("4", "P-Asserted-Identity[2]")
	o.step("5", "Contact/+g.3gpp.mcptt")
	o.step("6", "P-Asserted-Service", icsi)
	o.copied("7", "body/resource-lists", callees)
	o.copied("8", "body/mcptt-info", alertInfo)
	if first := o.First("body").Children[0].Name; first != "sdp" {
		t.Errorf("the first body is %s", first)
	}
}

func TestInviteForRefer_6_3_2_1_4(t *testing.T) {
	escape := func(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
	uri := ownGroup + "?Answer-Mode=Manual&Accept-Contact=" + escape("*;audio") + "&P-Asserted-Identity=" + escape("<sip:forged@ims.test>") + "&body=" + escape(alertInfo)
	for form, refer := range map[string]mcptt.Relayed{
		"in Refer-To": fromCaller("Refer-To: <" + uri + ">\r\n"),
		"in a list":   fromCaller("Refer-To: <cid:1@h>\r\n", mcptt.ResourceListsType, strings.Replace(callees, member, strings.ReplaceAll(uri, "&", "&amp;"), 1)),
	} {
		invite, target := mcptt.InviteForRefer(refer, psi)
		if target != ownGroup {
			t.Errorf("%s: the target is %s", form, target)
		}
		o := read(t, invite)
		o.step("1", "Answer-Mode", "Manual")
		o.step("1", "Accept-Contact/audio")
		o.sessionTimer("2", "3")
		o.step("4", "P-Asserted-Identity", callerIdentity)
		o.lacks("4", "P-Asserted-Identity[2]")
		o.step("5", "Contact/+g.3gpp.mcptt")
		o.step("6", "P-Asserted-Service", icsi)
		o.copied("7", "body/mcptt-info", alertInfo)
	}
}

func TestRelayReinvite_6_3_2_1_9(t *testing.T) {
	o := read(t, mcptt.RelayReinvite(fullInvite(), psi, mcptt.Session{Identity: "sip:session-1@mcptt.test", CallID: "c", FromTag: "f", ToTag: "t"}))
	o.sessionTimer("1", "2")
	o.step("3", "Contact/+g.3gpp.mcptt")
	o.copied("4", "body/resource-lists", callees)
	o.copied("5", "body/mcptt-info", alertInfo)
	o.copied("6", "body/location-info", report)
	o.step("7", "Call-ID", "c")
	o.step("7", "From/tag", "f")
	o.step("7", "To/tag", "t")
}

func TestInviteTowardsClient_6_3_2_2_3(t *testing.T) {
	in := fullInvite()
	in.Headers = append(in.Headers, templates.Header{Name: "Contact", Value: "<sip:session-1@mcptt.test;gr=7>"},
		templates.Header{Name: "Session-Expires", Value: "600;refresher=uas"})
	o := read(t, mcptt.InviteTowardsClient(in, memberIdentity))
	o.keepsPreferences("1")
	o.sessionTimer("2", "3")
	o.step("4a", "Contact/+g.3gpp.mcptt")
	o.step("4b", "Contact/+g.3gpp.icsi-ref", icsi)
	o.step("4c", "Contact/isfocus")
	o.step("4d", "Contact/uri/user", "session-1")
	o.step("4e", "Contact/uri/gr", "7")
	o.step("5", "Supported", "tdialog")
	o.lacks("6, an option that is not taken", "Resource-Share")
	o.copied("7", "body/mcptt-info", alertInfo)
}

func TestMessageTowardsClient_6_3_2_2_7(t *testing.T) {
	o := read(t, mcptt.MessageTowardsClient(fromCaller(preferences, mcptt.InfoType, alertInfo, "text/plain", "Fall back"), memberIdentity))
	o.keepsPreferences("1")
	o.step("2", "Request-URI", memberIdentity)
	o.step("4", info+"mcptt-request-uri", ownGroup)
	o.copied("5", "body/text", "Fall back")
	o.step("6", "P-Asserted-Identity", callerIdentity)
}

func TestPopulateBodies_6_3_2_2_9(t *testing.T) {
	o := read(t, mcptt.PopulateBodies(mcptt.Relayed{URI: psi}, fullInvite()))
	o.copied("1", "body/mcptt-info", alertInfo)
	o.copied("1 again", "body/location-info", report)
	o.copied("2", "body/resource-lists", callees)
	own := strings.Replace(alertInfo, "true", "false", 1)
	o = read(t, mcptt.PopulateBodies(fromCaller("", mcptt.InfoType, own), fullInvite()))
	o.copied("1, if already copied", "body/mcptt-info", own)
	o.lacks("1, if already copied", "body/mcptt-info[2]")
}

func TestWithoutLocationOrders_13_2_5(t *testing.T) {
	for _, order := range []string{`<Request RequestId="1"/>`, `<Configuration><TriggeringCriteria><GeographicalAreaChange/></TriggeringCriteria></Configuration>`} {
		in := fromCaller(preferences, mcptt.InfoType, alertInfo, mcptt.LocationType, locationRoot+order+"</location-info>")
		notice := mcptt.NotifyMember(composer(t), mcptt.Notice{Caller: caller, Group: ownGroup, Alert: mcptt.AlertIn(in, "")}, member)
		for _, out := range []mcptt.Relayed{mcptt.RelayInvite(in, psi), mcptt.MessageTowardsClient(in, memberIdentity), notice} {
			o := read(t, out)
			o.lacks("3", "body/location-info")
			o.step("3", "body/mcptt-info")
		}
	}
}

func TestRefuseAffiliation_9_2_2_2_3_and_4(t *testing.T) {
	about := func(user string) string { return strings.Replace(alertInfo, ownGroup, user, 1) }
	const longest = "Expires: 4294967295\r\n"
	for step, test := range map[string]struct {
		start, headers, user string
		dispatcher           bool
		want                 stack.Status
	}{
		"PUBLISH, served":         {"PUBLISH " + psi, longest, caller, false, 0},
		"PUBLISH 1":               {"PUBLISH " + memberIdentity, longest, caller, false, 403},
		"PUBLISH 2":               {"PUBLISH " + psi, longest, member, false, 403},
		"PUBLISH 2, mandatory":    {"PUBLISH " + psi, longest, member, true, 0},
		"PUBLISH 3, none":         {"PUBLISH " + psi, "", caller, false, 423},
		"PUBLISH 3, short":        {"PUBLISH " + psi, "Expires: 4294967294\r\n", caller, false, 423},
		"PUBLISH 4":               {"PUBLISH " + psi, "Expires: 0\r\n", caller, false, 0},
		"SUBSCRIBE 1":             {"SUBSCRIBE " + memberIdentity, longest, caller, false, 403},
		"SUBSCRIBE 2":             {"SUBSCRIBE " + psi, longest, member, false, 403},
		"SUBSCRIBE 3":             {"SUBSCRIBE " + psi, "Expires: 60\r\n", caller, false, 0},
		"SUBSCRIBE 3, draft form": {"SUBSCRIBE " + callerIdentity, longest, caller, false, 0},
	} {
		request := &stack.Message{Message: message(test.start+" SIP/2.0", test.headers, mcptt.InfoType, about(test.user))}
		var got stack.Status
		if r := mcptt.RefuseAffiliation(request, mcptt.Requester{User: caller, Identity: callerIdentity, Dispatcher: test.dispatcher}, psi); r != nil {
			got = r.Status
			if headers := r.Content(composer(t)).Headers; slices.Contains(headers, templates.Header{Name: "Min-Expires", Value: "4294967295"}) != (got == 423) {
				t.Errorf("%s: the headers are %v", step, headers)
			}
		}
		if got != test.want {
			t.Errorf("%s: got %d, want %d", step, got, test.want)
		}
	}
}

func TestRefuseAnnouncement_14_2_4(t *testing.T) {
	for content, refused := range map[string]bool{
		"<announcement><TMGI>000001</TMGI></announcement>":                                                                           true,
		"<mbms-listening-status><mbms-listening-status>listening</mbms-listening-status><TMGI>000001</TMGI></mbms-listening-status>": false,
	} {
		body := `<mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0">` + content + "<version>1</version></mcptt-mbms-usage-info>"
		r := mcptt.RefuseAnnouncement(&stack.Message{Message: message("MESSAGE "+psi+" SIP/2.0", "", "application/vnd.3gpp.mcptt-mbms-usage-info+xml", body)})
		if refused != (r != nil && r.Status == 403) {
			t.Errorf("%s: got %+v", content, r)
		}
	}
}

func TestInviteMember_10_1_1_4_1_1(t *testing.T) {
	o := read(t, mcptt.InviteMember(composer(t), invitation(callkind.Normal), member))
	o.step("1", "Contact/isfocus")
	o.asksForMCPTT("1", "1")
	o.step("1", info+"mcptt-calling-user-id", caller)
	o.step("2", "Request-URI", psi)
	o.step("3", "P-Asserted-Identity", psi)
	o.step("4a", info+"mcptt-request-uri", member)
	o.step("4b", info+"mcptt-calling-group-id", ownGroup)
	o.copied("5", "body/sdp", offer)
	o.lacks("6.3.3.1.7 step 6", "Resource-Priority")
}

func TestAlias_10_1_1_4_1_1(t *testing.T) {
	private, open := message("SIP/2.0 183 X", "Privacy: header;id\r\n"), message("SIP/2.0 200 OK", "Privacy: none\r\n")
	alias := mcptt.Alias("", private)
	if !strings.HasSuffix(alias, "@anonymous.invalid") || mcptt.Alias(alias, private) != alias || mcptt.Alias(alias, open) != alias ||
		mcptt.Alias("", private) == alias || mcptt.Alias("", open) != "" {
		t.Errorf("the alias %q is not made once, for each user who asks", alias)
	}
}

func TestRefusedMembers_10_1_1_4_1_1(t *testing.T) {
	c, members := composer(t), []string{"sip:1@partner.test", "sip:2@partner.test", "sip:3@partner.test"}
	refusal := mcptt.RefuseWithMembers(c, mcptt.InvitePartner(c, invitation(callkind.Normal), partnersGroup), members)
	if got := mcptt.RefusedMembers(refusal, 9); !slices.Equal(got, members) || !strings.HasPrefix(refusal.Header("P-Refused-URI-List"), "<"+partnersGroup+">") {
		t.Errorf("step 2: got %v from %v", got, refusal.Headers)
	}
	if got := mcptt.RefusedMembers(refusal, 2); !slices.Equal(got, members[:2]) {
		t.Errorf("step 1: got %v with room for two", got)
	}
	for i, condition := range []string{"the warning 128", "P-Refused-URI-List"} {
		without := refusal
		without.Headers = slices.Delete(slices.Clone(refusal.Headers), i, i+1)
		if got := mcptt.RefusedMembers(without, 9); got != nil {
			t.Errorf("without %s: got %v", condition, got)
		}
	}
}

func TestInvitePartner_10_1_1_4_1_2(t *testing.T) {
	o := read(t, mcptt.InvitePartner(composer(t), invitation(callkind.Emergency), partnersGroup))
	o.step("1", "Contact/isfocus")
	o.step("2", "Request-URI", "sip:non-controlling@partner.test")
	o.step("3", "P-Asserted-Identity", psi)
	o.step("4a", info+"mcptt-request-uri", partnersGroup)
	o.step("4b", info+"mcptt-calling-group-id", ownGroup)
	o.copied("5", "body/sdp", offer)
}

func TestEmergencyInvite_6_3_3_1_7(t *testing.T) {
	c, i := composer(t), invitation(callkind.Emergency)
	o := read(t, mcptt.InviteMember(c, i, member))
	o.step("1", "Contact/isfocus")
	o.step("2", "Request-URI", psi)
	o.step("3a", info+"mcptt-request-uri", member)
	o.step("3b", info+"mcptt-calling-user-id", caller)
	o.step("3c", info+"mcptt-calling-group-id", ownGroup)
	o.step("4", "P-Asserted-Identity", callerIdentity)
	o.copied("5", "body/sdp", offer)
	o.step("6a", "Resource-Priority", c.PIXIT.Priority.Emergency)
	o.step("6b", info+"emergency-ind", "true")
	o.step("6c", info+"alert-ind", "false")
	o.lacks("6c", "body/location-info")
	i.Alert = mcptt.AlertIn(i.Origin, "Coastguard")
	o = read(t, mcptt.InviteMember(c, i, member))
	o.step("6c", info+"alert-ind", "true")
	o.copied("6c", "body/location-info", report)
}

func TestNotifyMember_6_3_3_1_11_and_12(t *testing.T) {
	notice := mcptt.Notice{Caller: caller, Group: ownGroup, Emergency: new(true), Alert: mcptt.AlertIn(fullInvite(), "Fire & Rescue")}
	o := read(t, mcptt.NotifyMember(composer(t), notice, member))
	o.asksForMCPTT("11.2", "11.3")
	o.step("11.4", "Request-URI", psi)
	o.step("11.5", info+"mcptt-request-uri", member)
	o.step("11.6", info+"mcptt-calling-group-id", ownGroup)
	o.step("11", info+"emergency-ind", "true")
	o.step("12.1", info+"alert-ind", "true")
	o.step("12.2 and 12.3", info+"mc-org", "Fire & Rescue")
	o.copied("12.4", "body/location-info", report)
}

func TestTextMessage_6_3_3_1_4(t *testing.T) {
	o := read(t, mcptt.TextMessage(composer(t), member, "Fall back"))
	o.asksForMCPTT("2", "3")
	o.step("4", "Request-URI", psi)
	o.step("5", info+"mcptt-request-uri", member)
	o.copied("6", "body/text", "Fall back")
	o.step("7", "P-Asserted-Identity", psi)
}

func TestInviteAsNonControlling_6_3_4_1_2(t *testing.T) {
	c := composer(t)
	in := mcptt.InvitePartner(c, invitation(callkind.Normal), partnersGroup)
	o := read(t, mcptt.InviteAsNonControlling(c, in, member))
	o.step("1", "Contact/uri/host", "partner.test")
	o.step("1", "Contact/+g.3gpp.mcptt")
	o.step("1", "Contact/isfocus")
	if read(t, mcptt.InviteAsNonControlling(c, in, caller)).Holds("Contact", o.Text("Contact")) {
		t.Error("step 1: two members have one session identity")
	}
	o.asksForMCPTT("2", "4")
	o.step("3", "P-Asserted-Service", icsi)
	o.step("5", "Request-URI", psi)
	o.step("6", info+"mcptt-calling-user-id", caller)
	o.step("6", info+"mcptt-calling-group-id", ownGroup)
	o.step("7", info+"mcptt-request-uri", member)
	o.step("8", "P-Asserted-Identity", in.URI)
	o.step("9", "Referred-By", callerIdentity)
	o.sessionTimer("10", "11")
	o.step("12", "Privacy", "id")
	o.step("12", "Privacy", "critical")
	o.step("13", "Answer-Mode", "Manual")
}
