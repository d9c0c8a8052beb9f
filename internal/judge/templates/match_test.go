package templates_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func TestOperators(t *testing.T) {
	rows := []struct {
		row           string
		result        templates.Result
		expected, got string
	}{
		{`at: Supported, present: yes`, templates.RowPassed, "the header Supported", ""},
		{`at: Subject, present: True`, templates.RowFailed, "the header Subject", "no such header"},
		{`at: Session-Expires, present: false`, templates.RowFailed, "no such header", "900"},
		{`at: Subject, is: x, optional: true`, templates.RowSkipped, "x, if present", ""}, // it was reported missing
		{`at: Organization, is: x, optional: true`, templates.RowPassed, "x, if present", ""},
		{`at: Expires, is: 3600, default: 3600`, templates.RowPassed, "3600", ""},
		{`at: CSeq, is: [19, 020]`, templates.RowPassed, "19 or 020", ""},
		{`at: Call-ID, except: c1`, templates.RowFailed, "any value but c1", "c1"},
		{`at: From/tag, starts: g`, templates.RowFailed, "a value that starts with g", "f1"},
		{`at: Answer-Mode, pattern: Aut`, templates.RowFailed, "a value that matches Aut", "Auto"},
		{`at: Max-Forwards, range: 70..`, templates.RowFailed, "a number, at least 70", "69"},
		{`at: CSeq, above: "${invite:CSeq}"`, templates.RowFailed, "a number above 20 (CSeq of the dialog's INVITE)", "20"},
		{`at: Require, has: [sec-agree, timer]`, templates.RowFailed, "sec-agree and timer among its values", "sec-agree"},
		{`at: Route, count: 1`, templates.RowFailed, "exactly 1 of the header Route", "2"},
		{`at: Accept, list: application/sdp`, templates.RowFailed, "in this order: application/sdp", "application/sdp, application/vnd.3gpp.mcptt-info+xml"},
		{`at: body/pidf, present: true`, templates.RowFailed, "the part pidf", "no such part (found: application/sdp, application/vnd.3gpp.mcptt-info+xml)"},
		{`at: body/pidf/tuple, present: true`, templates.RowSkipped, "the element tuple", ""},
		{`at: Request-URI, is: "${target}"`, templates.RowUnchecked, "the group or user that was asked for", ""},
		{`at: Warning, present: true, if: not (yes-1 or unknown) and unknown`, templates.RowNotApplicable, "the header Warning", ""},
		{`at: Warning, present: true, if: yes-1 and unknown`, templates.RowUnchecked, "the header Warning", ""},
	}
	text := "id: lab\nconditions: {yes-1: not false, unknown: {of: alert, is: true}}\nrows:\n"
	for _, r := range rows {
		text += "  - {basis: core, ref: r, " + r.row + "}\n"
	}
	set, err := loadYAML(t, text)
	if err != nil {
		t.Fatal(err)
	}
	c := live(t)
	c.Explain = true
	outcome := match(t, set, wire(groupInvite("", "", "")), "lab", c)
	worded := set.Worded("lab", wire(groupInvite("", "", "")), c)
	for i, want := range rows {
		row, result, got := worded[i], outcome.Rows[i].Result, ""
		if k := slices.IndexFunc(outcome.Findings, func(f verdict.Finding) bool { return f.Row == row.Row }); k >= 0 {
			got = outcome.Findings[k].Got
		}
		if result != want.result || row.Expected != want.expected || got != want.got {
			t.Errorf("%s: %s, expected %q, got %q", want.row, result, row.Expected, got)
		}
	}
}

func TestFindingPointsAtRowAndBytes(t *testing.T) {
	m := wire(edit(t, groupInvite("", "", ""), "Media: inactive", "Media: gated"))
	for profile, want := range map[string]string{"table": "P-Early-Media", "core": "?P-Early-Media"} {
		outcome := match(t, builtIn(t), m, inviteTable, templates.Context{PIXIT: brigade(t, "ss_profile="+profile)})
		wantFindings(t, outcome, want)
		f := outcome.Findings[0]
		if string(m.Raw[f.Span.Start:f.Span.End]) != "gated" || !strings.HasPrefix(f.Row, "templates/sip/invite-from-ue.yaml:") {
			t.Errorf("finding %+v", f)
		}
	}
}

