package scan

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const head = `INVITE sip:psi@example.test;user=phone SIP/2.0
Via: SIP/2.0/UDP [2001:db8::1]:5064;branch=z9hG4bK1;rport
Max-Forwards: 70
From: "Ann Lee" <sip:ann@example.test>;tag=1a
To: <sip:psi@example.test>
Call-ID: c1@host
CSeq: 7 INVITE
Route: <sip:192.0.2.1:4060;lr>, <sip:scscf.example.test;lr>
Contact: <sip:ann@192.0.2.2>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3Aa.mmtel,urn%3Aurn-7%3Aa.mcptt";q=0.5
Accept-Contact: *;+g.3gpp.mcptt;require;explicit
Supported: timer, 100rel
Session-Expires: 1800;refresher=uac
`

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

// wire builds a message with CRLF line ends and the right Content-Length.
func wire(headers, body string) []byte {
	body = crlf(body)
	return fmt.Appendf(nil, "%sContent-Length: %d\r\n\r\n%s", crlf(headers), len(body), body)
}

func replace(t testing.TB, text, old, with string) string {
	t.Helper()
	if !strings.Contains(text, old) {
		t.Fatalf("the fixture has no %q", old)
	}
	return strings.Replace(text, old, with, 1)
}

// sameTree compares names and values as a template would.
func sameTree(a, b *field.Node) bool {
	return a.Named(b.Name) && (a.Kind.Equal(a.Value, b.Value) || a.Name == "Content-Length") &&
		a.Kind == b.Kind && a.Broken == b.Broken && slices.EqualFunc(a.Children, b.Children, sameTree)
}

func wantFaults(t *testing.T, label string, m *field.Message, want string) {
	t.Helper()
	if got := strings.Join(faultPaths(m), " "); got != want {
		t.Errorf("%q: want faults at %q, got %+v", label, want, m.Faults)
	}
}

func TestFields(t *testing.T) {
	for _, c := range []struct{ header, path, want string }{
		{"", "Request-URI/user", "psi"},
		{"", "Request-URI/;user", "phone"},
		{"", "Via", "SIP/2.0/UDP"},
		{"", "Via/sent-by/host", "2001:db8::1"},
		{"", "Via/sent-by/port", "5064"},
		{"", "From/display-name", "Ann Lee"},
		{"", "From/tag", "1a"},
		{"", "CSeq/method", "INVITE"},
		{"", "Route/uri/host", "192.0.2.1|scscf.example.test"},
		{"", "Contact/+g.3gpp.icsi-ref", "urn:urn-7:a.mmtel|urn:urn-7:a.mcptt"},
		{"", "Accept-Contact/+g.3gpp.mcptt/explicit", ""},
		{`m: sip:a@b;+sip.instance="<urn:gsma:imei:1,2>";expires=0600`, "Contact/+sip.instance", "urn:gsma:imei:1,2"},
		{`m: sip:a@b;expires=0600`, "Contact/expires", "600"},
		{`m: "a, \"b\"" <sip:a,b@c>;priority="#>=10"`, "Contact/display-name", `a, "b"`},
		{"Via: SIP/2.0/TCP h;received=2001:DB8::0:9", "Via/received", "2001:db8::9"},
		{"Expires: 4294967295", "Expires", "4294967295"},
		{`Authorization: Digest username="a,b", nonce="", nc=0000000a, qop=auth`, "Authorization/username", "a,b"},
		{`Authorization: Bearer abc.d-e==`, "Authorization/token", "abc.d-e=="},
		{`WWW-Authenticate: Digest realm="r",qop="auth,auth-int"`, "WWW-Authenticate/qop", "auth,auth-int"},
		{"Security-Client: ipsec-3gpp;port-c=1, tls;q=0.10", "Security-Client/q", "0.1"},
		{`Warning: 399 [::1]:5 "101 not, authorised"`, "Warning/mcptt-code", "101"},
		{"RAck: 1 7 INVITE", "RAck/cseq", "7"},
		{"Privacy: id; user", "Privacy", "id|user"},
		{"Accept: Application / SDP;q=1.0, */*", "Accept", "application/sdp|*/*"},
		{"Allow:", "Allow", ""},
		{"r: <sip:a@b?Priority=urgent>", "Refer-To/uri/?Priority", "urgent"},
		{"Content-ID: <a@b>", "Content-ID", "a@b"},
		{"Retry-After: 5 (busy (very)) ;duration=9", "Retry-After/duration", "9"},
		{"Date: sat, 03 jan 2026 09:30:00 gmt", "Date", "sat, 03 jan 2026 09:30:00 gmt"},
		{"Timestamp: 1.5 .2", "Timestamp/delay", ".2"},
		{"Accept-Language: da, es-419;q=0.8, *", "Accept-Language", "da|es-419|*"},
		{"User-Agent: radio/1.0 (a; b) x", "User-Agent", "radio/1.0 (a; b) x"},
		{"Body: x", "body:", "x"},
		{"X-Note: a, \n\tb", "x-note", "a, b"},
	} {
		m := SIP(wire(strings.TrimSuffix(head+c.header, "\n")+"\n", ""), Options{})
		wantFaults(t, c.header, m, "")
		if got := strings.Join(m.Texts(c.path), "|"); got != c.want || !m.Has(c.path) {
			t.Errorf("%q: %s is %q, want %q", c.header, c.path, got, c.want)
		}
	}
}

