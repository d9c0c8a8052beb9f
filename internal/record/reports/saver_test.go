package reports

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

func plannedRepeats(n int) Result {
	r := Result{Started: time.Now()}
	for i := range n {
		r.Cases = append(r.Cases, Case{ID: "a", Repeat: i + 1, Status: NotRun})
	}
	return r
}

func endCase(r Result, index int) {
	c := &r.Cases[index]
	c.Status, c.Verdict, c.Messages = Ran, verdict.Pass, []Message{{Text: strings.Repeat("x", 20<<10)}}
}

func caughtUp(t *testing.T, dir string) (r Result) {
	t.Helper()
	path := filepath.Join(dir, resultFile)
	data, err := os.ReadFile(path)
	if err != nil || json.Unmarshal(data, &r) != nil || r.CatchUp(path) != nil {
		t.Fatalf("%v: %.200s", err, data)
	}
	return r
}

func TestSavesGrowInProportionAndLoseNoCase(t *testing.T) {
	const cases, size = 300, 300 * 20 << 10
	dir, r := t.TempDir(), plannedRepeats(cases)
	s := NewSaver(dir)
	for i := range cases {
		endCase(r, i)
		s.began = time.Now() // so that a slow machine earns no allowance
		if err := s.Save(r, i); err != nil {
			t.Fatal(err)
		}
	}
	if written := s.journaled + s.rewritten; written > 5*size {
		t.Errorf("%d bytes were written for %d", written, size)
	}
	got := caughtUp(t, dir)
	for _, c := range got.Cases {
		if c.Verdict != verdict.Pass || len(c.Messages) != 1 {
			t.Fatalf("%s is %s, with %d messages", c.Name(), c.Verdict, len(c.Messages))
		}
	}
	if !got.Partial || got.Verdict != verdict.Inconc {
		t.Errorf("a record that was never finished is %s", got.Verdict)
	}
}

func TestAFailedSaveIsMadeUpFor(t *testing.T) {
	dir, r := t.TempDir(), plannedRepeats(2)
	s, obstacle := NewSaver(dir), filepath.Join(dir, journalFile)
	if s.Save(r) != nil || os.Mkdir(obstacle, 0o777) != nil {
		t.Fatal("no start")
	}
	s.rewritten = 1 << 40 // only the journal is written from here on
	if endCase(r, 0); s.Save(r, 0) == nil {
		t.Fatal("the save did not fail")
	}
	if os.Remove(obstacle) != nil || os.WriteFile(obstacle, []byte(`{"started":"20`), 0o666) != nil {
		t.Fatal("no torn line")
	}
	if endCase(r, 1); s.Save(r, 1) != nil {
		t.Fatal("the next save failed")
	}
	if got := caughtUp(t, dir); got.Cases[0].Status != Ran || got.Cases[1].Status != Ran {
		t.Errorf("the cases are %s and %s", got.Cases[0].Status, got.Cases[1].Status)
	}
}

func TestJUnitIsNotGreenIfTheLastSaveFails(t *testing.T) {
	t.Parallel()
	dir, r := t.TempDir(), plannedRepeats(1)
	endCase(r, 0)
	r.Summarise()
	if err := os.MkdirAll(filepath.Join(dir, resultFile, "held"), 0o777); err != nil {
		t.Fatal(err)
	}
	err := Write(dir, r)
	if junit, _ := os.ReadFile(filepath.Join(dir, junitFile)); err == nil || !strings.Contains(string(junit), `<error message="error: the record was not saved whole`) {
		t.Errorf("%v, and\n%s", err, junit)
	}
}
