package templates_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
)

const inviteTable = "5.5.2.5.1-1"

// variant is an edit of a good message, and the findings that it must give.
type variant struct {
	name  string
	edits []string
	asked string // forced conditions; ! forces one false
	want  string
}

func runVariants(t *testing.T, id, good string, variants []variant) {
	t.Helper()
	runVariantsIn(t, live(t), id, good, variants)
}

func runVariantsIn(t *testing.T, c templates.Context, id, good string, variants []variant) {
	t.Helper()
	set := builtIn(t)
	for _, v := range append(variants, variant{name: "unchanged"}) {
		t.Run(v.name, func(t *testing.T) {
			m := wire(edit(t, good, v.edits...))
			if picked := set.Pick(m, templates.Context{}); picked != id {
				t.Errorf("picked %q, want %q", picked, id)
			}
			c.Conditions = map[string]bool{}
			for name := range strings.FieldsSeq(v.asked) {
				c.Conditions[strings.TrimPrefix(name, "!")] = name[0] != '!'
			}
			wantFindings(t, match(t, set, m, id, c), v.want)
		})
	}
}

func e(pairs ...string) []string { return pairs }

func TestGroupInvite(t *testing.T) {
	goodInfo := info(groupType + group + clientID)
	runVariants(t, inviteTable, groupInvite("", "", ""), []variant{
		{"TCP", e("/UDP", "/tcp"), "", ""},
		{"equivalent URIs", e("sip:pf@ptt.fire.example SIP", "sip:%70f@PTT.fire.example SIP", "sip:north@ptt", "sip:north@PTT"), "", ""},
		{"P-CSCF by name", e("[2001:db8::1]:6100", "term@P.fire.example:6100;transport=udp"), "", ""},
		{"P-CSCF address spelt out", e("[2001:db8::1]", "[2001:DB8:0:0:0:0:0:1]"), "", ""},
		{"lists split and reordered", e("Supported: timer", "k: 100rel\nSUPPORTED: path , Timer", ">, <sip:orig", ">\nRoute: <sip:orig"), "", ""},
		{"one Accept-Contact for both tags", e(acceptICSI, "", "*;+g.3gpp.mcptt;", "*;"+icsi+`;+g.3gpp.mcptt="TRUE";`), "", ""},
		{"Security-Verify respelt", e("ipsec-3gpp;q=0.9;alg=hmac-sha-1-96", "IPSEC-3gpp; ALG=hmac-sha-1-96;q=0.900"), "", ""},
		{"one channel spelt out", e("AMR-WB/16000", "AMR-WB/16000/1"), "", ""},
		{"Auto with require", e("Mode: Auto", "Mode: auto;require"), "", ""},
		{"manual", e("Mode: Auto", "Mode: Manual"), "", ""},
		{"forced answer", e("Answer-Mode", "Priv-Answer-Mode"), "", ""},
		{"chat", e("prearranged", "chat"), "", ""},
		{"GRUU", e("Contact: <sip:[2001:db8::7]:7200>", "Contact: <sip:engine7@fire.example;gr=x>"), "", ""},
		{"floor control in other cases", e("udp MCPTT", "UDP mcptt"), "", ""},

		{"Request-URI", e("sip:pf@ptt.fire.example SIP", "sip:PF@ptt.fire.example SIP"), "", "Request-URI"},
		{"session interval below the least", e("Expires: 900", "Expires: 30"), "", "Session-Expires"},
		{"AMR-WB described and not offered", e("RTP/AVP 104", "RTP/AVP 0"), "", "body/sdp/audio/format"},
		{"branch", e("z9hG4bK", ""), "", "Via/branch"},
		{"unprotected Via port", e("]:7200;branch", "];branch"), "", "Via/sent-by/port"},
		{"no Route", e(route, ""), "", "Route"},
		{"Route to another port", e(":6100;lr", ":5060;lr"), "", "Route"},
		{"strict Route", e("example;lr", "example"), "", "Route"},
		{"Route without the S-CSCF", e(", <sip:orig@s.fire.example;lr>", ""), "", "Route"},
		{"no From", e(from, ""), "", "From"},
		{"no From tag", e(";tag=f1", ""), "", "From/tag"},
		{"CSeq method", e("20 INVITE", "20 BYE"), "", "CSeq/method"},
		{"Max-Forwards", e("Forwards: 69", "Forwards: 0"), "", "Max-Forwards"},
		{"no sec-agree", e(secAgree, ""), "", "Require Proxy-Require"},
		{"Security-Verify changed", e("spi-c=7001", "spi-c=7009"), "", "Security-Verify"},
		{"no Contact", e(contact, ""), "", "Contact"},
		{"negated tag", e("+g.3gpp.mcptt;+g", `+g.3gpp.mcptt="FALSE";+g`), "", "Contact/+g.3gpp.mcptt"},
		{"no Accept-Contact", e(acceptICSI, "", "Accept-Contact: *;+g.3gpp.mcptt;require;explicit\n", ""), "", "Accept-Contact"},
		{"ICSI not required", e(`";require`, `"`), "", "Accept-Contact/+g.3gpp.icsi-ref/require"},
		{"Accept of every type", e("application/sdp, application/vnd.3gpp.mcptt-info+xml", "*/*"), "", ""},
		{"Accept of every application", e("application/sdp, application/vnd.3gpp.mcptt-info+xml", "Application/*;q=0.5"), "", ""},
		{"Accept of nothing", e("application/sdp, application/vnd.3gpp.mcptt-info+xml", "*/*;q=0.0"), "", "Accept"},
		{"Accept of text", e("application/sdp, application/vnd.3gpp.mcptt-info+xml", "text/*"), "", "Accept"},
		{"audio only received", e("a=ptime", "a=recvonly\na=ptime"), "", "?body/sdp/audio/recvonly"},
		{"inactive session", e("m=audio", "a=inactive\nm=audio"), "", "?body/sdp/inactive"},
		{"active audio in an inactive session", e("m=audio", "a=inactive\nm=audio", "a=ptime", "a=sendrecv\na=ptime"), "", ""},
		{"half of Accept", e("Accept: application/sdp, ", "Accept: "), "", "Accept"},
		{"no Answer-Mode", e("Answer-Mode: Auto\n", ""), "", "Answer-Mode"},
		{"two faults", e("Supported: timer\n", "", "Media: inactive", "Media: supported"), "", "Supported P-Early-Media"},
		{"no body", e(multipart+sdpPart+goodInfo+end, "\n"), "", "body"},
		{"SDP alone", e(multipart+sdpPart+goodInfo+end, "Content-Type: application/sdp\n\n"+offer), "", "body/mcptt-info"},
		{"no SDP", e(sdpPart, ""), "", "body/sdp"},
		{"SDP second", e(sdpPart+goodInfo, goodInfo+sdpPart), "", "body/sdp"},
		{"MCPTT-Info twice", e(goodInfo, goodInfo+goodInfo), "", "body/mcptt-info"},
		{"draft media type", e("Type: application/vnd.3gpp.mcptt-info+xml", "Type: application/vnd.3gpp.mcptt-info"), "", "body/mcptt-info"},
		{"SDP version", e("v=0", "v=1"), "", "body/sdp/v"},
		{"no c line", e("c=IN IP6 2001:db8::7\n", ""), "", "body/sdp/c"},
		{"narrowband", e("AMR-WB/16000", "AMR/8000"), "", "body/sdp/audio/rtpmap"},
		{"no floor control", e(floor, ""), "", "body/sdp/application"},
		{"no mc_priority", e("mc_priority=3;", ""), "", "body/sdp/application/fmtp/mc_priority"},
		{"mc_priority too high", e("mc_priority=3", "mc_priority=256"), "", "body/sdp/application/fmtp/mc_priority"},
		{"recalled row", e("ptime:20", "ptime:40"), "", "?body/sdp/audio/ptime"},
		{"another group", e("north", "south"), "", "body/mcptt-info/mcptt-request-uri"},
		{"no session-type", e(groupType, ""), "", "body/mcptt-info/session-type"},
		{"client ID", e("urn:uuid:6ba7b810", "6ba7b810"), "", "body/mcptt-info/mcptt-client-id"},

		{"asked for an emergency", nil, "EMERGENCY-CALL", "Resource-Priority body/mcptt-info/emergency-ind"},
		{"asked for imminent peril", nil, "IMMPERIL-CALL", "Resource-Priority body/mcptt-info/imminentperil-ind"},
		{"asked for chat", nil, "CHAT-GROUP-CALL", "body/mcptt-info/session-type"},
		{"asked for a broadcast", nil, "BROADCAST-CALL", "body/mcptt-info/broadcast-ind"},
		{"asked for manual", nil, "MANUAL", "Answer-Mode"},
		{"did not ask for manual", e("Mode: Auto", "Mode: Manual"), "!MANUAL", "Answer-Mode"},
	})
}

