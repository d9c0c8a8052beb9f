package history_test

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// talk is a capture of a registered client's requests outside a dialog.
type talk struct {
	exchange
	now   time.Duration
	count int
	// found has the severity and path of each finding, and last is the client's latest request.
	found []string
	last  *history.Message
}

func newTalk(t *testing.T) *talk {
	t.Helper()
	p, err := settings.Load(settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	k := &talk{exchange: exchange{history.New(p, []netip.AddrPort{netip.AddrPortFrom(clientSIP.Addr(), 0)})}}
	k.ask(true, "REGISTER", "")(200)
	return k
}

// unseen makes ask leave the request out of the capture.
const unseen = "unseen"

// ask sends a request, and returns what answers it.
func (k *talk) ask(fromClient bool, method, body string) (answer func(status int)) {
	k.count++
	head := fmt.Sprintf("Via: SIP/2.0/UDP 192.0.2.7;branch=z9hG4bK%d\r\nFrom: <sip:a@x.test>;tag=1\r\nTo: <sip:a@x.test>\r\nCall-ID: c%[1]d\r\nCSeq: 1 %s\r\n", k.count, method)
	kind, content, typed := strings.Cut(body, "\n")
	if typed {
		kind += "\r\n"
	}
	if k.now += time.Millisecond; body != unseen {
		m := k.packet(fromClient, 5060, 5060, k.now, fmt.Appendf(nil, "%s sip:b@x.test SIP/2.0\r\n%s%sContent-Length: %d\r\n\r\n%s", method, head, kind, len(content), content))
		for _, f := range m.Noticed {
			k.found = append(k.found, string(f.Severity)+" "+f.Path)
		}
		if fromClient {
			k.last = m
		}
	}
	return func(status int) {
		k.now += time.Millisecond
		k.packet(!fromClient, 5060, 5060, k.now, fmt.Appendf(nil, "SIP/2.0 %d X\r\n%sContent-Length: 0\r\n\r\n", status, head))
	}
}

func xmlBody(subtype, root, namespace, content string) string {
	return fmt.Sprintf("Content-Type: application/vnd.3gpp.%s+xml\n<%s xmlns=\"urn:3gpp:ns:%s:1.0\">%s</%[2]s>", subtype, root, namespace, content)
}

func location(content string) string {
	return xmlBody("mcptt-location-info", "location-info", "mcpttLocationInfo", content)
}

// configure asks for the cell, at most every 10 s.
func (k *talk) configure(scope, triggers string) (answer func(int)) {
	return k.ask(false, "MESSAGE", location(`<Configuration ConfigScope="`+scope+`"><NonEmergencyLocationInformation><ServingEcgi/>`+
		`<minimumIntervalLength>10</minimumIntervalLength></NonEmergencyLocationInformation><TriggeringCriteria>`+triggers+`</TriggeringCriteria></Configuration>`))
}

func (k *talk) report(after time.Duration, attributes, trigger string) {
	if k.now += after; trigger != "" {
		trigger = "<TriggerId>" + trigger + "</TriggerId>"
	}
	k.ask(true, "MESSAGE", location("<Report "+attributes+">"+trigger+"<CurrentLocation/></Report>"))(200)
}

func (k *talk) requested(delay time.Duration) {
	id := fmt.Sprint("r", k.count)
	k.ask(false, "MESSAGE", location(`<Request RequestId="`+id+`"/>`))(200)
	k.report(delay, normal+` ReportID="`+id+`"`, "")
}

const (
	normal   = `ReportType="NonEmergency"`
	onCell   = `<CellChange><AnyCellChange TriggerId="cell"/></CellChange>`
	onMinute = `<PeriodicReport TriggerId="minute">60</PeriodicReport>`
	onCall   = `<McpttSignallingEvent><GroupCallNonEmergency TriggerId="call"/></McpttSignallingEvent>`
	second   = time.Second
)

func TestATriggeredReportFailsOnlyIfItsTimerCannotHaveRunOut(t *testing.T) {
	call := func(k *talk, after time.Duration) { k.now += after; k.ask(true, "INVITE", info("", ""))(486) }
	for name, c := range map[string]struct {
		then func(*talk)
		want string
	}{
		"within the interval":       {func(k *talk) { k.requested(0); k.report(second, normal, "cell") }, "fail Method"},
		"within the period":         {func(k *talk) { k.requested(0); k.report(20*second, normal, "minute") }, "fail Method"},
		"a timer that runs short":   {func(k *talk) { k.requested(0); k.report(9500*time.Millisecond, normal, "cell") }, ""},
		"the first report":          {func(k *talk) { k.report(0, normal, "cell") }, ""},
		"another request":           {func(k *talk) { k.requested(0); k.requested(0) }, ""},
		"an emergency":              {func(k *talk) { k.requested(0); k.report(0, `ReportType="Emergency"`, "cell") }, ""},
		"a restart":                 {func(k *talk) { k.requested(0); k.ask(true, "REGISTER", "")(200); k.report(0, normal, "cell") }, ""},
		"a new configuration":       {func(k *talk) { k.requested(0); k.configure("Full", onCell); k.report(0, normal, "cell") }, ""},
		"a lost configuration":      {func(k *talk) { k.requested(0); k.ask(false, "MESSAGE", unseen)(200); k.report(0, normal, "cell") }, ""},
		"a retransmitted answer":    {func(k *talk) { k.requested(7500 * time.Millisecond); k.report(3*second, normal, "cell") }, "warn Method"},
		"after a triggered report":  {func(k *talk) { k.report(0, normal, "cell"); k.report(second, normal, "cell") }, "warn Method"},
		"a report that could ride":  {func(k *talk) { call(k, 11*second); k.report(0, normal, "call") }, "warn body/location-info"},
		"one that had to wait":      {func(k *talk) { k.requested(0); call(k, second); k.report(9*second, normal, "call") }, ""},
		"another trigger, mid-call": {func(k *talk) { call(k, 11*second); k.report(0, normal, "cell") }, ""},
	} {
		k := newTalk(t)
		k.configure("Full", onCell+onMinute+onCall)(200)
		if c.then(k); strings.Join(k.found, ", ") != c.want {
			t.Errorf("%s: got %q, want %q", name, k.found, c.want)
		}
	}
}

func TestAConfigurationBindsOnlyReportsThatCannotHaveCrossedIt(t *testing.T) {
	k := newTalk(t)
	next := func(when string, after time.Duration, name string, want ...string) {
		t.Helper()
		k.report(after, normal, "")
		if got := k.last.Context.Values[name]; !slices.Equal(got, want) {
			t.Errorf("%s: %s is %q, want %q", when, name, got, want)
		}
	}
	k.configure("Update", onCall)(415)
	next("after an Update alone", 0, "issued-triggers")
	next("after a refusal", 0, "location-content")
	answer := k.configure("Full", onCell)
	next("before the answer", 0, "location-content")
	answer(200)
	next("after it", 0, "location-content", "ServingEcgi", "minimumIntervalLength")
	k.configure("Full", onMinute)(200)
	k.configure("Update", onCall)(200)
	next("at once", 0, "issued-triggers", "cell", "minute", "call")
	next("a report that was held back", time.Minute, "issued-triggers", "cell", "minute", "call")
	next("the one after", time.Minute, "issued-triggers", "minute", "call")
}

func TestOnlyTheFirstListeningStatusAfterAMappingIsAboutTheCall(t *testing.T) {
	k := newTalk(t)
	mapped := func() bool {
		k.ask(true, "MESSAGE", xmlBody("mcptt-mbms-usage-info", "mcptt-mbms-usage-info", "mcpttMbmsUsage", "<mbms-listening-status/>"))(200)
		return k.last.Context.Values["call-mapped"] != nil
	}
	mapping := func() { k.now += second; k.packet(false, 9000, 9000, k.now, []byte("\x80\xcc\x00\x02ssrcMCMC")) }
	if mapping(); mapped() {
		t.Error("the client is in no call")
	}
	if k.ask(true, "INVITE", info("", ""))(200); mapped() {
		t.Error("the call has not been mapped")
	}
	if mapping(); !mapped() || mapped() {
		t.Error("want the first status alone")
	}
}
