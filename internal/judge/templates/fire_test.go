package templates_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance"
)

// evidence is the suite's good messages, and a faulty one for each row.
type evidence struct {
	good  []templates.Sample
	shown []templates.Shown
}

var gather = sync.OnceValues(func() (e evidence, err error) {
	checks, err := assurance.Checks()
	if err != nil {
		return e, err
	}
	for _, c := range checks {
		e.good = append(e.good, templates.Sample(c))
	}
	set, err := templates.Load("")
	if err == nil {
		e.shown = set.ShowRows(e.good, "")
	}
	return e, err
})

func gathered(t *testing.T) evidence {
	t.Helper()
	e, err := gather()
	if err != nil {
		t.Fatal(err)
	}
	return e
}

const advice = `No edit of a good message gives a finding at those rows and nowhere else. For each:
- if a grammar, a schema or an earlier row always reports the fault first, or the row's condition rules the fault out, delete or correct the row;
- if other findings come with it, give those rows a condition, so that one fault gives one finding;
- if no case sends such a message, add a case, a profile in internal/testkit/assurance/record.go, or a message in internal/testkit/assurance/samples;
- if the fault needs a new kind of edit, add that to internal/testkit/assurance/mutate.`

// accompanied are the rows that fire, but never alone, by file, path and condition.
var accompanied = map[string]string{
	"refer-from-ue.yaml body if readable": "only a REFER without a resource list can lack a body, and that form has a warning of its own",
}

var lineNumber = regexp.MustCompile(`^.*/(.*\.yaml):\d+`)

func TestEveryRowFires(t *testing.T) {
	e := gathered(t)
	rows, silent, kinds, fired, derived := map[string]bool{}, map[string]bool{}, map[string]int{}, 0, 0
	for _, s := range e.shown {
		if rows[s.Row] = true; s.How == "" {
			silent[s.Row] = true
			if why := accompanied[lineNumber.ReplaceAllString(s.Goal, "$1")]; why != "" && s.Nearest != "" {
				t.Logf("%s fires, but not alone: %s", s.Goal, why)
			} else {
				t.Errorf("%s never fires alone. %s", s.Goal, s.Nearest)
			}
			continue
		}
		fired++
		kinds[s.How]++
		if s.Derived {
			derived++
		}
	}
	if t.Failed() {
		t.Log(advice)
	}
	t.Logf("%d of %d rows fire alone; %d of %d when each condition counts, %d of them from a derived message; %d good messages; edits: %v",
		len(rows)-len(silent), len(rows), fired, len(e.shown), derived, len(e.good), kinds)
}

func TestRowsThatCannotFireAreFound(t *testing.T) {
	dir := t.TempDir()
	const table = `id: lab
picks: {at: Method, is: BYE}
conditions:
  urgent: {at: Priority, is: urgent}
  nameless: {at: From, present: false}
rows:
  - {at: Subject, is: help, if: urgent, basis: core, ref: needs a derived message}
  - {at: Call-ID, present: true, basis: core, ref: the grammar is first}
  - {at: Priority, present: true, if: urgent, basis: core, ref: its condition implies it}
  - {at: Server, present: false, if: urgent or nameless, basis: core, ref: one condition is never good}
`
	if err := os.WriteFile(filepath.Join(dir, "lab.yaml"), []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	var byes []templates.Sample
	for _, s := range gathered(t).good {
		if s.Message.Text("Method") == "BYE" {
			byes = append(byes, s)
		}
	}
	var got []string
	for _, s := range set.ShowRows(byes[:1], dir) {
		if s.How == "" {
			got = append(got, filepath.Base(s.Goal))
		}
	}
	if want := "lab.yaml:8 Call-ID, lab.yaml:9 Priority if urgent, lab.yaml:10 Server if nameless"; strings.Join(got, ", ") != want {
		t.Errorf("silent rows: %q, want %s", got, want)
	}
}