func TestToleratedFormsWarnAndAreRead(t *testing.T) {
	for _, c := range [][3]string{
		{`Authorization: Digest qop="auth"`, "Authorization/qop", "auth"},
		{"P-Preferred-Identity: sip:a@b;user=phone", "P-Preferred-Identity", "sip:a@b;user=phone"},
	} {
		m := SIP(wire(head+c[0]+"\n", ""), Options{})
		wantFaults(t, c[0], m, "warn:"+c[1])
		if !m.Holds(c[1], c[2]) {
			t.Errorf("%q was not read", c[0])
		}
	}
}

func TestARequestLineHasSingleSpaces(t *testing.T) {
	for old, with := range map[string]string{"INVITE sip": "INVITE  sip", " SIP/2.0\n": " SIP/2.0 \n"} {
		wantFaults(t, with, SIP(wire(replace(t, head, old, with), ""), Options{}), "Request-URI")
	}
}

func TestAStatusCodeHasThreeDigits(t *testing.T) {
	for code, want := range map[string]string{"200": "", "699": "", "099": "Status-Code", "700": "Status-Code", "2000": "Status-Code"} {
		_, headers, _ := strings.Cut(head, "\n")
		wantFaults(t, code, SIP(wire("SIP/2.0 "+code+" Fine\n"+headers, ""), Options{}), want)
	}
}

func TestOnlyAStaticPayloadTypeMayLackItsRate(t *testing.T) {
	for payload, good := range map[string]bool{"8": true, "104": false} {
		m := SIP(wire(head+"Content-Type: application/sdp\n",
			"v=0\no=a 1 1 IN IP4 192.0.2.2\ns=-\nc=IN IP4 192.0.2.2\nt=0 0\nm=audio 9000 RTP/AVP "+payload+"\na=rtpmap:"+payload+" PCMA\n"), Options{})
		if good != (len(m.Faults) == 0) {
			t.Errorf("payload type %s: %+v", payload, m.Faults)
		}
	}
}

func TestAValueSpansItsParameters(t *testing.T) {
	m := SIP(wire(head+"v:  SIP/2.0/TCP a;branch=x ,\n SIP/2.0/TCP b ; rport \n", ""), Options{})
	for path, want := range map[string]string{
		"Via[2]": "SIP/2.0/TCP a;branch=x", "Via[3]": "SIP/2.0/TCP b ; rport", "CSeq": "7 INVITE",
		"From": `"Ann Lee" <sip:ann@example.test>;tag=1a`, "Route[2]": "<sip:scscf.example.test;lr>", "From/tag": "tag=1a",
	} {
		if got := string(m.Bytes(m.First(path))); got != want {
			t.Errorf("%s spans %q, want %q", path, got, want)
		}
	}
}

