package reports

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

var (
	failure = verdict.Finding{Severity: verdict.Failure, Path: "body/location-info", Expected: "a report", Got: "no such part",
		Basis: verdict.Core, Reference: "TS 24.379 6.2.8.1.1", Row: "invite.yaml:58"}
	warning = verdict.Finding{Severity: verdict.Warning, Path: "Accept", Expected: "x", Got: "y", Basis: verdict.Table}
)

func everyOutcome() Result {
	return Result{Verdict: verdict.Error, Seconds: 1.5, Partial: true, Notes: []string{"no ESP"}, Cases: []Case{
		{ID: "a.pass", Title: "Passes", Status: Ran, Verdict: verdict.Pass},
		{ID: "a.fail", Status: Ran, Verdict: verdict.Fail,
			Findings: []Finding{
				{Finding: warning, Phase: Preamble, Step: 1, Check: "REGISTER"},
				{Finding: failure, Phase: Body, Step: 2, Check: "INVITE against Table 1 [A B]"},
			},
			Unchecked: []Unchecked{
				{Unchecked: verdict.Unchecked{Path: "To", Reason: "not set"}},
				{Unchecked: verdict.Unchecked{Path: "From", Reason: "not set"}},
			}},
		{ID: "a.inconc", Title: "Waits", Status: Ran, Verdict: verdict.Inconc, Reason: "no REGISTER"},
		{ID: "a.error", Title: "Breaks", Status: Ran, Verdict: verdict.Error, Reason: "panic"},
		{ID: "b.queue", Status: NotApplicable, Reason: "needs queueing"},
		{ID: "b.last", Status: NotRun},
	}}
}

func TestConsoleLayout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		console, result := NewConsole(&out), everyOutcome()
		for _, c := range result.Cases {
			console.CaseStarted(c.ID, c.Title)
			console.StepStarted(Step{Phase: Preamble, Number: 1, Text: "the device registers"})
			console.Say("waiting for REGISTER")
			if c.Verdict == verdict.Inconc {
				time.Sleep(time.Minute)
				console.Say("waiting for another")
			}
			console.CaseEnded(c)
			time.Sleep(time.Minute)
		}
		console.RunEnded(result, "out")
		console.Findings("FAIL  a.sip", []verdict.Finding{warning, failure})
		const want = `PASS  a.pass   Passes (0.00s)
FAIL  a.fail   step 2: INVITE against Table 1 [A B]
  body/location-info
    expected  a report
    got       no such part
    see       TS 24.379 6.2.8.1.1; invite.yaml:58
  warning: Accept (table)   preamble step 1: REGISTER
    expected  x
    got       y
  not checked: To, From: not set
RUN   a.inconc   Waits
  preamble step 1: the device registers
    waiting for REGISTER
    waiting for another
INCONC  a.inconc   Waits (0.00s)
  no REGISTER
ERROR  a.error   Breaks (0.00s)
  panic
N/A   b.queue   not applicable: needs queueing
SKIP  b.last   not run

note: no ESP
The run is partial: it ended before every selected case had.
Verdict: error. 6 cases in 1.5s: 1 pass, 1 fail, 1 inconc, 1 error, 1 not applicable, 1 not run, 1 warning
Results: out
FAIL  a.sip
  body/location-info
    expected  a report
    got       no such part
    see       TS 24.379 6.2.8.1.1; invite.yaml:58
  warning: Accept (table)
    expected  x
    got       y
`
		if out.String() != want {
			t.Errorf("got\n%s\nwant\n%s", &out, want)
		}
	})
}

func written(t *testing.T, r Result, name string) string {
	t.Helper()
	dir := t.TempDir()
	if err := Write(dir, r); err != nil {
		t.Fatal(err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 3 {
		t.Errorf("wrote %v", entries)
	}
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestJSONHasNoNull(t *testing.T) {
	for _, r := range []Result{{}, everyOutcome()} {
		text := written(t, r, resultFile)
		var got Result
		err := json.Unmarshal([]byte(text), &got)
		if err != nil || got.Schema != 1 || len(got.Cases) != len(r.Cases) || strings.Contains(text, "null") || strings.Contains(text, `"verdict": ""`) {
			t.Errorf("%v in %s", err, text)
		}
	}
}

func TestJUnitOutcomes(t *testing.T) {
	text := written(t, everyOutcome(), junitFile)
	for _, want := range []string{
		`<testsuite name="mcptt-ss" tests="7" failures="1" errors="3" time="1.500" skipped="2"`,
		`<testcase name="a.pass" classname="mcptt-ss.a" time="0.000">` + "\n      <system-out>PASS",
		`<failure message="fail: body/location-info: expected a report, got no such part" type="fail">FAIL`,
		`<error message="inconc: no REGISTER" type="inconc">INCONC`,
		`<error message="error: panic" type="error">ERROR`,
		`<skipped message="not applicable: needs queueing">`,
		`<skipped message="not run">`,
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}

func TestClientTextStaysText(t *testing.T) {
	hostile := "]]><script>\x00\x1b[2J\r\u202e\uffff\xff\nPASS" + strings.Repeat("x", 1<<16)
	f := Finding{Finding: verdict.Finding{Severity: verdict.Failure, Path: hostile, Expected: hostile, Got: hostile}, Check: hostile}
	c := Case{ID: "a", Verdict: verdict.Inconc, Reason: hostile, Findings: slices.Repeat([]Finding{f}, maxFindings+3),
		Unchecked: []Unchecked{{Unchecked: verdict.Unchecked{Path: hostile, Reason: hostile}}}}
	var console strings.Builder
	NewConsole(&console).CaseEnded(c)
	var junit struct {
		Text string `xml:"testsuite>testcase>error"`
	}
	if err := xml.Unmarshal([]byte(written(t, Result{Cases: []Case{c}}, junitFile)), &junit); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{console.String(), junit.Text} {
		if strings.ContainsAny(text, "\x00\x1b\r\u202e\ufffd") || strings.Contains(text, "\nPASS") || len(text) > 1<<17 ||
			!strings.Contains(text, `]]><script>\x00\x1b[2J`) || !strings.Contains(text, "3 more failures") {
			t.Errorf("%d bytes: %.300q", len(text), text)
		}
	}
}

func TestRunsNeverShareAFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	const runs = 8
	for out, want := range map[string]int{"": runs, "new/results": 1} {
		dirs := make([]string, runs)
		var group sync.WaitGroup
		for i := range dirs {
			group.Go(func() { dirs[i], _ = NewFolder(out) })
		}
		group.Wait()
		dirs = slices.DeleteFunc(dirs, func(dir string) bool { return dir == "" })
		slices.Sort(dirs)
		if len(dirs) != want || len(slices.Compact(dirs)) != want {
			t.Errorf("NewFolder(%q) gave %q, want %d different folders", out, dirs, want)
		}
	}
	for _, used := range []string{"new", "new/results/result.json"} {
		if _, err := NewFolder(used); err == nil || !strings.Contains(err.Error(), used) {
			t.Errorf("NewFolder(%q): %v", used, err)
		}
	}
}
