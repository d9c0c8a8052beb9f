package reports

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// filesOf returns the files of a result by name.
func filesOf(t *testing.T, r Result) map[string]string {
	t.Helper()
	dir, files := t.TempDir(), map[string]string{}
	r.Summarise()
	if err := Write(dir, r); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{resultFile, junitFile, htmlFile} {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		files[name] = string(data)
	}
	return files
}

func TestWhatWentUncheckedIsPartial(t *testing.T) {
	for name, test := range map[string]struct {
		change func(*Case)
		want   [3]bool // the case, and its two purposes
	}{
		"nothing":                 {func(*Case) {}, [3]bool{}},
		"an item":                 {func(c *Case) { c.Unchecked = []Unchecked{{Phase: Body, Step: 2}} }, [3]bool{true, false, true}},
		"a purpose":               {func(c *Case) { c.Purposes[0].Verdict = verdict.None }, [3]bool{true, true, false}},
		"a stop":                  {func(c *Case) { c.Stopped = &Stop{Phase: Body, Step: 2} }, [3]bool{true, false, true}},
		"a stop in the postamble": {func(c *Case) { c.Stopped = &Stop{Phase: Postamble, Step: 2} }, [3]bool{}},
	} {
		c := Case{ID: "a", Status: Ran, Verdict: verdict.Pass,
			Purposes: []Purpose{{Number: 1, Verdict: verdict.Pass}, {Number: 2, Verdict: verdict.Pass}},
			Steps:    []Step{{Phase: Body, Number: 1, Purpose: 1}, {Phase: Body, Number: 2, Purpose: 2}}}
		test.change(&c)
		if m := c.Marked(); [3]bool{m.Partial, m.Purposes[0].Partial, m.Purposes[1].Partial} != test.want {
			t.Errorf("%s: %+v", name, m)
		}
		files := filesOf(t, Result{Cases: []Case{c}})
		_, index, _ := strings.Cut(files[htmlFile], `<table class="index">`)
		index, _, _ = strings.Cut(index, "</table>")
		for text, mark := range map[string]string{
			files[resultFile]: `"partial": true`, files[junitFile]: partly, index: partly, (layout{}).caseEnd(c): partly,
		} {
			if strings.Contains(text, mark) != test.want[0] {
				t.Errorf("%s: %q is wrong in\n%s", name, mark, text)
			}
		}
	}
}

func TestJUnitHasAnErrorUntilTheRunIsWhole(t *testing.T) {
	pass := Case{ID: "a", Status: Ran, Verdict: verdict.Pass}
	for want, cases := range map[string][]Case{
		`errors="0"`:             {pass, {ID: "b", Status: NotApplicable}},
		`<error message="the ru`: {pass, {ID: "b", Status: NotRun}},
		`<error message="no ca`:  {{ID: "b", Status: NotApplicable}},
	} {
		if got := filesOf(t, Result{Cases: cases})[junitFile]; !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

func TestTheHeadingNamesWhatWasTested(t *testing.T) {
	c := Case{ID: "a", Status: Ran, Verdict: verdict.Pass, Messages: []Message{
		{Direction: FromClient, Text: "GET / HTTP/1.1\r\nUser-Agent: okhttp\r\n\r\n"},
		{Direction: FromClient, Text: "REGISTER sip:a SIP/2.0\r\nUser-Agent: PTT-100\r\n\r\n"},
	}}
	for driver, want := range map[string][2]string{"exec": {"Left handset", evidence.ReferenceClient}, "builtin": {evidence.ReferenceClient, "Left handset"}} {
		setup := evidence.Setup{Device: "Left handset", PIXIT: map[string]string{"ut_driver": driver}}
		heading, _, _ := strings.Cut(filesOf(t, Result{Cases: []Case{c}, Setups: []evidence.Setup{setup}})[htmlFile], "</header>")
		if !strings.Contains(heading, want[0]) || strings.Contains(heading, want[1]) || !strings.Contains(heading, "<dd>PTT-100<") {
			t.Errorf("with %s: %s", driver, heading)
		}
	}
}