func TestRespellingsGiveTheSameTree(t *testing.T) {
	plain := SIP(wire(head, ""), Options{})
	for _, c := range [][2]string{
		{"Via: SIP/2.0/UDP ", "V\t:\n sip / 2.0 /\n\tudp  "},
		{"[2001:db8::1]:5064;branch=", "[2001:DB8:0::1] : 05064 ; BRANCH = "},
		{"Max-Forwards: 70", "max-forwards:0070 "},
		{`From: "Ann Lee" <sip:ann@`, "f: Ann \n Lee<SIP:%61nn@"},
		{`"Ann Lee"`, "\"\\Ann\n Lee\""},
		{`"Ann Lee" <`, "\"Ann Lee\" \n <"},
		{"<sip:psi@example.test>", "sip:psi@EXAMPLE.test"},
		{"7 INVITE", "007\n INVITE"},
		{";lr>, ", ";LR>\nroute: "},
		{";+g.3gpp.mcptt;+g", ` ;+G.3GPP.MCPTT="TRUE"; +g`},
		{"urn%3Aurn-7%3Aa.mcptt", "urn%3aurn%2D7%3aa.mcptt"},
		{"q=0.5", "q=0.500"},
		{"Accept-Contact: *;", "a: * ;\n "},
		{"Supported: timer, ", "k: TIMER\nk:"},
		{"Session-Expires: 1800;refresher=uac", "x: 1800 ; Refresher = UAC"},
		{"INVITE sip", "\n\nINVITE sip"},
	} {
		m := SIP(wire(replace(t, head, c[0], c[1]), ""), Options{})
		wantFaults(t, c[1], m, "")
		if !sameTree(plain.Node, m.Node) {
			t.Errorf("%q gives another tree", c[1])
		}
	}
}

func TestOneFaultGivesOneFindingAndABrokenField(t *testing.T) {
	const end = "refresher=uac\n"
	for _, c := range [][3]string{
		{"INVITE sip", "INV@TE sip", "Method"},
		{"sip:psi@example.test;user=phone", "", "Request-URI"},
		{"sip:psi@example.test;user=phone", "psi@example.test", "Request-URI"},
		{" SIP/2.0\n", "\n", "SIP-Version"},
		{"sip:psi@example.test;user=phone", "<sip:psi@example.test>", "Request-URI"},
		{";user=phone", "; user=phone", "Request-URI"},
		{";user=phone", "?Subject=x", "Request-URI"},
		{" SIP/2.0\n", " SIP/3.0\n", "SIP-Version"},
		{`"Ann Lee"`, "Lee, Ann", "From"},
		{`"Ann Lee"`, `"Ann Lee`, "From"},
		{"To: <sip:psi@example.test>", "To: < sip:psi@example.test>", "To"},
		{end, end + "Date: Tue, 03 Mar 2026 09:00:00 CET\n", "Date"},
		{end, end + "Retry-After: 99999999999\n", "Retry-After"},
		{end, end + "Warning: 3990 radio \"busy\"\n", "Warning"},
		{"[2001:db8::1]", "2001:db8::1", "Via"},
		{":5064", ":70000", "Via"},
		{";rport", ";rport=x", "Via/rport"},
		{"branch=z9hG4bK1", "branch=", "Via/branch"},
		{"Max-Forwards: 70\n", "", "Max-Forwards"},
		{"Max-Forwards: 70", "Max-Forwards 70", "Max-Forwards"},
		{"tag=1a", `tag="1a"`, "From/tag"},
		{"tag=1a", "tag=1 a", "From/tag"},
		{"tag=1a", "tag=1a;TAG=2", "From/tag"},
		{"To: <sip:psi@example.test>", "To: <sip:psi@example.test", "To"},
		{"Call-ID: c1@host\n", "", "Call-ID"},
		{"c1@host", "c1@host\ni: c2", "Call-ID"},
		{"c1@host", "c1\r@host", "Call-ID"},
		{"7 INVITE", "2147483648 INVITE", "CSeq"},
		{"7 INVITE", "7 invite", "CSeq/method"},
		{"<sip:scscf.example.test;lr>", "sip:scscf.example.test;lr", "Route"},
		{"%3Aa.mcptt", "%3ga.mcptt", "Contact/+g.3gpp.icsi-ref"},
		{"%3Aa.mcptt", ":a.mcptt", "Contact/+g.3gpp.icsi-ref"},
		{`"urn%3Aurn-7%3Aa.mmtel,urn%3Aurn-7%3Aa.mcptt"`, "urn:urn-7:a.mcptt", "Contact/+g.3gpp.icsi-ref"},
		{`"urn%3Aurn-7%3Aa.mmtel,urn%3Aurn-7%3Aa.mcptt"`, "urn%3Aurn-7%3Aa.mcptt", "Contact/+g.3gpp.icsi-ref"},
		{"q=0.5", "q=1.5", "Contact/q"},
		{"*;+g", "+g", "Accept-Contact"},
		{";explicit", ";explicit=1", "Accept-Contact/explicit"},
		{"timer, ", "timer ", "Supported"},
		{end, "refresher=me\n", "Session-Expires/refresher"},
		{end, end + "Contact: *\n", "Contact"},
		{end, end + "Require:\n", "Require"},
		{end, end + "Expires: 4294967296\n", "Expires"},
		{end, end + "RSeq: 0\n", "RSeq"},
		{end, end + "Resource-Priority: mcpttp\n", "Resource-Priority"},
		{end, end + "P-Preferred-Service: urn%3Aurn-7%3Aa\n", "P-Preferred-Service"},
		{end, end + "Security-Verify: ipsec-3gpp;port-c=65536\n", "Security-Verify/port-c"},
		{end, end + "Authorization: Digest realm=\"a\" nonce=\"b\"\n", "Authorization/realm"},
		{end, end + "Authorization: Digest nc=1\n", "Authorization/nc"},
		{end, end + "User-Agent: radio (x\n", "User-Agent"},
		{end, end + "Subject: \xff\n", "Subject"},
		{end, end + "X-Note: \x00\n", "X-Note"},
	} {
		m := SIP(wire(replace(t, head, c[0], c[1]), ""), Options{})
		wantFaults(t, c[1], m, c[2])
		if !slices.ContainsFunc(m.All(c[2]), func(n *field.Node) bool { return n.Broken }) {
			t.Errorf("%q: %s is not marked Broken", c[1], c[2])
		}
		if !m.Holds("Session-Expires", "1800") {
			t.Errorf("%q: reading stopped", c[1])
		}
	}
}