func TestEmergencyInvite(t *testing.T) {
	runVariants(t, inviteTable, emergencyInvite(indicator("alert-ind", "true"), location(report)), []variant{
		{"booleans as digits", e(">true<", ">1<", ">true<", "> 1 <"), "EMERGENCY-CALL EMERGENCY-ALERT", ""},
		{"two locations", e(location(report), location(report)+location(report)), "", "?body/location-info"},
		{"another priority", e("mcpttq.14", "mcpttq.9"), "", "Resource-Priority"},
		{"two wrong r-values", e("mcpttq.14", "mcpttp.1, mcpttq.1"), "", "Resource-Priority"},
		{"two r-values", e("mcpttq.14", "mcpttp.14, mcpttq.14"), "", "?Resource-Priority"},
		{"asked for an alert and sent none", e(indicator("alert-ind", "true"), "", location(report), ""), "EMERGENCY-ALERT", "body/mcptt-info/alert-ind"},
		{"sent an alert unasked", nil, "!EMERGENCY-ALERT", "body/mcptt-info/alert-ind"},
		{"unreadable emergency-ind", e(indicator("emergency-ind", "true"), "<emergency-ind>true</emergency-ind>"), "", "body/mcptt-info/emergency-ind"},
	})
}

func TestPrivateInvite(t *testing.T) {
	runVariants(t, inviteTable, inviteHead+multipart+sdpPart+info("<session-type>private</session-type>")+callee+end, []variant{
		{"without floor control", e(floor, ""), "", ""},
		{"floor control was asked for", e(floor, ""), "!WITHOUT-FLOORCONTROL", "body/sdp/application"},
		{"no list", e(callee, ""), "", "body/resource-lists"},
		{"another callee", e("chief", "cook"), "", "body/resource-lists/list/entry/@uri"},
		{"two callees", e("</list>", `<entry uri="sip:cook@ptt.fire.example"/></list>`), "", "body/resource-lists/list/entry"},
		{"misspelt session-type", e(">private<", ">privat<"), "", "body/mcptt-info/session-type"},
	})
}

