package results

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

func read(t *testing.T, text string) (Saved, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "result.json"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(dir)
}

const smallest = "{\"schema\": 1,\n\"cases\": [{\"id\": \"é\", \"verdict\": \"fail\", \"added later\": 1}]}\n"

func TestAResultIsReadAsPeopleSaveIt(t *testing.T) {
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	for _, text := range []string{smallest, "\ufeff" + smallest, strings.ReplaceAll(smallest, "\n", "\r\n"),
		wide(binary.LittleEndian, "\ufeff"+smallest), wide(binary.BigEndian, smallest), smallest + strings.Repeat(" ", 17<<20)} {
		if got, err := read(t, text); err != nil || got.Cases[0].ID != "é" || got.Cases[0].Status != reports.Ran {
			t.Errorf("%.40q: %v", text, err)
		}
	}
}

func TestABadResultNamesItsFault(t *testing.T) {
	edit := func(old, replacement string) string { return strings.Replace(smallest, old, replacement, 1) }
	for text, want := range map[string]string{
		"":                                     "holds no JSON object",
		"<testsuites/>":                        "holds no JSON object",
		smallest[:30]:                          "cut off at line 2",
		smallest + smallest:                    "line 3: the JSON is damaged",
		`{"cases": []}`:                        `no "schema"`,
		`{"schema": 2, "cases": {}}`:           "schema 2, and this mcptt-ss reads schema 1",
		`{"schema": 1, "messages": []}`:        `no list of "cases"`,
		edit(`"é"`, "7"):                       "line 2: cases.id cannot be a JSON number",
		edit(`"é"`, `""`):                      `no "id"`,
		edit("fail", "FAILED"):                 `the verdict "FAILED"`,
		edit(`"verdict"`, `"applicable"`):      `the verdict ""`,
		edit("added later", "setup"):           "no setup 1",
		edit(": 1}", `: 1, "status": "x"}`):    `the status "x"`,
		edit(": 1}", `: 1, "findings": [{}]}`): `the severity ""`,
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "result.json: ") {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func ran(id string, v verdict.Verdict, findings ...reports.Finding) reports.Case {
	return reports.Case{ID: id, Status: reports.Ran, Verdict: v, Findings: findings}
}

func left(id string, status reports.Status) reports.Case {
	return reports.Case{ID: id, Status: status, Verdict: verdict.None}
}

func saved(digest string, cases ...reports.Case) Saved {
	return Saved{reports.Result{Cases: cases, Setups: []evidence.Setup{{Templates: evidence.Templates{Digest: digest}}}}, "r.json"}
}

func with[T any](value T, change func(*T)) T {
	change(&value)
	return value
}

func TestCompare(t *testing.T) {
	type (
		cases   = []reports.Case
		finding = reports.Finding
	)
	fault := finding{Step: 2, Check: "INVITE against Table 1 [A]", Finding: verdict.Finding{
		Severity: verdict.Failure, Path: "Route", Expected: "port 4001", Got: "port 9", Row: "lab/invite.yaml:5", Span: field.Span{Start: 1, End: 2}}}
	late := finding{Check: "time-out", Finding: verdict.Finding{Severity: verdict.Failure, Path: "Method", Expected: "BYE at 127.0.0.1:4001 within 2s"}}
	fails := func(findings ...finding) cases { return cases{ran("a", verdict.Fail, findings...)} }
	just := func(v verdict.Verdict) cases { return cases{ran("a", v)} }
	// far is a failed case that began so many steps, and stopped in the last with that verdict, if any.
	far := func(steps int, stop verdict.Verdict, findings ...finding) cases {
		c := ran("a", verdict.Fail, findings...)
		for n := range steps {
			c.Steps = append(c.Steps, reports.Step{Phase: reports.Body, Number: n + 1, Verdict: verdict.Pass})
		}
		if stop != "" {
			c.Steps[steps-1].Verdict, c.Stopped = stop, &reports.Stop{Phase: reports.Body, Step: steps, Verdict: stop}
		}
		return cases{c}
	}
	unsaid := func(c cases) cases { c[0].Stopped = nil; return c }
	unchecked := just(verdict.Pass)
	unchecked[0].Unchecked = []reports.Unchecked{{Unchecked: verdict.Unchecked{Path: "Route"}}}
	moved := with(fault, func(f *finding) { f.Row = "lab/invite.yaml:6" })
	later := with(fault, func(f *finding) { f.Step = 4 })
	for _, test := range []struct {
		name     string
		old, now cases
		digest   string
		want     string
	}{
		{"nothing changed", just(verdict.Pass), just(verdict.Pass), "", "pass"},
		{"a pass fails", just(verdict.Pass), fails(fault), "", "fail regressed new"},
		{"a pass is inconclusive", just(verdict.Pass), just(verdict.Inconc), "", "fail regressed"},
		{"a pass checks nothing", just(verdict.Pass), just(verdict.None), "", "fail regressed"},
		{"a failure is hidden", fails(fault), just(verdict.Inconc), "", "fail regressed"},
		{"still inconclusive", just(verdict.Inconc), just(verdict.Inconc), "", "inconc undecided"},
		{"still in error", just(verdict.Error), just(verdict.Error), "", "error undecided"},
		{"still checks nothing", just(verdict.None), just(verdict.None), "", "inconc undecided"},
		{"a repeat of a known failure is inconclusive", fails(fault), slices.Concat(fails(fault), just(verdict.Inconc)), "", "inconc undecided known"},
		{"sometimes, then always", slices.Concat(fails(fault), just(verdict.Pass)), slices.Concat(fails(fault), fails(fault)), "", "fail regressed known"},
		{"sometimes, then once", slices.Concat(fails(fault), just(verdict.Pass)), fails(fault), "", "pass known known"},
		{"always, then sometimes", slices.Concat(fails(fault), fails(fault)), slices.Concat(fails(fault), just(verdict.Pass)), "", "pass known known"},
		{"one of two faults turns constant", slices.Concat(fails(fault), fails(fault, late)), slices.Concat(fails(fault, late), fails(fault, late)), "", "fail regressed known known"},
		{"the driver stops it earlier", far(5, "", fault, late), far(3, verdict.Inconc, fault), "", "fail regressed known"},
		{"the driver stops it in its last step", far(5, "", fault), far(5, verdict.Inconc, fault), "", "fail regressed known"},
		{"the client stops it earlier", far(5, verdict.Fail, fault), far(3, verdict.Fail, fault), "", "fail regressed known"},
		{"one repeat stops earlier", far(5, "", fault), slices.Concat(far(5, "", fault), far(3, verdict.Inconc, fault)), "", "fail regressed known"},
		{"it stops where it did", far(3, verdict.Inconc, fault), far(3, verdict.Inconc, fault), "", "pass known known"},
		{"it stops where an older result did", unsaid(far(3, verdict.Inconc, fault)), far(3, verdict.Inconc, fault), "", "pass known known"},
		{"it gets further", far(3, verdict.Fail, fault), far(5, verdict.Inconc, fault), "", "pass known known"},
		{"a later version has fewer steps", far(5, "", fault), far(4, "", fault), "", "pass known known"},
		{"a failure goes unchecked", fails(fault), unchecked, "", "inconc undecided"},
		{"less is verified", just(verdict.Pass), unchecked, "", "pass warnings"},
		{"fixed", fails(fault), just(verdict.Pass), "", "pass fixed fixed"},
		{"one of two is fixed", fails(fault, late), fails(fault), "", "pass known known fixed"},
		{"other values and folders", fails(fault, late), fails(
			with(fault, func(f *finding) { f.Expected, f.Got, f.Row = "port 4002", "port 8", `D:\own\invite.yaml:5` }),
			with(late, func(f *finding) { f.Expected = "BYE at 127.0.0.1:50002 within 10s" })), "", "pass known known known"},
		{"a new fault in a known failure", fails(fault), fails(fault, late), "", "fail regressed new known"},
		{"another row of the field", fails(fault), fails(moved), "", "fail regressed new fixed"},
		{"a row that an edit moved", fails(fault), fails(moved), "edited", "pass known known"},
		{"wrong, then absent", fails(fault), fails(with(fault, func(f *finding) { f.Span = field.Span{} })), "", "fail regressed new fixed"},
		{"another message", fails(fault), fails(with(fault, func(f *finding) { f.Check = "BYE against Table 1" })), "", "fail regressed new fixed"},
		{"another time-out", fails(late), fails(with(late, func(f *finding) { f.Expected = "ACK at 127.0.0.1:4001 within 2s" })), "", "fail regressed new fixed"},
		{"the same fault once more", fails(later), fails(fault, later), "", "fail regressed new known"},
		{"a renumbered step", fails(fault), fails(later), "", "pass known known"},
		{"a new warning", just(verdict.Pass), cases{ran("a", verdict.Pass, with(fault, func(f *finding) { f.Severity = verdict.Warning }))}, "", "pass warnings new"},
		{"new and passing", nil, just(verdict.Pass), "", "pass new"},
		{"new and failing", cases{left("a", reports.NotApplicable)}, fails(fault), "", "fail new new"},
		{"new and inconclusive", nil, just(verdict.Inconc), "", "inconc new"},
		{"gone", just(verdict.Pass), cases{ran("b", verdict.Error)}, "", "fail new missing"},
		{"switched off by the PICS", fails(fault), cases{left("a", reports.NotApplicable)}, "", "fail missing"},
		{"not reached", nil, cases{left("a", reports.NotRun)}, "", "fail missing"},
		{"nothing ran", cases{left("a", reports.NotApplicable)}, cases{left("a", reports.NotApplicable)}, "", "inconc"},
		{"another variant", just(verdict.Pass), cases{with(ran("a", verdict.Pass), func(c *reports.Case) { c.Variant = "tcp" })}, "", "fail new missing"},
		{"one repeat fails", just(verdict.Pass), slices.Concat(just(verdict.Pass), fails(fault), just(verdict.Pass)), "", "fail regressed new"},
		{"every repeat fails alike", fails(fault), slices.Concat(fails(fault), fails(fault)), "", "pass known known"},
	} {
		c := Compare(saved("shipped", test.old...), saved("shipped"+test.digest, test.now...).Result)
		got := string(c.Verdict)
		for _, change := range c.Cases {
			got += " " + string(change.Change)
			for _, f := range change.Findings {
				got += " " + string(f.Change)
			}
		}
		if got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestMerge(t *testing.T) {
	shard := func(index int, cases ...reports.Case) Saved {
		return with(saved("", cases...), func(s *Saved) { s.Shard = &evidence.Shard{Index: index, Count: 2, Selected: []string{"a", "b", "c"}} })
	}
	first, second := shard(1, ran("a", verdict.Pass), ran("c", verdict.Pass)), shard(2, ran("b", verdict.Pass))
	killed := shard(1, ran("a", verdict.Pass), left("c", reports.NotRun))
	for _, test := range []struct {
		inputs []Saved
		want   string
	}{
		{[]Saved{second, first}, "pass a b c []"},
		{[]Saved{first}, "inconc partial a b c [Missing, with no result: b]"},
		{[]Saved{killed, second}, "inconc partial a b c [Missing, with no result: c]"},
		{[]Saved{killed, second, saved("", ran("c", verdict.Fail))}, "fail a b c []"},
		{[]Saved{{Result: Merge(first).Result, Path: "merged"}, second}, "pass a b c []"},
		{[]Saved{first, second, saved("", ran("b", verdict.Fail))}, "fail a b #1! b #2! c [Doubled, with more than one result: b]"},
		{[]Saved{first, second, {reports.Result{Partial: true}, "x"}}, "inconc partial a b c [x is partial, and does not say which cases it lacks.]"},
	} {
		m := Merge(test.inputs...)
		got := string(m.Verdict)
		if m.Partial {
			got += " partial"
		}
		for _, c := range m.Cases {
			if got += " " + c.Name(); c.Unstable {
				got += "!"
			}
		}
		if got += fmt.Sprint(" ", m.Notes); got != test.want {
			t.Errorf("got %s, want %s", got, test.want)
		}
	}
}

func TestMergeKeepsEachCaseWithItsOwnSetupAndTables(t *testing.T) {
	edition := func(id string) Saved {
		s := saved(id, with(ran(id, verdict.Pass), func(c *reports.Case) { c.Checks = []reports.Check{{Match: evidence.Match{Table: "t"}}} }))
		s.Tables = evidence.Tables{"t": {Title: id}}
		return s
	}
	m := Merge(edition("a"), edition("b"))
	for _, c := range m.Cases {
		if m.Tables[c.Checks[0].Table].Title != c.ID || m.Setups[c.Setup].Templates.Digest != c.ID {
			t.Errorf("%+v in %+v", c, m.Result)
		}
	}
}

func TestOnlyCapturesWithinAResultsFolderAreCopied(t *testing.T) {
	root, out := t.TempDir(), t.TempDir()
	var inputs []Saved
	for i, name := range []string{"x.pcapng", "x.pcapng", "../outside.pcapng", "key.yaml"} {
		dir := filepath.Join(root, fmt.Sprint(i))
		_ = os.Mkdir(dir, 0o700)
		if err := os.WriteFile(filepath.Join(dir, name), []byte{byte(i)}, 0o600); err != nil {
			t.Fatal(err)
		}
		c := with(ran(fmt.Sprint(i), verdict.Pass), func(c *reports.Case) { c.Capture = name })
		inputs = append(inputs, Saved{reports.Result{Cases: []reports.Case{c}}, filepath.Join(dir, "result.json")})
	}
	m := Merge(inputs...)
	if err := m.CopyCaptures(out); err != nil {
		t.Fatal(err)
	}
	for i, c := range m.Cases {
		data, _ := os.ReadFile(filepath.Join(out, c.Capture))
		if i < 2 && !slices.Equal(data, []byte{byte(i)}) || i >= 2 && c.Capture != "" {
			t.Errorf("case %d has %q, which holds %v", i, c.Capture, data)
		}
	}
	if len(m.Notes) != 1 {
		t.Errorf("notes: %q", m.Notes)
	}
}

func TestAVerdictThatDisagreesWithItsRecordIsDamage(t *testing.T) {
	for fields, want := range map[string]string{
		`"verdict": "pass", "findings": [{"severity": "fail", "path": "To"}]`:                     `a failure at "To"`,
		`"verdict": "inconc", "findings": [{"severity": "fail"}]`:                                 "a failure at",
		`"verdict": "none", "status": "not-applicable", "findings": [{"severity": "fail"}]`:       "a failure at",
		`"verdict": "pass", "steps": [{"number": 2, "verdict": "fail"}]`:                          "step 2 has fail",
		`"verdict": "pass", "purposes": [{"number": 1, "verdict": "inconc"}]`:                     "purpose 1 has inconc",
		`"verdict": "pass", "stopped": {"verdict": "inconc"}`:                                     "it stopped with inconc",
		`"verdict": "pass", "status": "not-run"`:                                                  "its status is not-run",
		`"verdict": "fail", "steps": [{"phase": "preamble"}], "findings": [{"severity": "warn"}]`: "no failure",
		`"verdict": "fail"`: "the run's verdict is pass",
	} {
		_, err := read(t, `{"schema": 1, "verdict": "pass", "cases": [{"id": "a", `+fields+`}]}`)
		if err == nil || !strings.Contains(err.Error(), "damaged") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", fields, err, want)
		}
	}
}

func TestAHugeResultIsRefusedByItsSize(t *testing.T) {
	path := filepath.Join(t.TempDir(), "result.json")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, maxSize+1)); err != nil {
		t.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read(path)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "1024 MiB") || used > maxSize/16 {
		t.Errorf("%v, after allocating %d bytes", err, used)
	}
}

func TestOneReportIsOfOneFirmware(t *testing.T) {
	// of takes PIXIT items, and "agent" for the SIP User-Agent.
	of := func(items string) Saved {
		s := saved("", ran("a", verdict.Pass))
		s.Setups[0].PIXIT = map[string]string{}
		for pair := range strings.FieldsSeq(items) {
			if name, value, _ := strings.Cut(pair, "="); name == "agent" {
				s.Cases[0].Messages = []reports.Message{{Direction: reports.FromClient, Text: "BYE sip:a SIP/2.0\r\nUser-Agent: " + value}}
			} else {
				s.Setups[0].PIXIT[name] = value
			}
		}
		return s
	}
	for _, test := range []struct{ a, b, refusal, note string }{
		{a: "ue_firmware=2.3.1", b: "ue_firmware=2.4.0", refusal: `ue_firmware "2.3.1" and r.json has "2.4.0"`},
		{a: "ue_name=PTT-2.3.1", b: "ue_name=PTT-2.4.0", refusal: "ue_name"},
		{a: "agent=PTT/2.3.1", b: "agent=PTT/2.4.0", refusal: "User-Agent"},
		{a: "ut_driver=builtin", b: "ut_driver=exec", refusal: "reference client"},
		{a: "ue_firmware=1 ue_name=left", b: "ue_firmware=1 ue_name=right", note: "ue_name differs: left in r.json, right in"},
		{a: "ss_profile=table", b: "ss_profile=core", note: "ss_profile differs: table"},
		{a: "ue_firmware=1", note: "ue_firmware differs: 1 in r.json, not set"},
	} {
		a, b := of(test.a), of(test.b)
		if err := CheckMergeable(a, b); (err != nil) != (test.refusal != "") || !strings.Contains(fmt.Sprint(err), test.refusal) {
			t.Errorf("%+v: %v", test, err)
		}
		if notes := fmt.Sprint(Merge(a, b).Notes); !strings.Contains(notes, test.note) {
			t.Errorf("%+v: %s", test, notes)
		}
	}
}
