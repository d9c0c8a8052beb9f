// Package results plans results, and reads, merges and compares saved ones.
package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// maxSize is some 20,000 cases.
const maxSize = 1 << 30

// Saved is a result and the file that it came from.
type Saved struct {
	reports.Result
	Path string
}

// Read reads a result.json, or the one in a folder. Its errors name the file.
func Read(path string) (Saved, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "result.json")
	}
	data, err := textfile.ReadUpTo(path, maxSize)
	if err != nil {
		return Saved{}, err
	}
	r, err := parse(data, path)
	if err != nil {
		return Saved{}, fmt.Errorf("%s: %w", path, err)
	}
	return Saved{r, path}, nil
}

func parse(data []byte, path string) (r reports.Result, err error) {
	// The schema comes first: a later one may give any field another type.
	var kind struct {
		Schema *int
		Cases  json.RawMessage
	}
	switch err := json.Unmarshal(data, &kind); {
	case !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return r, errors.New("not a result.json: it holds no JSON object")
	case err != nil:
		return r, damage(data, err)
	case kind.Schema == nil || *kind.Schema < 1:
		return r, errors.New(`not a result.json: it has no "schema" of 1 or more`)
	case *kind.Schema > reports.Schema:
		return r, fmt.Errorf("it has schema %d, and this mcptt-ss reads schema %d: use a later version", *kind.Schema, reports.Schema)
	case !bytes.HasPrefix(kind.Cases, []byte("[")):
		return r, errors.New(`not a result.json: it has no list of "cases"; run and check write one with --out`)
	}
	if err := json.Unmarshal(data, &r); err != nil {
		return r, damage(data, err)
	}
	if err := r.CatchUp(path); err != nil {
		return r, err
	}
	for i := range r.Cases {
		c := &r.Cases[i]
		if c.Status == "" { // a baseline may be cut down to the fields that matter
			c.Status = reports.Ran
		}
		if err := validate(*c, len(r.Setups)); err != nil {
			return r, fmt.Errorf("case %d (%.80q): %w", i+1, c.ID, err)
		}
		if r.Verdict == verdict.Pass && verdict.Worst(c.Verdict, verdict.Pass) != verdict.Pass {
			return r, fmt.Errorf("it is damaged: the run's verdict is pass, but case %d (%.80q) has %s", i+1, c.ID, c.Verdict)
		}
	}
	return r, nil
}

func damage(data []byte, err error) error {
	line := func(offset int64) int { return bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) + 1 }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if syntax.Offset >= int64(len(data)) && !bytes.HasSuffix(data, []byte("}")) {
			return fmt.Errorf("the JSON is cut off at line %d", line(syntax.Offset))
		}
		return fmt.Errorf("line %d: the JSON is damaged: %w", line(syntax.Offset-1), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %s cannot be a JSON %s", line(wrong.Offset), wrong.Field, wrong.Value)
	}
	return fmt.Errorf("the JSON is damaged: %w", err)
}

// validate refuses what would otherwise be taken for harmless: a misspelt
// verdict or severity must not pass a gate.
func validate(c reports.Case, setups int) error {
	switch {
	case c.ID == "":
		return errors.New(`it has no "id"`)
	case verdict.Worst(c.Verdict, verdict.None) != c.Verdict:
		return fmt.Errorf("the verdict %.40q is not none, pass, inconc, fail or error", c.Verdict)
	case !slices.Contains([]reports.Status{reports.Ran, reports.NotApplicable, reports.NotRun}, c.Status):
		return fmt.Errorf("the status %.40q is not ran, not-applicable or not-run", c.Status)
	case c.Setup < 0 || c.Setup >= max(setups, 1):
		return fmt.Errorf("there is no setup %d", c.Setup)
	}
	for _, f := range c.Findings {
		if f.Severity != verdict.Failure && f.Severity != verdict.Warning {
			return fmt.Errorf("the severity %.40q is not fail or warn", f.Severity)
		}
	}
	if against := contradiction(c); against != "" {
		return fmt.Errorf("it is damaged: the verdict is %s, but %s", c.Verdict, against)
	}
	return nil
}

// contradiction says what in a case's record disagrees with its verdict, if anything does.
func contradiction(c reports.Case) string {
	switch {
	case c.Status != reports.Ran && c.Verdict == verdict.Pass:
		return "its status is " + string(c.Status)
	case c.Status == reports.NotRun: // it may hold what was seen before the run ended
		return ""
	}
	exceeds := func(v verdict.Verdict) bool { return verdict.Worst(c.Verdict, v) != c.Verdict }
	failure := slices.IndexFunc(c.Findings, func(f reports.Finding) bool { return f.Severity == verdict.Failure })
	if failure >= 0 && exceeds(verdict.Fail) {
		return fmt.Sprintf("its findings have a failure at %.80q", c.Findings[failure].Path)
	}
	scripted := false // check and serve may leave findings out; a case does not
	for _, s := range c.Steps {
		if scripted = scripted || s.Phase != reports.Body; exceeds(s.Verdict) {
			return fmt.Sprintf("step %d has %s", s.Number, s.Verdict)
		}
	}
	for _, p := range c.Purposes {
		if exceeds(p.Verdict) {
			return fmt.Sprintf("purpose %d has %s", p.Number, p.Verdict)
		}
	}
	switch {
	case c.Stopped != nil && exceeds(c.Stopped.Verdict):
		return "it stopped with " + string(c.Stopped.Verdict)
	case c.Verdict == verdict.Fail && failure < 0 && scripted:
		return "its findings have no failure"
	}
	return ""
}
