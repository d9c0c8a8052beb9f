package testcases_test

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/ss"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// TestFaults compares the findings of each faulty run with those of check and
// serve. differencesFile lists every way in which they differ, and why. To bring
// it up to date, and then see what has changed with git diff:
//
//	UPDATE_MODES=1 go test ./testcases -run TestFaults
//
// A new line has no reason, and fails the tests until it is given one.
const (
	differencesFile   = "testdata/modes.tsv"
	differencesHeader = "case\tfault\titems\tmode\tkind\tpath\treason\twhat it needs\n"
)

var updatingModes = os.Getenv("UPDATE_MODES") != ""

type mode string

const (
	checkMode mode = "check"
	serveMode mode = "serve"
)

// kind says how a mode differs from the run.
type kind string

const (
	misses   kind = "misses"   // it lacks a finding of the test body, or gives it another severity
	adds     kind = "adds"     // it has a finding at a path where the run has none
	unhosted kind = "unhosted" // serve does not come to the message at fault, or there is none
)

type reason string

var reasons = []reason{
	"user",      // it needs what the user asked for
	"script",    // it needs a script's stimulus or deadline
	"encrypted", // the capture holds it under TLS, ESP, SRTP or XML protection, which check does not read
}

// pair names a catch. Some differ only in their PIXIT items.
type pair struct{ id, fault, items string }

func (c catch) pair() pair { return pair{c.id, c.fault, cmp.Or(strings.Join(c.set, " "), "-")} }

type difference struct {
	pair
	mode mode
	kind kind
	path string
}

func (d difference) String() string {
	return strings.Join([]string{d.id, d.fault, d.items, string(d.mode), string(d.kind), d.path}, "\t")
}

type explanation struct {
	reason reason
	needs  string
}

// differences holds the lines of differencesFile.
type differences struct {
	mu    sync.Mutex
	lines map[difference]explanation
}

func readDifferences(t *testing.T) *differences {
	text, err := os.ReadFile(differencesFile)
	if err != nil {
		t.Fatal(err)
	}
	listed := &differences{lines: map[difference]explanation{}}
	for _, line := range slices.Collect(strings.Lines(string(text)))[1:] {
		f := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(f) != 8 {
			t.Fatalf("%s: want 8 columns in %q", differencesFile, line)
		}
		listed.lines[difference{pair{f[0], f[1], f[2]}, mode(f[3]), kind(f[4]), f[5]}] = explanation{reason(f[6]), f[7]}
	}
	return listed
}

func (l *differences) has(d difference) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	_, has := l.lines[d]
	return has
}

// compare wants a catch's differences to be exactly those that are listed.
func (l *differences) compare(t *testing.T, c catch, found []difference) {
	l.mu.Lock()
	defer l.mu.Unlock()
	complain := t.Errorf
	if updatingModes {
		complain = t.Logf
	}
	for d := range l.lines {
		if d.pair == c.pair() && !slices.Contains(found, d) {
			complain("%s lists a difference that is no more:\n%s", differencesFile, d)
			delete(l.lines, d)
		}
	}
	for _, d := range found {
		if _, listed := l.lines[d]; !listed {
			complain("%s does not list this difference:\n%s", differencesFile, d)
			l.lines[d] = explanation{"?", "?"}
		}
	}
}

func (l *differences) update(t *testing.T) {
	if !updatingModes {
		return
	}
	var lines []string
	for d, why := range l.lines {
		lines = append(lines, d.String()+"\t"+string(why.reason)+"\t"+why.needs+"\n")
	}
	slices.Sort(lines)
	if err := os.WriteFile(differencesFile, []byte(differencesHeader+strings.Join(lines, "")), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestEveryDifferenceOfTheModesHasAReason(t *testing.T) {
	catches, counts := allCatches(), map[string]int{}
	for d, why := range readDifferences(t).lines {
		if !slices.Contains(reasons, why.reason) || len(why.needs) < 2 {
			t.Errorf("%s: give one of the reasons %q, and say what is needed:\n%s", differencesFile, reasons, d)
		}
		if !slices.ContainsFunc(catches, func(c catch) bool { return c.pair() == d.pair }) {
			t.Errorf("%s: no run is made with this case, fault and items:\n%s", differencesFile, d)
		}
		counts[string(d.mode)+", "+string(why.reason)]++
	}
	t.Log(counts)
}

// alike allows for a run's only warning of a message that its case is not about.
func alike(got, ofRun verdict.Finding) bool {
	lowered := ofRun.Severity == verdict.Warning && ofRun.Basis.Severity(true) == verdict.Failure
	return got.Path == ofRun.Path && (got.Severity == ofRun.Severity || lowered)
}

// differ compares a mode's findings with a run's. It should have each of wanted.
func (c catch) differ(t *testing.T, m mode, run reports.Case, wanted []reports.Finding, got []verdict.Finding) (found []difference) {
	note := func(k kind, f verdict.Finding) {
		if d := (difference{c.pair(), m, k, f.Path}); !slices.Contains(found, d) {
			found = append(found, d)
			t.Logf("%s %s %s at %s: expected %s, got %s", m, k, f.Severity, f.Path, f.Expected, f.Got)
		}
	}
	for _, w := range wanted {
		if !slices.ContainsFunc(got, func(g verdict.Finding) bool { return alike(g, w.Finding) }) {
			note(misses, w.Finding)
		}
	}
	for _, g := range got {
		if !slices.ContainsFunc(run.Findings, func(f reports.Finding) bool { return f.Path == g.Path }) {
			note(adds, g)
		}
	}
	return found
}

// againstCheck checks the run's own capture, under the PIXIT that the run used.
func (c catch) againstCheck(t *testing.T, run clitest.Outcome) []difference {
	record := run.Cases[0]
	var got []verdict.Finding
	for _, m := range clitest.Check(t, "--pixit", clitest.WritePIXIT(t, c.items(t, run)), filepath.Join(run.Dir, record.Capture)).Messages {
		got = append(got, m.Findings...)
	}
	body := slices.DeleteFunc(slices.Clone(record.Findings), func(f reports.Finding) bool { return f.Phase != reports.Body })
	return c.differ(t, checkMode, record, body, got)
}

var starterItem = regexp.MustCompile(`(?m)^#?(\w+): (.*)$`)

// items returns the PIXIT of a run, but for its lists. The record masks the
// secrets, and does not have the layers that were turned on for the case.
func (c catch) items(t *testing.T, outcome clitest.Outcome) map[string]string {
	items := maps.Clone(outcome.Setups[0].PIXIT)
	for _, preset := range starterItem.FindAllStringSubmatch(settings.Starter(), -1) {
		if items[preset[1]] == "(secret)" {
			items[preset[1]] = preset[2]
		}
	}
	delete(items, "ue_opc") // which follows from ue_op
	maps.DeleteFunc(items, func(_, value string) bool { return strings.HasPrefix(value, "[") })

	p, err := settings.Load(settings.Sources{Sets: c.set, Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	all := testcases.All()
	for _, layer := range run.Case(all[slices.IndexFunc(all, func(k ss.TestCase) bool { return k.ID() == c.id })]).Layers(p) {
		items[layer] = "true"
	}
	return items
}
