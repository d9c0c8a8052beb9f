package scan

import (
	"strings"
	"testing"
)

const (
	mixed = "Content-Type: multipart/mixed;boundary=b\n"
	offer = `v=0
o=- 12 13 IN IP4 192.0.2.2
s=-
c=IN IP4 192.0.2.2
b=AS:38
t=0 0
m=audio 5000 RTP/AVP 99 0
i=speech
a=rtpmap:99 AMR-WB/16000
a=fmtp:99 octet-align=1; max-red=0
a=ptime:20
a=rtcp:5001 IN IP4 192.0.2.2
a=candidate:1 1 UDP 2130706431 192.0.2.2 5000 typ host
a=key-mgmt:mikey AQID
m=application 5002 udp MCPTT
c=IN IP6 2001:DB8:0::2
a=fmtp:MCPTT mc_queueing;mc_priority=5
`
	info = `<?xml version="1.0" encoding="UTF-8"?>
<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
 <session-type>prearranged</session-type>
 <mcptt-request-uri type="Normal"><mcpttURI>sip:fire-crew@example.test</mcpttURI></mcptt-request-uri>
 <emergency-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></emergency-ind>
 <alert-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></alert-ind>
 <mcptt-client-id type="Normal"><mcpttString>urn:uuid:11111111-2222-4333-8444-555555555555</mcpttString></mcptt-client-id>
</mcptt-Params></mcpttinfo>`
	location = `<?xml version="1.0" encoding="UTF-8"?>
<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency"><CurrentLocation>
 <CurrentCoordinate>
  <longitude type="Normal"><threebytes>1000</threebytes></longitude>
  <latitude type="Normal"><threebytes>2000</threebytes></latitude>
 </CurrentCoordinate>
</CurrentLocation></Report></location-info>`
	sdpPart  = "--b\nContent-Type: application/sdp\n\n" + offer + "\n"
	infoPart = "--b\nContent-Type: application/vnd.3gpp.mcptt-info+xml\nContent-Disposition: render\n\n" + info + "\n"
	twoParts = sdpPart + infoPart + "--b--\n"
)

// invite is an emergency call of the usual size, 2.8 kB.
func invite() []byte {
	return wire(head+`Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
Require: sec-agree
Proxy-Require: sec-agree
Security-Verify: ipsec-3gpp;q=0.1;alg=hmac-sha-1-96;ealg=null;prot=esp;mod=trans;spi-c=1001;spi-s=1002;port-c=6001;port-s=6002
P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100020000002
P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
P-Preferred-Identity: <sip:ann@example.test>
Accept: application/sdp, application/vnd.3gpp.mcptt-info+xml
Allow: INVITE, ACK, CANCEL, BYE, MESSAGE
Answer-Mode: Auto
Resource-Priority: mcpttp.9
User-Agent: handheld/4.2 (field trial)
`+mixed, sdpPart+infoPart+"--b\nContent-Type: application/vnd.3gpp.mcptt-location-info+xml\n\n"+location+"\n--b--\n")
}

func TestMultipartRespellings(t *testing.T) {
	want := SIP(wire(head+mixed, twoParts), Options{}).First("body")
	if want.Text("mcptt-info/alert-ind") != "true" || want.Text("mcptt-info/Content-Disposition") != "render" {
		t.Fatal("the XML part was not read")
	}
	for _, c := range [][2]string{
		{mixed, "a preamble\n--bb\n" + twoParts + "an epilogue\n--b\n"},
		{mixed, "\n" + strings.TrimSuffix(twoParts, "\n")},
		{mixed, strings.ReplaceAll(twoParts, "--b\n", "--b \t\n")},
		{mixed, replace(t, twoParts, "=5\n\n", "=5\n")},
		{mixed, replace(t, twoParts, "Content-Type: application/sdp", "content-type:\n Application/SDP (the offer)")},
		{"c: Multipart/Mixed ; BOUNDARY=\"a b:c\"\n", strings.ReplaceAll(twoParts, "--b", "--a b:c")},
		{mixed, sdpPart + "--b\nContent-Type: multipart/related;boundary=b2\n\n" + strings.ReplaceAll(infoPart+"--b--\n", "--b", "--b2") + "--b--"},
	} {
		m := SIP(wire(head+c[0], c[1]), Options{})
		wantFaults(t, c[1], m, "")
		if !sameTree(want, m.First("body")) {
			t.Errorf("%q gives another tree", c[1])
		}
	}
}

