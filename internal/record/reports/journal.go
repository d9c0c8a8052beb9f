package reports

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// journalFile has a line for each case that has ended or grown. It is there only until the record is whole.
const journalFile = "journal.jsonl"

// journalLine replaces a case, except for the start of its lists.
type journalLine struct {
	// Started names the record that the line belongs to.
	Started time.Time       `json:"started"`
	Seconds float64         `json:"seconds"`
	Notes   []string        `json:"notes,omitempty"`
	Tables  evidence.Tables `json:"tables,omitempty"` // that no earlier line has
	Index   int             `json:"index"`
	After   extent          `json:"after,omitzero"`
	Case    Case            `json:"case"`
}

// extent is the lengths of the lists of a case that grows.
type extent struct {
	Steps    int `json:"steps"`
	Findings int `json:"findings"`
	Checks   int `json:"checks"`
	Messages int `json:"messages"`
}

func extentOf(c Case) extent {
	return extent{len(c.Steps), len(c.Findings), len(c.Checks), len(c.Messages)}
}

func (e extent) within(c Case) bool {
	all := extentOf(c)
	return min(e.Steps, e.Findings, e.Checks, e.Messages, all.Steps-e.Steps, all.Findings-e.Findings, all.Checks-e.Checks, all.Messages-e.Messages) >= 0
}

type journal struct {
	tables map[string]bool
	// torn is true if the file may end within a line.
	torn bool
}

// add appends what a case has after that extent, and returns the bytes written.
func (j *journal) add(dir string, r Result, index int, c Case, after extent) (int64, error) {
	c.Steps, c.Findings, c.Checks, c.Messages = c.Steps[after.Steps:], c.Findings[after.Findings:], c.Checks[after.Checks:], c.Messages[after.Messages:]
	line := journalLine{r.Started, r.Seconds, r.Notes, maps.Clone(r.Tables), index, after, c}
	maps.DeleteFunc(line.Tables, func(key string, _ evidence.Table) bool { return j.tables[key] })
	size, err := writeFile(filepath.Join(dir, journalFile), os.O_APPEND, func(w io.Writer) error {
		if j.torn {
			fmt.Fprintln(w)
		}
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(line)
	})
	if j.torn = err != nil; j.torn {
		return size, err
	}
	if j.tables == nil {
		j.tables = map[string]bool{}
	}
	for key := range line.Tables {
		j.tables[key] = true
	}
	return size, nil
}

// CatchUp adds to a partial result, which was read from that path, what the
// journal beside it has. A line that was not written whole is passed over.
func (r *Result) CatchUp(path string) error {
	if !r.Partial {
		return nil
	}
	file, err := os.Open(filepath.Join(filepath.Dir(path), journalFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	const longestLine = 256 << 20
	lines, caught := bufio.NewScanner(file), false
	for lines.Buffer(nil, longestLine); lines.Scan(); {
		var line journalLine
		if json.Unmarshal(lines.Bytes(), &line) == nil && line.Started.Equal(r.Started) &&
			line.Index >= 0 && line.Index < len(r.Cases) && line.After.within(r.Cases[line.Index]) {
			r.apply(line)
			caught = true
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", file.Name(), err)
	}
	if caught {
		r.leaveOpen()
	}
	return nil
}

func (r *Result) apply(line journalLine) {
	earlier, c := r.Cases[line.Index], line.Case
	if line.After.Messages+len(c.Messages) < len(earlier.Messages) {
		return // result.json was written later
	}
	c.Steps = append(earlier.Steps[:line.After.Steps], c.Steps...)
	c.Findings = append(earlier.Findings[:line.After.Findings], c.Findings...)
	c.Checks = append(earlier.Checks[:line.After.Checks], c.Checks...)
	c.Messages = append(earlier.Messages[:line.After.Messages], c.Messages...)
	r.Cases[line.Index], r.Seconds, r.Notes = c, line.Seconds, line.Notes
	if r.Tables == nil {
		r.Tables = evidence.Tables{}
	}
	maps.Copy(r.Tables, line.Tables)
}