func TestLaterInvites(t *testing.T) {
	const sdpOnly = "Content-Type: application/sdp\n\n"
	reInvite := "INVITE" + inDialog + "CSeq: 21 INVITE\n" + secAgree + verify + contact +
		"Supported: timer\nSession-Expires: 900\nP-Access-Network-Info: 3GPP-NR-FDD\n" + sdpOnly + offer
	runVariants(t, inviteTable, reInvite, []variant{
		{"stale CSeq", e("21 INVITE", "20 INVITE"), "", "CSeq"},
		{"another origin", e("o=e7 1", "o=e7 2"), "", "body/sdp/o/id"},
		{"no re-INVITE was due", e("sip:s1@", "sip:pf@"), "", "Request-URI"},
	})
	const candidate = "a=candidate:1 1 UDP 1 2001:db8::7 9000 typ host\n"
	preEstablished := edit(t, inviteHead+sdpOnly+offer+candidate,
		"Answer-Mode: Auto\n", "", ", application/vnd.3gpp.mcptt-info+xml", "", "m=application", candidate+"m=application")
	runVariants(t, inviteTable, preEstablished, []variant{{"no candidate", e(candidate, ""), "", "body/sdp/audio/candidate"}})
}

func TestLocationRule(t *testing.T) {
	const at = "body/location-info"
	raised, unraised := indicator("alert-ind", "true"), indicator("alert-ind", "false")
	triggered := func(id string) string {
		return location(edit(t, report, "<Current", "<TriggerId>"+id+"</TriggerId><Current"))
	}
	requested := func(id string) string { return location(edit(t, report, "<Report", `<Report ReportID="`+id+`"`)) }
	type rule struct {
		name, message string
		saved, live   string
		basis         verdict.Basis
		unchecked     bool
	}
	rules := []rule{
		{"alert with a report", emergencyInvite(raised, location(report)), "", "", "", false},
		{"alert without the part", emergencyInvite(raised, ""), at, at, verdict.Core, false},
		{"alert without a Report", emergencyInvite(raised, location("")), at + "/Report", at + "/Report", verdict.Core, false},
		{"imminent peril without the part", groupInvite("Resource-Priority: mcpttq.9\n", indicator("imminentperil-ind", "true"), ""), "", "", "", false},
		{"normal call with a report", groupInvite("", "", location(report)), at, at, verdict.Table, false},
	}
	for name, ind := range map[string]string{"false": unraised, "absent": ""} {
		rules = append(rules,
			rule{name + " without the part", emergencyInvite(ind, ""), "", "", "", false},
			rule{name + " with a report", emergencyInvite(ind, location(report)), at, at, verdict.Table, false},
			rule{name + " with an empty part", emergencyInvite(ind, location("")), at, at, verdict.Table, false},
			rule{name + " with an issued trigger", emergencyInvite(ind, triggered("t2")), "", "", "", false},
			rule{name + " with an issued request", emergencyInvite(ind, requested("r1")), "", "", "", false},
			rule{name + " with another trigger", emergencyInvite(ind, triggered("t3")), "", at, verdict.Table, false},
			rule{name + " with another request", emergencyInvite(ind, requested("t1")), "", at, verdict.Table, false})
	}
	const cause = "body/mcptt-info/alert-ind"
	for _, u := range []struct{ name, ind, want string }{
		{"bare text", "<alert-ind>true</alert-ind>", cause},
		{"empty", "<alert-ind/>", cause},
		{"doubled", raised + unraised, cause},
		{"broken XML", "<alert-ind>", "body/mcptt-info"},
		{"encrypted", `<alert-ind type="Encrypted"><EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#"/></alert-ind>`, ""},
	} {
		rules = append(rules,
			rule{u.name + " with a report", emergencyInvite(u.ind, location(report)), u.want, u.want, verdict.Core, true},
			rule{u.name + " without the part", emergencyInvite(u.ind, ""), u.want, u.want, verdict.Core, true})
	}
	set, saved, running := builtIn(t), templates.Context{PIXIT: brigade(t)}, live(t)
	for _, r := range rules {
		t.Run(r.name, func(t *testing.T) {
			wantFindings(t, match(t, set, wire(r.message), inviteTable, saved), r.saved)
			outcome := match(t, set, wire(r.message), inviteTable, running)
			wantFindings(t, outcome, r.live)
			if len(outcome.Findings) > 0 && outcome.Findings[0].Basis != r.basis {
				t.Errorf("basis %s, want %s", outcome.Findings[0].Basis, r.basis)
			}
			if got := slices.ContainsFunc(outcome.Unchecked, func(u verdict.Unchecked) bool { return u.Path == at }); got != r.unchecked {
				t.Errorf("location unchecked is %v: %v", got, outcome.Unchecked)
			}
		})
	}
}

