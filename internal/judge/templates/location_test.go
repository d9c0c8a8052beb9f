package templates_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	floorwire "github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

const (
	acceptMCPTT = "Accept-Contact: *;+g.3gpp.mcptt;require;explicit\n"
	servingCell = "<CurrentServingEcgi><Ecgi>2620100000000000000000000000000111</Ecgi></CurrentServingEcgi>"
	triggered   = `<Report ReportType="NonEmergency"><TriggerId>t1</TriggerId><CurrentLocation>` + servingCell + `</CurrentLocation></Report>`
	listening   = "--cut\nContent-Type: application/vnd.3gpp.mcptt-mbms-usage-info+xml\n\n" +
		`<mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0"><mbms-listening-status>` +
		"<mbms-listening-status>listening</mbms-listening-status><general-purpose>true</general-purpose><TMGI>00AB01</TMGI>" +
		"</mbms-listening-status><version>1</version></mcptt-mbms-usage-info>\n"
)

// runReports is runVariants for a network that has configured reports and announced a bearer.
func runReports(t *testing.T, id, good string, variants []variant) {
	t.Helper()
	c := live(t)
	c.PIXIT = brigade(t, "pc_MCPTT_LocationCell=true", "ss_mbms_uri=sip:mbms@ptt.fire.example")
	maps.Copy(c.Values, map[string][]string{
		"issued-requests": {"r1", "r2"}, "latest-request": {"r2"}, "fired-trigger": {"t1"}, "announced-tmgis": {"00AB01"},
		"location-content": {"ServingEcgi", "NeighbouringEcgi", "GeographicalCoordinate"}, "emergency-location-content": {},
	})
	runVariantsIn(t, c, id, good, variants)
}

func TestLocationReport(t *testing.T) {
	const at = "body/location-info/Report/"
	good := edit(t, messageHead, acceptICSI, acceptMCPTT) + multipart + location(triggered) + end
	runReports(t, "message-location", edit(t, good, end, info(clientID)+end), []variant{
		{name: "alone in a multipart body", edits: e(info(clientID), ""), want: "Content-Type"},
	})
	runReports(t, "message-location", edit(t, good, multipart+"--cut\n", "", end, ""), []variant{
		{name: "no service header", edits: e("P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\n", "")},
		{name: "both Accept-Contact values", edits: e(acceptMCPTT, acceptICSI+acceptMCPTT)},
		{name: "the ICSI alone", edits: e(acceptMCPTT, acceptICSI), want: "Accept-Contact/+g.3gpp.mcptt"},
		{name: "not explicit", edits: e(";explicit", ""), want: "Accept-Contact/+g.3gpp.mcptt/explicit"},
		{name: "the trigger that fired", asked: "TRIGGERED"},
		{name: "another trigger", asked: "TRIGGERED", edits: e(">t1<", ">t2<"), want: at + "TriggerId"},
		{name: "a trigger never issued", edits: e(">t1<", ">t9<"), want: at + "TriggerId"},
		{name: "a trigger not reset", asked: "TRIGGERS-RESET", want: at + "TriggerId"},
		{name: "the last request", asked: "REQUESTED", edits: e("<Report ", `<Report ReportID="r2" `)},
		{name: "an older request", asked: "REQUESTED", edits: e("<Report ", `<Report ReportID="r1" `), want: at + "@ReportID"},
		{name: "an older request, unasked", edits: e("<Report ", `<Report ReportID="r1" `)},
		{name: "a request never issued", edits: e("<Report ", `<Report ReportID="r9" `), want: "?" + at + "@ReportID"},
		{name: "no cell", edits: e(servingCell, ""), want: at + "CurrentLocation/CurrentServingEcgi"},
		{name: "no cell, in an emergency that asks for none", edits: e(servingCell, "", "NonEmergency", "Emergency")},
		{name: "an emergency out of the blue", asked: "!EMERGENCY-REPORT", edits: e("NonEmergency", "Emergency"), want: "?" + at + "@ReportType"},
	})
}

