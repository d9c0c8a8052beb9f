package templates_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// The fixtures are messages of an invented fire brigade, with LF line ends and no Content-Length.
const (
	securityList = "ipsec-3gpp;q=0.9;alg=hmac-sha-1-96;spi-c=7001;spi-s=7002;port-c=6101;port-s=6100"
	secAgree     = "Require: sec-agree\nProxy-Require: sec-agree\n"
	verify       = "Security-Verify: " + securityList + "\n"
	route        = "Route: <sip:[2001:db8::1]:6100;lr>, <sip:orig@s.fire.example;lr>\n"
	icsi         = `+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"`
	contact      = "Contact: <sip:[2001:db8::7]:7200>;+g.3gpp.mcptt;" + icsi + ";audio\n"
	via          = "Via: SIP/2.0/UDP [2001:db8::7]:7200;branch=z9hG4bKe1;rport\nMax-Forwards: 69\nCall-ID: c1\n"
	from         = "From: <sip:engine7@fire.example>;tag=f1\n"
	toServer     = via + from + "To: <sip:pf@ptt.fire.example>\n" + route + secAgree + verify +
		"P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\n"
	acceptICSI = "Accept-Contact: *;" + icsi + ";require;explicit\n"
	multipart  = "Content-Type: multipart/mixed;boundary=cut\n\n"
	end        = "--cut--\n"

	floor = "m=application 9002 udp MCPTT\na=fmtp:MCPTT mc_priority=3;mc_granted\n"
	offer = "v=0\no=e7 1 1 IN IP6 2001:db8::7\ns=-\nc=IN IP6 2001:db8::7\nt=0 0\nm=audio 9000 RTP/AVP 104\ni=speech\n" +
		"b=AS:41\nb=RS:0\nb=RR:1500\na=rtpmap:104 AMR-WB/16000\na=fmtp:104 max-red=0;mode-change-capability=2\n" +
		"a=ptime:20\na=maxptime:240\n" + floor
	sdpPart = "--cut\nContent-Type: application/sdp\n\n" + offer + "\n"

	group     = "<mcptt-request-uri><mcpttURI>sip:north@ptt.fire.example</mcpttURI></mcptt-request-uri>"
	clientID  = "<mcptt-client-id><mcpttString>urn:uuid:6ba7b810-9dad-41d1-80b4-00c04fd430c8</mcpttString></mcptt-client-id>"
	token     = "<mcptt-access-token><mcpttString>t0ken</mcpttString></mcptt-access-token>"
	groupType = "<session-type>prearranged</session-type>"
	report    = `<Report ReportType="Emergency"><CurrentLocation/></Report>`
	callee    = "--cut\nContent-Type: application/resource-lists+xml\nContent-Disposition: recipient-list\n\n" +
		`<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="sip:chief@ptt.fire.example"/></list></resource-lists>` + "\n"
	settingsPart = "--cut\nContent-Type: application/poc-settings+xml\n\n" +
		`<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings"><entity id="e"><am-settings><answer-mode>manual</answer-mode></am-settings>` +
		`<selected-user-profile-index xmlns="urn:3gpp:mcsSettings:1.0"><user-profile-index>1</user-profile-index></selected-user-profile-index>` +
		"</entity></poc-settings>\n"

	inviteHead = "INVITE sip:pf@ptt.fire.example SIP/2.0\n" + toServer + "CSeq: 20 INVITE\n" + contact + acceptICSI +
		"Accept-Contact: *;+g.3gpp.mcptt;require;explicit\nSupported: timer\nSession-Expires: 900\nP-Early-Media: inactive\n" +
		"P-Access-Network-Info: 3GPP-NR-FDD\nP-Preferred-Identity: <sip:engine7@fire.example>\n" +
		"Accept: application/sdp, application/vnd.3gpp.mcptt-info+xml\nAnswer-Mode: Auto\n"
	publishHead = "PUBLISH sip:pf@ptt.fire.example SIP/2.0\n" + toServer + "CSeq: 3 PUBLISH\nEvent: poc-settings\nExpires: 4294967295\n"
	messageHead = "MESSAGE sip:pf@ptt.fire.example SIP/2.0\n" + toServer + "CSeq: 4 MESSAGE\n" + acceptICSI

	inDialog = " sip:s1@ptt.fire.example SIP/2.0\n" + via + from + "To: <sip:pf@ptt.fire.example>;tag=t1\n" + route
	ack      = "ACK" + inDialog + "CSeq: 20 ACK\n\n"
	bye      = "BYE" + inDialog + "CSeq: 21 BYE\n" + secAgree + verify + "\n"
	accepted = "SIP/2.0 200 OK\n" + via + from + "To: <sip:pf@ptt.fire.example>;tag=t1\nCSeq: 20 INVITE\nContact: <sip:s1@ptt.fire.example>\n\n"

	registerHead = "REGISTER sip:fire.example SIP/2.0\n" + via + from + "To: <sip:engine7@fire.example>\n" + contact + secAgree +
		"Expires: 600000\nSupported: path\nSecurity-Client: ipsec-3gpp;alg=hmac-sha-1-96;spi-c=1;spi-s=2;port-c=7201;port-s=7200\n" +
		`Authorization: Digest username="engine7@fire.example",realm="fire.example",uri="sip:fire.example",`
	firstRegister  = registerHead + `nonce="",response=""` + "\nCSeq: 1 REGISTER\n\n"
	secondRegister = registerHead + `nonce="bm9uY2U=",response="0123456789abcdef0123456789abcdef",algorithm=AKAv1-MD5,qop=auth,nc=00000001,cnonce="c"` +
		"\nCSeq: 2 REGISTER\n" + verify + "\n"
	challenge = "SIP/2.0 401 Unauthorized\n" + via + from + "To: <sip:engine7@fire.example>;tag=r\nCSeq: 1 REGISTER\n" +
		`WWW-Authenticate: Digest realm="fire.example",nonce="bm9uY2U=",algorithm=AKAv1-MD5,qop="auth"` + "\nSecurity-Server: " + securityList + "\n\n"
)