func TestFraming(t *testing.T) {
	const typed = head + "Content-Type: application/sdp\n"
	sized := func(length int, after string) string {
		return crlf(fmt.Sprintf("%sl: %d\n\n%s%s", typed, length, offer, after))
	}
	size := len(crlf(offer))
	for _, c := range []struct {
		name, raw string
		options   Options
		faults    string
		answered  bool
	}{
		{"exact", sized(size, ""), Options{}, "", true},
		{"padded", sized(size, "\n\x00"), Options{}, "", true},
		{"text after the body", sized(size, "more"), Options{}, "warn:Content-Length", true},
		{"too small", sized(30, ""), Options{}, "Content-Length", true},
		{"zero", sized(0, ""), Options{}, "Content-Length", true},
		{"too large", sized(size+1, ""), Options{}, "Content-Length", true},
		{"no length, UDP", crlf(typed + "\n" + offer), Options{}, "", true},
		{"no length, TCP", crlf(typed + "\n"), Options{Stream: true}, "Content-Length", false},
		{"no type", string(wire(head, offer)), Options{}, "Content-Type", false},
		{"bare LF", typed + "\n" + offer, Options{}, "message", true},
		{"one bare LF", strings.Replace(sized(size, ""), "70\r", "70", 1), Options{}, "Max-Forwards", true},
		{"no empty line", crlf(head), Options{}, "message", false},
		{"no empty line, pasted", head, Options{Pasted: true}, "", false},
		{"wrong length, pasted with CRLF", sized(size+1, ""), Options{Pasted: true}, "Content-Length", true},
		{"empty", "", Options{}, "message", false},
		{"HTTP", "GET / HTTP/1.1\r\nHost: a\r\n\r\n", Options{}, "message", false},
	} {
		m := SIP([]byte(c.raw), c.options)
		wantFaults(t, c.name, m, c.faults)
		if m.Holds("body/sdp/application", "5002") != c.answered {
			t.Errorf("%s: SDP read is not %v", c.name, c.answered)
		}
	}
}

