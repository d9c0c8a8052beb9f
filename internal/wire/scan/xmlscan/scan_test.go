package xmlscan

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// scan puts the document among other bytes, as a part always is.
func scan(part, document string, release int) *field.Message {
	const before = "head\r\n\r\n"
	m := &field.Message{Raw: []byte(before + document + "\r\n--end")}
	m.Node = &field.Node{Name: part, Span: field.Span{Start: len(before), End: len(before) + len(document)}}
	Scan(m, m.Node, "part", release)
	return m
}

// summary gives each fault as its gravity and its path below the part.
func summary(m *field.Message) string {
	var lines []string
	for _, f := range m.Faults {
		lines = append(lines, [...]string{"fail ", "tolerate ", "doubt "}[f.Gravity]+strings.TrimPrefix(f.Path, "part/"))
	}
	return strings.Join(lines, ", ")
}

func fixture(t testing.TB, name string) (part, document string) {
	t.Helper()
	raw, err := os.ReadFile(filepath.Join("testdata", name+".xml"))
	if err != nil {
		t.Fatal(err)
	}
	part, _, _ = strings.Cut(name, ".")
	return part, strings.ReplaceAll(string(raw), "\r\n", "\n")
}

func fixtures(t testing.TB) []string {
	t.Helper()
	files, _ := filepath.Glob("testdata/*.xml")
	if len(files) == 0 {
		t.Fatal("no fixtures")
	}
	for i, file := range files {
		files[i] = strings.TrimSuffix(filepath.Base(file), ".xml")
	}
	return files
}

const (
	call    = "mcptt-info.call"
	whole   = "mcptt-info.whole"
	report  = "location-info.report"
	request = "location-info.request"
	config  = "location-info.configuration"
	current = "Report/CurrentLocation/"
)

func TestGoodDocuments(t *testing.T) {
	for _, name := range fixtures(t) {
		part, document := fixture(t, name)
		if m := scan(part, document, 17); len(m.Faults) > 0 || m.Broken || len(m.Children) == 0 {
			t.Errorf("%s: %+v", name, m.Faults)
		}
	}
}

func TestFields(t *testing.T) {
	for _, c := range []struct {
		fixture, path, value string
		kind                 field.Kind
		starts, ends         string
	}{
		{call, "session-type", "prearranged", field.Text, "<session-type>", "</session-type>"},
		{call, "alert-ind", "true", field.Boolean, "<alert-ind ", "</alert-ind>"},
		{call, "alert-ind/@type", "Normal", field.Text, "type=", `"Normal"`},
		{call, "mcptt-request-uri", "sip:fire@mcptt.example.test", field.URI, "<mcptt-request-uri", "-uri>"},
		{whole, "anyExt/emergency-ind-rcvd", "1", field.Boolean, "<emergency", "-rcvd>"},
		{report, "Report/@ReportType", "Emergency", field.Text, "ReportType", `"`},
		{report, current + "CurrentCoordinate/latitude", "11545408", field.Number, "<latitude", "</latitude>"},
		{"resource-lists.nested", "list/entry/@uri", "sip:carol@mcptt.example.test", field.URI, "uri=", `"`},
		{"pidf.notify", "tuple/status/affiliation/@group", "sip:fire@mcptt.example.test", field.URI, "group=", `"`},
		{"pidf.notify", "p-id", "p1", field.Text, "<m:p-id>", "</m:p-id>"},
		{"poc-settings.publish", "entity/selected-user-profile-index", "2", field.Number, "<s:selected", ">"},
		{"poc-settings.publish", "entity/selected-user-profile-index/user-profile-index", "2", field.Number, "<s:user", ">"},
		{"mbms-usage-info.status", "mbms-listening-status/TMGI", "0000a100f110", field.Token, "<TMGI>", "</TMGI>"},
		{"conference-info.full", "users/user/endpoint/status", "connected", field.Text, "<status>", "</status>"},
	} {
		part, document := fixture(t, c.fixture)
		m := scan(part, document, 17)
		n := m.First(c.path)
		if raw := string(m.Bytes(n)); n == nil || n.Value != c.value || n.Kind != c.kind || !n.Exact ||
			!strings.HasPrefix(raw, c.starts) || !strings.HasSuffix(raw, c.ends) {
			t.Errorf("%s: %+v from %q", c.path, n, raw)
		}
	}
}