func TestRegister(t *testing.T) {
	const id = "5.5.2.13-1"
	runVariants(t, id, firstRegister, []variant{
		{"expiry in Contact", e("Expires: 600000", "Expires: 0", ";audio", ";audio;expires=600000"), "", ""},
		{"another domain", e("REGISTER sip:fire", "REGISTER sip:ptt.fire", `uri="sip:fire`, `uri="sip:ptt.fire`), "", "Request-URI"},
		{"routed", e("Supported", route+"Supported"), "", "Route"},
		{"no port-s", e(";port-s=7200", ""), "", "Security-Client/port-s"},
		{"short expiry", e("600000", "3600"), "", "?Expires"},
		{"asked to deregister", nil, "DEREGISTER", "Expires Security-Verify"},
	})
	auts := func(value string) []string { return e(`cnonce="c"`, `cnonce="c",auts="`+value+`"`) }
	runVariants(t, id, secondRegister, []variant{
		{"deregistration", e("600000", "0", contact, "Contact: *\n"), "", ""},
		{"resynchronisation", append(auts("C/5WHvSvSrjGVYsEkNg="), verify, ""), "", ""},
		{"AUTS of zeros", auts("AAAAAAAAAAAAAAAAAAA="), "", "?Authorization/auts"},
		{"AUTS of zeros for a stale challenge", auts("AAAAAAAAAAAAAAAAAAA="), "RESYNC", "Authorization/auts"},
		{"query", e(contact, ""), "", ""},
		{"* with a lifetime", e(contact, "Contact: *\n"), "", "Expires"},
		{"the old Contact is removed", e(contact, "Contact: <sip:192.0.2.99>;expires=0\n"+contact), "", ""},
		{"and the new one is short", e(contact, "Contact: <sip:192.0.2.99>;expires=0\n"+contact, ";audio", ";audio;expires=60"), "", "?Contact/expires"},
		{"no AUTS", nil, "RESYNC", "Authorization/auts"},
		{"another nonce", e("bm9uY2U=", "b3RoZXI="), "", "Authorization/nonce"},
		{"plain MD5", e("AKAv1-MD5", "MD5"), "", "Authorization/algorithm"},
		{"no Security-Verify", e(verify, ""), "", "Security-Verify"},
	})
}