func TestMultipartFaults(t *testing.T) {
	const infoType = "application/vnd.3gpp.mcptt-info+xml"
	for _, c := range []struct{ header, body, faults, parts string }{
		{"c: multipart/mixed\n", twoParts, "Content-Type/boundary", ""},
		{"c: multipart/mixed;boundary=c\n", twoParts, "body", ""},
		{"c: multipart/mixed;boundary=a:b\n", strings.ReplaceAll(twoParts, "--b", "--a:b"), "Content-Type/boundary", "sdp mcptt-info"},
		{mixed, sdpPart + infoPart, "body", "sdp mcptt-info"},
		{mixed, sdpPart + infoPart + "--b\n", "body", "sdp mcptt-info"},
		{mixed, replace(t, twoParts, "\n--b--", "--b--"), "body", "sdp mcptt-info"},
		{mixed, replace(t, twoParts, "sdp\n\n", "sdp\n"), "body/sdp", "sdp mcptt-info"},
		{mixed, replace(t, twoParts, ": render", ": a b"), "body/mcptt-info/Content-Disposition", "sdp mcptt-info"},
		{mixed, replace(t, twoParts, infoType, "application/vnd.3gpp.mcptt-info"), "body/mcptt-info", "sdp mcptt-info"},
		{mixed, replace(t, twoParts, infoType, "application/g.3gpp.mcptt-info+xml"), "body/mcptt-info", "sdp mcptt-info"},
		{mixed, replace(t, twoParts, infoType, "application/vnd.3gpp.mcdata-info+xml"), "", "sdp other"},
		{mixed, replace(t, twoParts, "Disposition: render", "Encoding: br"), "warn:body/mcptt-info", "sdp mcptt-info"},
		{mixed, "--b\n\nplain\n--b\nContent-Type: application/mikey\n\n\x01\n--b--", "", "text mikey"},
	} {
		m := SIP(wire(head+c.header, c.body), Options{})
		wantFaults(t, c.body, m, c.faults)
		var names []string
		for _, part := range m.First("body").Children {
			names = append(names, part.Name)
		}
		if got := strings.Join(names, " "); got != c.parts || got == "" && !m.First("body").Broken {
			t.Errorf("%q: parts %q, want %q", c.body, got, c.parts)
		}
	}
}

func TestAPartHeaderIsNotTakenForContent(t *testing.T) {
	m := SIP(wire(head+mixed, replace(t, twoParts, "sdp\n", "sdp\nc: text/plain\n")), Options{})
	if got := m.Texts("body/sdp/c"); len(m.Faults) > 0 || len(got) != 1 || got[0] != "192.0.2.2" {
		t.Errorf("c is %q; faults: %+v", got, m.Faults)
	}
}

func TestACutBodyIsOneFault(t *testing.T) {
	raw := invite()
	wantFaults(t, "cut", SIP(raw[:len(raw)-100], Options{}), "Content-Length")
}

func TestADraftTypeIsNamed(t *testing.T) {
	m := Body([]byte(location), "application/vnd.3gpp.location-info+xml", Options{})
	if len(m.Faults) != 1 || !strings.Contains(m.Faults[0].Got, "draft") || !m.Has("body/location-info/Report") || len(m.Children) != 1 {
		t.Errorf("faults: %+v", m.Faults)
	}
}

func TestSDPFields(t *testing.T) {
	for _, text := range []string{offer, crlf(offer), replace(t, offer, "mc_queueing;", "mc_queueing:")} {
		m := Body([]byte(text), "application/sdp", Options{})
		wantFaults(t, text, m, "")
		for path, want := range map[string]string{
			"o/version": "13", "o/address": "192.0.2.2", "b[=AS]/value": "38", "t": "0 0", "audio": "5000",
			"audio/format": "99|0", "audio/i": "speech", "audio/c": "192.0.2.2", "audio/rtpmap[encoding=amr-wb]/rate": "16000",
			"audio/rtpmap/channels": "1", "audio/fmtp/max-red": "0", "audio/rtcp/port": "5001", "audio/candidate/type": "host",
			"audio/key-mgmt/data": "AQID", "application/proto": "udp", "application/c": "2001:db8::2",
			"application/c/addrtype": "IP6", "application/fmtp[=MCPTT]/mc_priority": "5",
		} {
			if got := strings.Join(m.Texts("body/sdp/"+path), "|"); got != want {
				t.Errorf("%s is %q, want %q", path, got, want)
			}
		}
	}
}