func TestSchemaFaults(t *testing.T) {
	const (
		alert     = `<alert-ind.*`
		encrypted = `<EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#"><CipherData/></EncryptedData>`
		broken    = "(broken)"
		absent    = "(absent)"
		latitude  = current + "CurrentCoordinate/latitude"
	)
	for _, c := range []struct {
		name, fixture, pattern, with string
		release                      int
		faults, says                 string
		at, is                       string
	}{
		{"swapped", call, `(<emergency-ind.*)\s*(<alert-ind.*)`, "$2$1", 17, "fail alert-ind", "alert-ind after emergency-ind", "alert-ind", "true"},
		{"far too early", call, `(?s)(<session-type.*)(<mcptt-client-id.*-id>)`, "$2$1", 17, "fail mcptt-client-id", "after alert-ind", "", ""},
		{"far too late", call, `(?s)(<session-type.*-type>)(.*-id>)`, "$2$1", 17, "fail session-type", "before mcptt-request-uri", "session-type", "prearranged"},
		{"empty and misplaced", call, `(<alert-ind.*)\s*<mcptt-client-id.*`, "<mcptt-client-id/>$1", 17, "fail mcptt-client-id", "also belongs after alert-ind", "alert-ind", "true"},
		{"doubled", call, alert, "$0$0$0", 17, "fail alert-ind", "at most 1", "alert-ind", broken},
		{"doubled apart", call, `<session-type>`, "<alert-ind/>$0", 17, "fail alert-ind", "at most 1", "alert-ind", broken},
		{"empty", call, alert, "<alert-ind/>", 17, "fail alert-ind", "empty", "alert-ind", broken},
		{"empty inside", call, `urn:uuid[^<]*`, "", 17, "fail mcptt-client-id", "empty mcpttString", "mcptt-client-id", broken},
		{"bare", call, alert, "<alert-ind>true</alert-ind>", 13, "fail alert-ind", "draft form", "alert-ind", broken},
		{"wrong kind", call, alert, "<alert-ind><mcpttString>true</mcpttString></alert-ind>", 17, "fail alert-ind", "mcpttBoolean", "alert-ind", broken},
		{"bad boolean", call, alert, "<alert-ind><mcpttBoolean>True</mcpttBoolean></alert-ind>", 17, "fail alert-ind", `"True"`, "alert-ind", broken},
		{"padded boolean", call, alert, "<alert-ind><mcpttBoolean>\n 1 </mcpttBoolean></alert-ind>", 17, "", "", "alert-ind", "1"},
		{"bad type", call, `(<alert-ind type=")N`, "${1}n", 17, "fail alert-ind/@type", "Normal", "alert-ind", "true"},
		{"encrypted", call, alert, `<alert-ind type="Encrypted">` + encrypted + "</alert-ind>", 17, "", "", "alert-ind[@type=Encrypted]", ""},
		{"encrypted unsaid", call, alert, "<alert-ind>" + encrypted + "</alert-ind>", 17, "fail alert-ind", "Encrypted", "alert-ind", broken},
		{"clear but said encrypted", call, `(<alert-ind type=")Normal`, "${1}Encrypted", 17, "fail alert-ind", "EncryptedData", "alert-ind", broken},
		{"recalled kind", whole, `<required.*`, "<required><mcpttString>yes</mcpttString></required>", 17, "doubt required", "", "required", "yes"},
		{"plain peril, old", call, alert, "<imminentperil-ind>true</imminentperil-ind>", 13, "tolerate imminentperil-ind", "before Release 17", "imminentperil-ind", "true"},
		{"plain peril", call, alert, "<imminentperil-ind>true</imminentperil-ind>", 17, "fail imminentperil-ind", "", "imminentperil-ind", broken},
		{"wrapped group", call, alert, `<associated-group-id type="Normal"><mcpttURI>sip:g@h</mcpttURI></associated-group-id>`, 17, "tolerate associated-group-id", "", "associated-group-id", "sip:g@h"},
		{"later element", call, `</mcptt-Params>`, "<gw-mcptt-usage>true</gw-mcptt-usage>$0", 17, "tolerate gw-mcptt-usage", "later release", "gw-mcptt-usage", "true"},
		{"foreign namesake", call, `(?s)<alert-ind.*-id>`, `<alert-ind xmlns="urn:x">true</alert-ind>`, 17, "", "", "alert-ind", absent},
		{"foreign too early", call, `<mcptt-client-id`, `<a xmlns="urn:x"/>$0`, 17, "fail {urn:x}a", "", "", ""},
		{"no namespace", call, `<alert-ind`, `$0 xmlns=""`, 17, "fail alert-ind", "no namespace", "alert-ind", broken},
		{"wrong case", call, `alert-ind`, "Alert-Ind", 17, "fail alert-ind", "Alert-Ind", "alert-ind", "true"},
		{"draft name", call, `request-uri`, "request-URI", 17, "fail mcptt-request-uri", "draft form", "mcptt-request-uri", "sip:fire@mcptt.example.test"},
		{"draft params", call, `mcptt-Params`, "mcpttt-Params", 17, "fail mcptt-Params", "draft form", "alert-ind", "true"},
		{"no params", call, `</?mcptt-Params>`, "", 17, "fail session-type", "no mcptt-Params", "alert-ind", "true"},
		{"outside params", call, `(?s)(<mcptt-client-id.*-id>)(.*Params>)`, "$2$1", 17, "fail mcptt-client-id", "inside mcptt-Params", "mcptt-client-id", broken},
		{"wrong namespace", call, `Info:1.0`, "Info:2.0", 17, "fail part", "Info:2.0", "alert-ind", absent},
		{"bad extension", whole, `>high<`, ">top<", 17, "fail anyExt/urgency-ind", "low, normal, high", "anyExt/urgency-ind", broken},
		{"missing child", report, `<latitude.*`, "", 17, "fail " + latitude, "no such element", latitude, broken},
		{"missing attribute", report, `ReportType="Emergency"`, "", 17, "fail Report/@ReportType", "", "Report/@ReportType", broken},
		{"out of range", report, `11545408`, "16777216", 17, "fail " + latitude, "16777215", latitude, broken},
		{"plain latitude, old", report, `<latitude.*`, "<latitude>5</latitude>", 14, "tolerate " + latitude, "", latitude, "5"},
		{"degrees, old", report, `<latitude.*`, "<latitude>5.5</latitude>", 14, "fail " + latitude, "", latitude, broken},
		{"SaId without trigger", report, ` TriggerId="t"`, "", 17, "", "", current + "MbmsSaId", "7"},
		{"two of a choice", report, `</Report>`, `$0<Request RequestId="r"/>`, 17, "fail Request", "Report", "Report/TriggerId", "t"},
		{"draft attribute", request, `RequestId`, "RequestID", 17, "fail Request/@RequestId", "draft form", "Request/@RequestId", "r"},
		{"later attribute", request, `/>`, ` refresh="true"/>`, 17, "tolerate Request/@refresh", "", "", ""},
		{"old spelling", config, `Coordinate/>`, "Cordinate/>", 13, "tolerate Configuration/NonEmergencyLocationInformation/GeographicalCoordinate", "", "", ""},
		{"entry without uri", "resource-lists.nested", `uri="sip:carol[^"]*"`, "", 17, "fail list/entry/@uri", "", "list/entry/@uri", broken},
		{"draft answer mode", "poc-settings.publish", `manual`, "auto-answer", 17, "fail entity/am-settings/answer-mode", "draft form", "entity/am-settings/answer-mode", "automatic"},
		{"plain index", "poc-settings.publish", `</?s:user-profile-index>`, "", 17, "doubt entity/selected-user-profile-index", "", "entity/selected-user-profile-index/user-profile-index", "2"},
		{"extension unprefixed", "pidf.notify", `m:p-id`, "p-id", 17, "fail p-id", "mcpttPresInfo", "p-id", broken},
		{"recalled attribute", "simple-filter.own", ` id="f"`, "", 17, "doubt filter/@id", "", "filter/@id", absent},
		{"no version", "mbms-usage-info.status", `<version.*`, "", 17, "fail version", "", "version", broken},
		{"old GPMS", "mbms-usage-info.announcement", `<version`, "<GPMS>2</GPMS>$0", 13, "tolerate GPMS", "announcement", "GPMS", "2"},
		{"two commands", "affiliation-command.both", `de-affiliate`, "affiliate", 17, "fail affiliate", "", "affiliate", broken},
	} {
		t.Run(c.name, func(t *testing.T) {
			part, good := fixture(t, c.fixture)
			document := regexp.MustCompile(c.pattern).ReplaceAllString(good, c.with)
			if document == good {
				t.Fatal("the pattern changed nothing")
			}
			m := scan(part, document, c.release)
			if summary(m) != c.faults || !strings.Contains(fmt.Sprint(m.Faults), c.says) {
				t.Errorf("faults %+v, want %q saying %q", m.Faults, c.faults, c.says)
			}
			if c.at == "" {
				return
			}
			got := absent
			for _, n := range m.All(c.at) {
				if got = n.Value; n.Broken {
					got = broken
				}
			}
			if got != c.is {
				t.Errorf("%s is %q, want %q", c.at, got, c.is)
			}
		})
	}
}

