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
	aboutDriver = "<mcptt-request-uri><mcpttURI>sip:driver@ptt.fire.example</mcpttURI></mcptt-request-uri>"
	wantsNorth  = `<m:affiliation group="sip:north@ptt.fire.example"/>`
	presence    = "--cut\nContent-Type: application/pidf+xml\n\n" +
		`<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:driver@ptt.fire.example">` +
		`<tuple id="urn:uuid:6ba7b810-9dad-41d1-80b4-00c04fd430c8"><status>` + wantsNorth + "</status></tuple><m:p-id>p7</m:p-id></presence>\n"
	tupleFilter = "--cut\nContent-Type: application/simple-filter+xml\n\n" +
		`<filter-set xmlns="urn:ietf:params:xml:ns:simple-filter"><filter id="f"/></filter-set>` + "\n"
	presenceHeaders = "Event: presence\nAccept: application/pidf+xml\nExpires: 4294967295\n"
)

func TestPublishAffiliation(t *testing.T) {
	const id, at = "publish-affiliation", "body/pidf/tuple/status/affiliation"
	head := "PUBLISH sip:pf@ptt.fire.example SIP/2.0\n" + toServer + "CSeq: 3 PUBLISH\n" + presenceHeaders
	runVariants(t, id, head+multipart+info(aboutDriver)+presence+end, []variant{
		{"PIDF first", e(info(aboutDriver)+presence, presence+info(aboutDriver)), "OWN", ""},
		{"the draft's Accept-Contact", e("Event:", "Accept-Contact: *;+g.3gpp.mcptt;require;explicit\no:"), "", ""},
		{"another user", e("driver", "chief", "driver", "chief"), "USER-B", ""},
		{"leaving with an empty status", e("4294967295", "0", wantsNorth, ""), "LEAVE-ALL", ""},
		{"leaving without a PIDF", e("4294967295", "0", presence, ""), "LEAVE-ALL", ""},
		{"the draft's Request-URI", e("sip:pf@ptt.fire.example SIP", "sip:engine7@fire.example SIP"), "", "Request-URI"},
		{"short expiry", e("4294967295", "3600"), "", "Expires"},
		{"no MCPTT-Info", e(info(aboutDriver), ""), "", "body/mcptt-info"},
		{"no PIDF", e(presence, ""), "", "body/pidf"},
		{"no group, and yet a lifetime", e(wantsNorth, ""), "", at},
		{"status set by the client", e(`example"/>`, `example" status="affiliated"/>`), "", at + "/@status"},
		{"no p-id", e("<m:p-id>p7</m:p-id>", ""), "", "body/pidf/p-id"},
		{"entity of another user", e(`entity="sip:driver`, `entity="sip:chief`), "", "body/pidf/@entity"},
		{"another user was asked for", nil, "USER-B", "body/mcptt-info/mcptt-request-uri"},
	})
	runVariants(t, id, head+"SIP-If-Match: e1\n\n", []variant{
		{"removal without a body", e("4294967295", "0"), "", "?body"},
		{"stale tag", e("Match: e1", "Match: e0"), "", "SIP-If-Match"},
	})
}

func TestSubscribe(t *testing.T) {
	head := "SUBSCRIBE sip:pf@ptt.fire.example SIP/2.0\n" + toServer + "CSeq: 5 SUBSCRIBE\n" + contact + presenceHeaders
	runVariants(t, "subscribe-affiliation", head+multipart+info(aboutDriver)+tupleFilter+end, []variant{
		{"fetch", e("4294967295", "0"), "", ""},
		{"another user, without a filter", e("driver", "chief", tupleFilter, ""), "", ""},
		{"no filter", e(tupleFilter, ""), "", "?body/simple-filter"},
		{"no Accept", e("Accept: application/pidf+xml\n", ""), "", "Accept"},
		{"no Expires", e("Expires: 4294967295\n", ""), "", "Expires"},
		{"a fetch unasked", e("4294967295", "0"), "!EXPIRES-0", "Expires"},
		{"no MCPTT-Info", e(info(aboutDriver), ""), "", "body/mcptt-info"},
	})
	runVariants(t, "subscribe-affiliation", "SUBSCRIBE"+inDialog+"CSeq: 21 SUBSCRIBE\n"+secAgree+verify+contact+presenceHeaders+"\n", []variant{
		{"unsubscription", e("4294967295", "0"), "IN-DIALOG EXPIRES-0", ""},
		{"not to the remote target", e("sip:s1@", "sip:pf@"), "", "Request-URI"},
	})
	ofSettings := edit(t, head, "presence", "poc-settings", "pidf", "poc-settings")
	runVariants(t, "subscribe-settings", ofSettings+multipart+info(aboutDriver)+end, []variant{
		{"an hour", e("4294967295", "3600"), "", "?Expires"},
		{"no Contact", e(contact, ""), "", "Contact"},
	})
}

func TestAffiliationCommand(t *testing.T) {
	const command = "--cut\nContent-Type: application/vnd.3gpp.mcptt-affiliation-command+xml\n\n" +
		`<command-list xmlns="urn:3gpp:ns:affiliationCommand:1.0"><affiliate><group>sip:north@ptt.fire.example</group></affiliate></command-list>` + "\n"
	about := info(edit(t, aboutDriver, "driver", "chief"))
	runVariants(t, "message-affiliation-command", messageHead+multipart+about+command+end, []variant{
		{"the other list was asked for", nil, "DE-AFFILIATE", "body/affiliation-command/de-affiliate"},
		{"no MCPTT-Info", e(about, ""), "", "body/mcptt-info"},
	})
}