func TestPastedFilesReadLikeTheCleanOne(t *testing.T) {
	clean := string(invite())
	lf := strings.ReplaceAll(clean, "\r\n", "\n")
	little, big := "\xff\xfe", "\xfe\xff"
	for _, unit := range utf16.Encode([]rune(lf)) {
		little += string([]byte{byte(unit), byte(unit >> 8)})
		big += string([]byte{byte(unit >> 8), byte(unit)})
	}
	want := SIP([]byte(clean), Options{})
	for i, c := range []struct {
		raw      string
		restored bool
	}{
		{"\n \n" + clean, false}, {"\xef\xbb\xbf" + clean, false}, {lf, true}, {"\n\n" + lf + "\n\n", true},
		{strings.Replace(lf, "Content-Length: ", "Content-Length: 9", 1), true}, {little, true}, {big, true},
	} {
		m := SIP([]byte(c.raw), Options{Pasted: true})
		if len(m.Faults) > 0 || !sameTree(want.Node, m.Node) || Restored([]byte(c.raw)) != c.restored {
			t.Errorf("file %d reads differently; faults: %+v", i, m.Faults)
		}
	}
}

func TestALengthCountedBeforeTheLineEndsChangedSaysSo(t *testing.T) {
	raw := crlf(head + fmt.Sprintf("c: application/sdp\nContent-Length: %d\n\n%s", len(offer), offer))
	if m := SIP([]byte(raw), Options{Pasted: true}); len(m.Faults) != 1 || !strings.Contains(m.Faults[0].Got, "changed to CRLF") {
		t.Errorf("got %+v", m.Faults)
	}
}

func TestLimits(t *testing.T) {
	params := func(count int) (text string) {
		for i := range count {
			text += fmt.Sprintf(";p%d", i)
		}
		return text
	}
	nest := func(depth int) []byte {
		body := "\ntext"
		for i := range depth {
			body = fmt.Sprintf("Content-Type: multipart/mixed;boundary=b%d\n\n--b%[1]d\n%s\n--b%[1]d--", i, body)
		}
		headers, body, _ := strings.Cut(body, "\n\n")
		return wire(head+headers+"\n", body)
	}
	for _, c := range []struct {
		name  string
		limit int
		build func(int) []byte
	}{
		{"size", MaxMessage, func(n int) []byte {
			text := crlf(head + "c: text/plain\n\n")
			return []byte(text + strings.Repeat("x", n-len(text)))
		}},
		{"header lines", maxValues - 17, func(n int) []byte { return wire(head+strings.Repeat("X-A: y\n", n), "") }},
		{"list values", maxValues - 18, func(n int) []byte { return wire(head+"k: a"+strings.Repeat(",a", n)+"\n", "") }},
		{"parameters", maxParams, func(n int) []byte { return wire(head+"Event: e"+params(n)+"\n", "") }},
		{"parts", maxParts, func(n int) []byte { return wire(head+mixed, strings.Repeat("--b\n\nx\n", n)+"--b--") }},
		{"nesting", maxNesting, nest},
		{"SDP formats", maxFormats, func(n int) []byte {
			return wire(head+"c: application/sdp\n", offer+"m=audio 9 RTP/AVP"+strings.Repeat(" 0", n)+"\nc=IN IP4 192.0.2.1\n")
		}},
		{"SDP lines", maxSDPLines - strings.Count(offer, "\n"), func(n int) []byte {
			return wire(head+"c: application/sdp\n", offer+strings.Repeat("a=xx\n", n))
		}},
	} {
		wantFaults(t, c.name, SIP(c.build(c.limit), Options{}), "")
		if m := SIP(c.build(c.limit+1), Options{}); len(m.Faults) != 1 || !strings.Contains(m.Faults[0].Expected, "limit") {
			t.Errorf("%s over the limit: %+v", c.name, m.Faults)
		}
	}
	if m := SIP(wire(head+strings.Repeat("?\n", 5000), ""), Options{}); len(m.Faults) != maxFaults+1 {
		t.Errorf("%d faults are listed, want %d and one to say so", len(m.Faults), maxFaults)
	}
}