func TestSecurityRowsFollowThePIXIT(t *testing.T) {
	plain, _, _ := strings.Cut(firstRegister, "Security-Client")
	m := wire(edit(t, plain+"CSeq: 1 REGISTER\n\n", secAgree, ""))
	for sets, want := range map[string]string{
		"ss_security=sec-agree ss_auth=aka": "Require Proxy-Require Security-Client ?Authorization",
		"ss_security=none ss_auth=aka":      "?Authorization",
		"ss_security=none ss_auth=none":     "",
	} {
		wantFindings(t, match(t, builtIn(t), m, "5.5.2.13-1", templates.Context{PIXIT: brigade(t, strings.Fields(sets)...)}), want)
	}
}

func TestPublishSettings(t *testing.T) {
	const id = "publish-settings"
	runVariants(t, id, publishHead+multipart+info(token+clientID)+settingsPart+end, []variant{
		{"settings only", e(token, edit(t, group, "north", "driver")), "", ""},
		{"no token", e(token, ""), "AUTHORISE", "body/mcptt-info/mcptt-access-token"},
		{"no settings", e(settingsPart, ""), "", "body/poc-settings"},
		{"short expiry", e("4294967295", "2147483647"), "", "Expires"},
		{"no Event", e("Event: poc-settings\n", ""), "", "Event"},
		{"disputed Proxy-Require", e("Proxy-Require: sec-agree\n", ""), "", "?Proxy-Require"},
	})
	runVariants(t, id, publishHead+"SIP-If-Match: e1\n\n", []variant{
		{"removal", e("4294967295", "0"), "", ""},
		{"stale tag", e("Match: e1", "Match: e0"), "", "SIP-If-Match"},
		{"asked to remove", nil, "REMOVE", "Expires"},
	})
}

func TestAlertMessage(t *testing.T) {
	wrapped := e(">true<", ">false<", location(report), "")
	cancel := append(e(multipart+"--cut\n", "", end, ""), wrapped...)
	runVariants(t, "message-alert", messageHead+multipart+info(group+indicator("alert-ind", "true")+clientID)+location(report)+end, []variant{
		{"cancellation", cancel, "", ""},
		{"cancellation alone in a multipart body", wrapped, "", "Content-Type"},
		{"multipart/related", e("mixed", "related"), "", "Content-Type"},
		{"cancellation unasked", cancel, "!CANCEL-ALERT", "body/mcptt-info/alert-ind"},
		{"asked to cancel", nil, "CANCEL-ALERT !EMERGENCY-ALERT", "body/mcptt-info/alert-ind"},
		{"no location", e(location(report), ""), "", "body/location-info"},
		{"routine report", e(`"Emergency"`, `"NonEmergency"`), "", "body/location-info/Report/@ReportType"},
		{"no client ID", e(clientID, ""), "", "body/mcptt-info/mcptt-client-id"},
	})
}

func TestAckAndBye(t *testing.T) {
	dialog := []variant{
		{"target", e("sip:s1@", "sip:pf@"), "", "Request-URI"},
		{"route reversed", e(route, "Route: <sip:orig@s.fire.example;lr>, <sip:[2001:db8::1]:6100;lr>\n"), "", "Route"},
		{"no route", e(route, ""), "", "Route"},
		{"tags", e("tag=f1", "tag=f2", ";tag=t1", ""), "", "From/tag To/tag"},
		{"Call-ID", e("ID: c1", "ID: C1"), "", "Call-ID"},
	}
	runVariants(t, "5.5.2.1.1-1", ack, append(dialog,
		variant{"CSeq", e("20 ACK", "21 ACK"), "", "CSeq"},
		variant{"sent-by", e(":7200", ":7201"), "", "Via/sent-by"}))
	runVariants(t, "5.5.2.2.1-1", bye, append(dialog, variant{"CSeq", e("21 BYE", "20 BYE"), "", "CSeq"}))
}