func indicator(name, value string) string {
	return fmt.Sprintf("<%s><mcpttBoolean>%s</mcpttBoolean></%[1]s>", name, value)
}

func info(params string) string {
	return "--cut\nContent-Type: application/vnd.3gpp.mcptt-info+xml\n\n" +
		`<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>` + params + "</mcptt-Params></mcpttinfo>\n"
}

func location(content string) string {
	return "--cut\nContent-Type: application/vnd.3gpp.mcptt-location-info+xml\n\n" +
		`<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">` + content + "</location-info>\n"
}

func groupInvite(headers, indicators, parts string) string {
	return inviteHead + headers + multipart + sdpPart + info(groupType+group+indicators+clientID) + parts + end
}

func emergencyInvite(alertInd, parts string) string {
	return groupInvite("Resource-Priority: mcpttq.14\n", indicator("emergency-ind", "true")+alertInd, parts)
}

// wire gives a fixture its CRLF line ends and Content-Length, and scans it.
func wire(text string) *field.Message {
	head, body, _ := strings.Cut(strings.ReplaceAll(text, "\n", "\r\n"), "\r\n\r\n")
	return scan.SIP(fmt.Appendf(nil, "%s\r\nContent-Length: %d\r\n\r\n%s", head, len(body), body), scan.Options{})
}

// edit applies pairs of old and new text, each of which must apply.
func edit(t testing.TB, text string, pairs ...string) string {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("the fixture has no %q", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return text
}

var loadBuiltIn = sync.OnceValues(func() (*templates.Set, error) { return templates.Load("") })

func builtIn(t testing.TB) *templates.Set {
	t.Helper()
	set, err := loadBuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func loadYAML(t testing.TB, text string) (*templates.Set, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "lab.yaml"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return templates.Load(dir)
}

func loadPIXIT(t testing.TB, sources settings.Sources) *settings.PIXIT {
	t.Helper()
	p, err := settings.Load(sources)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func brigade(t testing.TB, sets ...string) *settings.PIXIT {
	t.Helper()
	return loadPIXIT(t, settings.Sources{Sets: append([]string{
		"px_MCPTT_Server_A_URI=sip:pf@ptt.fire.example", "px_MCPTT_PCSCF_A_URI=sip:[2001:db8::1]",
		"px_MCPTT_Client_A_ID=sip:engine7@fire.example", "px_MCPTT_User_A_ID=sip:engine7@fire.example",
		"px_MCPTT_ID_User_A=sip:driver@ptt.fire.example", "px_MCPTT_ID_User_B=sip:chief@ptt.fire.example",
		"px_MCPTT_Group_A_ID=sip:north@ptt.fire.example", "ss_scscf_uri=sip:orig@s.fire.example",
		"ss_protected_port=6100", "ss_security=sec-agree", "ss_priority_emergency=mcpttq.14",
		"ss_priority_imminent_peril=mcpttq.9", "ss_priority_normal=mcpttq.2",
	}, sets...)})
}

// live is all that the simulator would know in a call.
func live(t testing.TB) templates.Context {
	t.Helper()
	routes := []string{"sip:[2001:db8::1]:6100;lr", "<sip:orig@s.fire.example;lr>"}
	return templates.Context{
		PIXIT: brigade(t), Live: true,
		Values: map[string][]string{
			"pcscf": {"sip:p.fire.example:6100", routes[0]}, "service-route": routes[1:], "route-set": routes,
			"ue-port": {"7200"}, "etag": {"e1"}, "issued-triggers": {"t1", "t2"}, "issued-requests": {"r1"},
		},
		Earlier: map[string]*field.Message{
			"initial": wire(firstRegister), "challenge": wire(challenge), "invite": wire(groupInvite("", "", "")), "answer": wire(accepted),
		},
	}
}

func match(t testing.TB, set *templates.Set, m *field.Message, id string, c templates.Context) templates.Outcome {
	t.Helper()
	outcome, err := set.Match(m, id, c)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

// summary gives the path of each finding; a warning's has a ? before it.
func summary(findings []verdict.Finding) string {
	paths := make([]string, len(findings))
	for i, f := range findings {
		if paths[i] = f.Path; f.Severity == verdict.Warning {
			paths[i] = "?" + f.Path
		}
	}
	return strings.Join(paths, " ")
}

func wantFindings(t testing.TB, outcome templates.Outcome, want string) {
	t.Helper()
	if got := summary(outcome.Findings); got != want {
		t.Errorf("findings at %q, want %q:\n%+v", got, want, outcome.Findings)
	}
}