func checkSpans(t *testing.T, m *field.Message) {
	t.Helper()
	within := func(name string, s field.Span) {
		if s.Start < 0 || s.Start > s.End || s.End > len(m.Raw) {
			t.Fatalf("%s spans %v of %d bytes", name, s, len(m.Raw))
		}
	}
	var walk func(*field.Node)
	walk = func(n *field.Node) {
		within(n.Name, n.Span)
		if n.Broken && len(m.Faults) == 0 {
			t.Fatalf("%s is broken, and no fault says why", n.Name)
		}
		for _, child := range n.Children {
			walk(child)
		}
	}
	walk(m.Node)
	for _, f := range m.Faults {
		within(f.Path, f.Span)
		if f.Path == "" || f.Expected == "" || f.Reference == "" {
			t.Fatalf("the fault %+v does not explain itself", f)
		}
	}
}

// everyHeader gives each known header a value of each shape.
func everyHeader() (lines []string) {
	for _, h := range knownHeaders {
		for _, text := range []string{
			`"a\"" <sip:a@b;lr>;q=1;+a="#=1,b", *;x=[::1]`, `Digest a="b", nc=1`, `1 2 A`, `399 [::1]:1 "1 a"`, `a/b (c);d="e"`, `SIP/2.0/A [::1]:1;received=::1`,
		} {
			lines = append(lines, h.name+": "+text)
		}
	}
	return lines
}

func TestDamageNeverPanics(t *testing.T) {
	raw := invite()
	for i := range raw {
		checkSpans(t, SIP(raw[:i], Options{}))
		checkSpans(t, SIP(slices.Delete(slices.Clone(raw), i, i+1), Options{Pasted: true}))
	}
	for _, text := range everyHeader() {
		for i := strings.IndexByte(text, ':'); i <= len(text); i += 2 {
			checkSpans(t, SIP([]byte("SIP/2.0 200 OK\r\n"+text[:i]), Options{}))
		}
	}
}

func FuzzSIP(f *testing.F) {
	f.Add(invite(), false, false)
	f.Add([]byte(head), true, true)
	f.Add(wire("SIP/2.0 200 OK\n"+strings.Join(everyHeader()[:60], "\n")+"\n", ""), false, true)
	f.Fuzz(func(t *testing.T, raw []byte, pasted, stream bool) {
		checkSpans(t, SIP(raw, Options{Pasted: pasted, Stream: stream}))
	})
}

func FuzzHeader(f *testing.F) {
	for i, text := range everyHeader()[:6] {
		f.Add(uint8(i), text[len("Accept: "):])
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		name := knownHeaders[int(which)%len(knownHeaders)].name
		checkSpans(t, SIP([]byte("SIP/2.0 200 OK\r\n"+name+":"+text), Options{}))
	})
}

func BenchmarkSIP(b *testing.B) {
	raw := invite()
	headers, body, _ := strings.Cut(strings.ReplaceAll(string(raw), "\r\n", "\n"), "\n\n")
	headers, _, _ = strings.Cut(headers, "Content-Length")
	for _, c := range []struct {
		name string
		raw  []byte
	}{
		{"INVITE", raw},
		{"INVITE with XML unread", []byte(strings.ReplaceAll(string(raw), "vnd.3gpp", "vnd.acme"))},
		{"ten times the size", wire(headers+strings.Repeat(head[strings.Index(head, "Route"):strings.Index(head, "Session")], 40),
			strings.Repeat(strings.TrimSuffix(body, "--b--\n"), 10)+"--b--\n")},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(c.raw)))
			b.ReportAllocs()
			for b.Loop() {
				if m := SIP(c.raw, Options{}); len(m.Faults) > 0 {
					b.Fatal(m.Faults)
				}
			}
			b.ReportMetric(float64(len(c.raw)), "bytes")
		})
	}
}