func TestSDPFaults(t *testing.T) {
	for _, c := range [][3]string{
		{offer, "\n", "body/sdp"},
		{offer, "v=0\n", "body/sdp/o body/sdp/s body/sdp/t"},
		{"v=0", "v=1", "body/sdp/v"},
		{" IN IP4 192.0.2.2\ns", "\ns", "body/sdp/o"},
		{"- 12", "- 99999999999999999999", "body/sdp/o"},
		{"s=-", "s=", "body/sdp/s"},
		{"s=-", "s= ", ""},
		{"s=-\n", "s=-\n\n", "body/sdp"},
		{"s=-\n", "s=-\nx=1\n", "body/sdp"},
		{"s=-\n", "s=-\na=tool:x\n", "body/sdp/c"},
		{"c=IN IP4 192.0.2.2\n", "", "body/sdp/audio/c"},
		{"c=IN IP4 192.0.2.2", "c=IN IP4 ::1", "body/sdp/c"},
		{"c=IN IP4 192.0.2.2", "c=IN IP4 999.1.1.1", "body/sdp/c"},
		{"c=IN IP4 192.0.2.2", "c=IN IP4", "body/sdp/c"},
		{"c=IN IP4 192.0.2.2", "c=IN IP6 [::1]", "body/sdp/c"},
		{"c=IN IP4 192.0.2.2", "c=IN IP4 224.2.1.1/127/2", ""},
		{"c=IN IP4 192.0.2.2", "c=IN IP6 x.invalid", ""},
		{"b=AS:38", "c=IN IP4 192.0.2.3", "body/sdp/c"},
		{"b=AS:38", "b=X-NEW:1", ""},
		{"b=AS:38", "b=AS", "body/sdp/b"},
		{"t=0 0", "t=0", "body/sdp/t"},
		{"t=0 0\n", "t=0 0\nr=7d 1h 0\nt=3900000000 0\n", ""},
		{"RTP/AVP 99 0", "RTP/AVP", "body/sdp/audio"},
		{"RTP/AVP 99", "RTP/AVP abc", "body/sdp/audio/format"},
		{"RTP/AVP", "AVP/RTP", "body/sdp/audio/proto"},
		{"audio 5000", "audio  5000", "body/sdp/audio"},
		{"audio 5000", "audio 65536", "body/sdp/audio"},
		{"i=speech\n", "i=speech\ni=talk\n", "body/sdp/audio/i"},
		{"i=speech\n", "a=sendrecv\ni=speech\n", "warn:body/sdp/audio/i"},
		{"a=ptime:20", "b=RS:0", "body/sdp/audio/b"},
		{"a=ptime:20", "a=ptime:x", "body/sdp/audio/ptime"},
		{"a=ptime:20", "a=ptime 20", "body/sdp/audio/ptime"},
		{"99 AMR-WB/16000", "junk", "body/sdp/audio/rtpmap"},
		{"AMR-WB/16000", "AMR-WB", "body/sdp/audio/rtpmap"},
		{"rtcp:5001", "rtcp:x", "body/sdp/audio/rtcp"},
		{" typ host", "", "body/sdp/audio/candidate"},
		{"AQID", "AQI!", "body/sdp/audio/key-mgmt"},
		{" mc_queueing;mc_priority=5", "", "warn:body/sdp/application/fmtp"},
		{"=5\n", "=5", "warn:body/sdp"},
	} {
		wantFaults(t, c[1], Body([]byte(crlf(replace(t, offer, c[0], c[1]))), "application/sdp", Options{}), c[2])
	}
	nowhere := replace(t, replace(t, offer, "c=IN IP4 192.0.2.2\n", ""), "c=IN IP6 2001:DB8:0::2\n", "")
	wantFaults(t, "no c= at all", Body([]byte(nowhere), "application/sdp", Options{}), "body/sdp/c")
}

func FuzzBody(f *testing.F) {
	f.Add([]byte(offer), "application/sdp")
	f.Add([]byte(crlf(twoParts)), "multipart/mixed;boundary=b")
	f.Fuzz(func(t *testing.T, raw []byte, contentType string) {
		checkSpans(t, Body(raw, contentType, Options{}))
	})
}