func TestDefaultsCountOnlyInALiveRun(t *testing.T) {
	m, c := wire(groupInvite("", "", "")), templates.Context{PIXIT: loadPIXIT(t, settings.Sources{})}
	saved := match(t, builtIn(t), m, inviteTable, c)
	wantFindings(t, saved, "")
	if !slices.Contains(saved.Unchecked, verdict.Unchecked{Path: "Request-URI", Reason: "px_MCPTT_Server_A_URI is not set"}) {
		t.Errorf("unchecked: %v", saved.Unchecked)
	}
	c.Live = true
	wantFindings(t, match(t, builtIn(t), m, inviteTable, c), "Request-URI Route From To P-Preferred-Identity body/mcptt-info/mcptt-request-uri")
}

func TestOutcomeNamesTableAndConditions(t *testing.T) {
	outcome := match(t, builtIn(t), wire(emergencyInvite(indicator("alert-ind", "true"), "")), inviteTable, templates.Context{})
	if got := outcome.Name + " " + strings.Join(outcome.Conditions, " "); got != "Table 5.5.2.5.1-1 EMERGENCY-CALL EMERGENCY-ALERT" {
		t.Error(got)
	}
}

func TestMatchErrors(t *testing.T) {
	for _, c := range []struct{ id, condition, want string }{
		{"5.5.2.5.1", "MANUAL", "did you mean 5.5.2.5.1-1?"},
		{inviteTable, "EMERGENCY", "has no condition"},
		{inviteTable, "new-call", "has no condition"},
		{"names", "MANUAL", "has no rows"},
	} {
		_, err := builtIn(t).Match(wire(bye), c.id, templates.Context{Conditions: map[string]bool{c.condition: true}})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func FuzzMatch(f *testing.F) {
	for _, seed := range []string{emergencyInvite(indicator("alert-ind", "true"), location(report)), secondRegister, bye, accepted, "junk"} {
		f.Add(wire(seed).Raw)
	}
	set, c := builtIn(f), live(f)
	c.Explain = true
	f.Fuzz(func(t *testing.T, raw []byte) {
		m := scan.SIP(raw, scan.Options{})
		for _, finding := range match(t, set, m, set.Pick(m, templates.Context{}), c).Findings {
			if finding.Path == "" || finding.Expected == "" || finding.Span.End > len(m.Raw) {
				t.Errorf("incomplete finding %+v", finding)
			}
		}
	})
}

func BenchmarkMatchInvite(b *testing.B) {
	set, c := builtIn(b), live(b)
	c.Values["alert"] = []string{"true"}
	m := wire(emergencyInvite(indicator("alert-ind", "true"), location(report)))
	b.ReportAllocs()
	for b.Loop() {
		if outcome, err := set.Match(m, set.Pick(m, templates.Context{}), c); err != nil || len(outcome.Findings) > 0 {
			b.Fatal(outcome, err)
		}
	}
}

func TestAFieldThatTheGrammarMissesIsReportedOnce(t *testing.T) {
	set, err := loadYAML(t, labRow("at: Call-ID, present: true"))
	if err != nil {
		t.Fatal(err)
	}
	wantFindings(t, match(t, set, wire(edit(t, bye, "Call-ID: c1\n", "")), "lab", live(t)), "Call-ID")
}

func TestAPartsOwnHeaderIsCalledAHeader(t *testing.T) {
	set, err := loadYAML(t, labRow("at: body/resource-lists/Content-Disposition, present: true"))
	if err != nil {
		t.Fatal(err)
	}
	m := wire(edit(t, groupInvite("", "", callee), "Content-Disposition: recipient-list\n", ""))
	if got := match(t, set, m, "lab", live(t)).Findings; len(got) != 1 || !strings.HasPrefix(got[0].Got, "no such header") {
		t.Errorf("got %+v", got)
	}
}
