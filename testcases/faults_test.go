package testcases_test

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	_ "github.com/mcptt-ss/mcptt-ss/ss/cli"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// so that a change to the binary runs these tests again

func TestMain(m *testing.M) { clitest.Main(m) }

// catch says that a case catches a fault of the reference client.
type catch struct {
	id, fault string
	// The case's first finding is in a step whose text holds step, at path.
	step, path string
	// purpose is that step's test purpose, if the case has any.
	purpose int
	// warns is true where the finding's basis allows no failure.
	warns bool
	// inconc is true where that warning leaves the case no way on.
	inconc bool
	// set holds more PIXIT items, as NAME=VALUE.
	set []string
}

func allCatches() []catch {
	return slices.Concat(basicCatches, protectionCatches, serviceCatches, locationCatches, callCatches, floorCatches, sessionCatches, groupCatches, signInCatches, keyCatches)
}

// TestFaults shows that no case passes whatever the client does. It also
// compares each run with check and serve: see modes_test.go.
func TestFaults(t *testing.T) {
	t.Parallel()
	clitest.Binary(t)
	// Many of the runs only wait for a time-out, so more run at once than there are cores.
	turns := make(chan struct{}, 12)
	var runs sync.WaitGroup
	listed, served := readDifferences(t), map[string]bool{}
	for _, c := range allCatches() {
		serve := !served[c.fault] // once for each fault
		served[c.fault] = true
		runs.Go(func() {
			turns <- struct{}{}
			defer func() { <-turns }()
			t.Run(c.id+"/"+c.fault, func(t *testing.T) {
				run, first := c.check(t)
				found := c.againstCheck(t, run)
				if serve {
					found = append(found, c.againstServe(t, run, first, listed)...)
				}
				listed.compare(t, c, found)
			})
		})
	}
	runs.Wait()
	listed.update(t)
}

// check runs the case with the fault, and returns the run and the finding that catches it.
func (c catch) check(t *testing.T) (clitest.Outcome, reports.Finding) {
	if err := esp.Available(); err != nil && slices.Contains(c.set, underIPsec) {
		t.Skip(err)
	}
	run := clitest.Run(t, append(clitest.Set(append(c.set, "ref_faults="+c.fault)...), c.id)...)
	record := run.Cases[0]
	wantVerdict, wantSeverity := verdict.Fail, verdict.Failure
	if c.warns {
		wantVerdict, wantSeverity = verdict.Pass, verdict.Warning
	}
	if c.inconc {
		wantVerdict, wantSeverity = verdict.Inconc, verdict.Warning
	}
	first := slices.IndexFunc(record.Findings, func(f reports.Finding) bool {
		return f.Phase == reports.Body && f.Severity == wantSeverity
	})
	if record.Verdict != wantVerdict || first < 0 {
		t.Fatalf("want the verdict %s and a finding at %s:\n%s", wantVerdict, c.path, run.Output)
	}
	f := record.Findings[first]
	step := record.Steps[slices.IndexFunc(record.Steps, func(s reports.Step) bool { return s.Phase == f.Phase && s.Number == f.Step })]
	if f.Path != c.path || !strings.Contains(step.Text, c.step) || step.Purpose != c.purpose {
		t.Errorf("the first finding is at %s in %q (purpose %d), want %s in %q (purpose %d):\n%s",
			f.Path, step.Text, step.Purpose, c.path, c.step, c.purpose, run.Output)
	}
	return run, f
}

func TestEveryPurposeCatchesAFault(t *testing.T) {
	catches, purposes := allCatches(), 0
	for _, c := range testcases.All() {
		if !slices.ContainsFunc(catches, func(k catch) bool { return k.id == c.ID() }) {
			t.Errorf("%s is shown to catch no fault", c.ID())
		}
		for _, p := range run.Case(c).Describe().Purposes {
			purposes++
			if !slices.ContainsFunc(catches, func(k catch) bool { return k.id == c.ID() && k.purpose == p.Number }) {
				t.Errorf("purpose %d of %s is shown to catch no fault", p.Number, c.ID())
			}
		}
	}
	t.Logf("%d purposes in %d cases; %d runs with one of %d faults", purposes, len(testcases.All()), len(catches), len(refclient.Faults()))
}

func TestEveryFaultIsCaught(t *testing.T) {
	catches := allCatches()
	for _, fault := range refclient.Faults() {
		if !slices.ContainsFunc(catches, func(k catch) bool { return k.fault == fault.Name }) {
			t.Errorf("no case is shown to catch %s", fault.Name)
		}
	}
}