// TestOtherUsesOfPresence shows that they are not judged as affiliation.
func TestOtherUsesOfPresence(t *testing.T) {
	publish := "PUBLISH sip:pf@ptt.fire.example SIP/2.0\n" + toServer + "CSeq: 3 PUBLISH\n" + presenceHeaders + multipart
	subscribe := strings.ReplaceAll(publish, "PUBLISH", "SUBSCRIBE")
	alias := edit(t, presence, wantsNorth, `<m:functionalAlias functionalAliasID="sip:pump@ptt.fire.example"/>`, "PresInfo:", "PresInfoFA:")
	for name, text := range map[string]string{
		"publishing an alias":     publish + info(aboutDriver) + alias + end,
		"subscribing to an alias": subscribe + info(aboutDriver+"<anyExt><request-type>functional-alias-status-determination</request-type></anyExt>") + end,
		"another service":         edit(t, subscribe, "icsi.mcptt", "icsi.mmtel", multipart, "\n"),
	} {
		if id := builtIn(t).Pick(wire(text), templates.Context{}); id != "" {
			t.Errorf("%s: picked %s", name, id)
		}
	}
}

func TestOKFromUE(t *testing.T) {
	const (
		top    = "Via: SIP/2.0/UDP p.fire.example:6100;branch=z9hG4bKp\n"
		lower  = "Via: SIP/2.0/UDP s.fire.example;branch=z9hG4bKs\n"
		shared = top + lower + "From: <sip:pf@ptt.fire.example>;tag=n\nCall-ID: m1\nCSeq: 1 MESSAGE\nTo: <sip:engine7@fire.example>"
	)
	for _, v := range []struct {
		name, method string
		edits        []string
		want         string
	}{
		{"202, with received, in one Via line", "MESSAGE", e("200 OK", "202 Accepted", "Kp\nVia:", "Kp;received=2001:db8::1,"), ""},
		{"Contact", "NOTIFY", e("Call-ID", contact+"Call-ID"), ""},
		{"Contact", "MESSAGE", e("Call-ID", contact+"Call-ID"), "Contact"},
		{"body", "MESSAGE", e("tag=u\n\n", "tag=u\nContent-Type: text/plain\n\nthanks"), "body"},
		{"Via reversed", "MESSAGE", e(top+lower, lower+top), "Via/branch"},
		{"Via rewritten", "MESSAGE", e("UDP s.fire", "UDP x.fire"), "Via/sent-by/host"},
		{"no To tag", "MESSAGE", e(";tag=u", ""), "To/tag"},
		{"another To tag", "NOTIFY", e(";tag=u", ";tag=v"), "To/tag"},
		{"another From tag", "NOTIFY", e(";tag=n", ";tag=o"), "From/tag"},
	} {
		t.Run(v.method+"/"+v.name, func(t *testing.T) {
			head, tag := edit(t, shared, "MESSAGE", v.method), map[string]string{"NOTIFY": ";tag=u"}[v.method]
			c := live(t)
			c.Earlier["request"] = wire(v.method + " sip:[2001:db8::7] SIP/2.0\nMax-Forwards: 68\n" + head + tag + "\n\n")
			m := wire(edit(t, "SIP/2.0 200 OK\n"+head+";tag=u\n\n", v.edits...))
			wantFindings(t, match(t, builtIn(t), m, builtIn(t).Pick(m, templates.Context{}), c), v.want)
		})
	}
}

// TestOtherImplementationsServices pins every finding, warnings included. The
// only failure is MCOP's Route, which lacks the P-CSCF or is absent.
func TestSharedOtherImplementationsServices(t *testing.T) {
	dir := sharedtest.Path(t, "third-party")
	profiles := map[string]*settings.PIXIT{
		"mcop": loadPIXIT(t, settings.Sources{Files: []string{filepath.Join(dir, "mcop", "pixit.yaml")}}),
		"cims": loadPIXIT(t, settings.Sources{Sets: []string{"ss_profile=core"}}),
	}
	for _, sample := range []struct{ file, id, findings string }{
		{"mcop/03-authorize-PUBLISH.sip", "publish-settings", "Route"},
		{"mcop/04-affstatus-SUBSCRIBE.sip", "subscribe-affiliation", "Route ?body/simple-filter"},
		{"mcop/05-affiliate-PUBLISH.sip", "publish-affiliation", "Route ?Accept"},
		{"mcop/32-deaffiliate-PUBLISH.sip", "publish-affiliation", "Route ?Accept"},
		{"cims/14_poc_settings_publish_auth.sip", "publish-settings", ""},
		{"cims/10_conference_subscribe.sip", "subscribe-conference", ""},
	} {
		t.Run(sample.file, func(t *testing.T) {
			id, outcome := judgeFile(t, filepath.Join(dir, sample.file), profiles[sample.file[:4]])
			if id != sample.id {
				t.Errorf("picked %q, want %q", id, sample.id)
			}
			wantFindings(t, outcome, sample.findings)
		})
	}
}

func TestDraftRequestURIIsNamed(t *testing.T) {
	m := wire(edit(t, publishHead+"SIP-If-Match: e1\n\n", "sip:pf@ptt.fire.example SIP", "sip:engine7@fire.example SIP"))
	findings := match(t, builtIn(t), m, "publish-settings", templates.Context{PIXIT: brigade(t)}).Findings
	if len(findings) != 1 || !strings.Contains(findings[0].Expected, "draft") {
		t.Errorf("want one finding that names the draft, got %+v", findings)
	}
}