func TestSharedMaterial(t *testing.T) {
	want := map[string]string{
		"07-group-INVITE.sip":      "fail mcptt-client-id",
		"20-emerggroup-INVITE.sip": "fail mcptt-client-id, fail alert-ind",
	}
	var files []string
	for _, folder := range []string{"third-party/mcop", "third-party/cims", "third-party/openmcx", "acceptance/messages"} {
		found, _ := filepath.Glob(filepath.Join(sharedtest.Path(t, folder), "*.[sx][im][pl]"))
		files = append(files, found...)
	}
	scanned := 0
	for _, file := range files {
		raw, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, part := range []string{"mcptt-info", "location-info", "resource-lists", "poc-settings", "pidf"} {
			root := schemaOf(part).root
			if document := regexp.MustCompile(`(?s)<` + root + ` .*</` + root + `>`).Find(raw); document != nil {
				got = append(got, summary(scan(part, string(document), 17)))
				scanned++
			}
		}
		if got := strings.Join(got, ""); got != want[filepath.Base(file)] {
			t.Errorf("%s: %q", file, got)
		}
	}
	if scanned < 40 {
		t.Errorf("only %d bodies were found", scanned)
	}
}

func FuzzScan(f *testing.F) {
	for _, name := range fixtures(f) {
		part, document := fixture(f, name)
		f.Add(part, document)
	}
	f.Add("other", inUTF16("\ufeff<a b='&#x41;'><![CDATA[é]]><?p?><!-- --></a>", true))
	f.Fuzz(func(t *testing.T, part, document string) {
		m := scan(part, document, 17)
		inside := func(s field.Span) bool { return m.Span.Start <= s.Start && s.Start <= s.End && s.End <= m.Span.End }
		fails := slices.ContainsFunc(m.Faults, func(f field.Fault) bool { return f.Gravity == field.Breach })
		var walk func(*field.Node)
		walk = func(n *field.Node) {
			if !inside(n.Span) || n.Broken && !fails {
				t.Fatalf("field %+v, faults %+v", n, m.Faults)
			}
			for _, child := range n.Children {
				walk(child)
			}
		}
		walk(m.Node)
		for _, f := range m.Faults {
			if f.Span != (field.Span{}) && !inside(f.Span) || f.Expected == "" || f.Got == "" || f.Reference == "" {
				t.Fatalf("fault %+v", f)
			}
		}
	})
}

func BenchmarkScan(b *testing.B) {
	run := func(name, part, document string) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(document)))
			b.ReportAllocs()
			for b.Loop() {
				scan(part, document, 17)
			}
		})
	}
	for _, name := range []string{call, report, config} {
		part, document := fixture(b, name)
		run(name, part, document)
	}
	for _, entries := range []int{500, 5000} {
		run(fmt.Sprint("entries-", entries), "resource-lists", `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>`+
			strings.Repeat(`<entry uri="sip:carol@mcptt.example.test"/>`, entries)+"</list></resource-lists>")
	}
}