func TestListeningStatus(t *testing.T) {
	const at = "body/mbms-usage-info/mbms-listening-status/"
	user := info(edit(t, group, "north", "driver"))
	general, session := "<general-purpose>true</general-purpose>", "<session-id>sip:s1@ptt.fire.example</session-id>"
	good := edit(t, messageHead, "MESSAGE sip:pf", "MESSAGE sip:mbms") + multipart + user + listening + end
	runReports(t, "message-mbms-status", good, []variant{
		{name: "lower-case hex", edits: e("00AB01", "00ab01")},
		{name: "a further bearer", edits: e("<TMGI>", "<TMGI>00AB02</TMGI><TMGI>")},
		{name: "a call's subchannel", edits: e(general, session)},
		{name: "not listening", edits: e(">listening<", ">not-listening<", ">true<", ">false<")},
		{name: "a report rides on it", edits: e(end, location(triggered)+end)},
		{name: "a stray report rides on it", edits: e(end, location(triggered)+end, ">t1<", ">t9<"), want: "body/location-info/Report/TriggerId"},
		{name: "the wrong status", asked: "LISTENING", edits: e(">listening<", ">not-listening<"), want: at + "mbms-listening-status"},
		{name: "no session", asked: "IN-SESSION", want: at + "session-id"},
		{name: "another user", edits: e("driver", "chief"), want: "body/mcptt-info/mcptt-request-uri"},
		{name: "no MCPTT-Info", edits: e(user, ""), want: "body/mcptt-info"},
	})
}

func TestRidingReportDoesNotPickTheTemplate(t *testing.T) {
	for name, text := range map[string]string{
		"an alert":        messageHead + multipart + info(group+indicator("alert-ind", "true")+clientID) + location(triggered) + end,
		"a call":          groupInvite("", "", location(triggered)),
		"a server's text": messageHead + multipart + info(group) + location(`<Request RequestId="r"/>`) + end,
	} {
		if builtIn(t).Pick(wire(text), templates.Context{}) == "message-location" {
			t.Errorf("%s is taken for a location report", name)
		}
	}
}

func TestSharedAnotherImplementationsLocationReport(t *testing.T) {
	dir := sharedtest.Path(t, "third-party/mcop")
	p := loadPIXIT(t, settings.Sources{Files: []string{filepath.Join(dir, "pixit.yaml")}})
	id, outcome := judgeFile(t, filepath.Join(dir, "06-location-MESSAGE.sip"), p)
	if id != "message-location" {
		t.Errorf("picked %q", id)
	}
	wantFindings(t, outcome, "Route Accept-Contact")
}

func TestNoRowPassesOnAMissingLocationPart(t *testing.T) {
	c := live(t)
	c.Explain = true
	info, _ := builtIn(t).Describe("5.5.2.5.1-1")
	row := slices.IndexFunc(info.Rows, func(r templates.RowInfo) bool { return strings.Contains(r.Expected, "one location part") })
	for parts, want := range map[string]templates.Result{"": templates.RowSkipped, location(triggered): templates.RowPassed} {
		if got := match(t, builtIn(t), wire(emergencyInvite(indicator("alert-ind", "true"), parts)), "5.5.2.5.1-1", c).Rows[row].Result; got != want {
			t.Errorf("the row is %s, want %s", got, want)
		}
	}
}

func TestRowsUnderAnAbsenceThatOnlyWarnsAreUnchecked(t *testing.T) {
	for queueing, want := range map[string]string{"false": "[{MCPT/Floor-Indicator/emergency there is no MCPT/Floor-Indicator}]", "true": "[]"} {
		c := templates.Context{PIXIT: brigade(t, "pc_MCPTT_FloorRequestQueueing="+queueing), Live: true,
			Values: map[string][]string{"floor-kind": {"emergency"}, "floor-queueing": {queueing}}}
		bare := floorwire.Scan([]byte("\x80\xcc\x00\x02\x00\x00\x00\x01MCPT"))[0]
		if got := fmt.Sprint(match(t, builtIn(t), bare, "5.5.6.2-1", c).Unchecked); got != want {
			t.Errorf("with queueing %s, %s is unchecked; want %s", queueing, got, want)
		}
	}
}
