package reports

import (
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// A save adds what is new to the journal. It rewrites result.json and junit.xml
// too while those rewrites have cost no more than the journal and this
// allowance, so that all writing stays in proportion to the work.
const (
	allowance          = 2 << 20
	allowancePerSecond = 512 << 10
)

// lastTries are the pauses before the last save is tried again.
var lastTries = []time.Duration{100 * time.Millisecond, 400 * time.Millisecond, 1500 * time.Millisecond}

// Saver keeps a record in a folder as it grows, so that a process that is killed loses none of it.
type Saver struct {
	dir     string
	began   time.Time
	names   []string // of each case's capture
	cases   map[int]*savedCase
	due     map[int]bool // the cases of which a part is not on disk
	journal journal
	// based is true once result.json has the plan that the journal fills in.
	based                bool
	journaled, rewritten int64
}

// savedCase is how much of a case is on disk.
type savedCase struct {
	journaled     extent
	packets, keys int
	// captureSize and sent are the state of its capture after those packets.
	captureSize int64
	sent        sequences
	// pieced is true if the capture was written while the case went on.
	pieced bool
}

// NewSaver returns the saver of a folder that NewFolder has claimed.
func NewSaver(dir string) *Saver {
	return &Saver{dir: dir, began: time.Now(), cases: map[int]*savedCase{}, due: map[int]bool{}}
}

// Save keeps a record that is not whole yet, in which the cases at these indexes
// have ended or grown. A case's lists may only be added to. What an error leaves
// unwritten is written by the next call.
func (s *Saver) Save(r Result, changed ...int) error {
	s.nameCaptures(r.Cases)
	for _, i := range changed {
		s.due[i] = true
	}
	var errs []error
	for _, i := range slices.Sorted(maps.Keys(s.due)) {
		c, saved := s.named(i, r.Cases[i]), s.saved(i)
		size, err := s.journal.add(s.dir, r, i, c, saved.journaled)
		if s.journaled += size; err == nil {
			saved.journaled = extentOf(c)
		}
		if err = errors.Join(err, s.addToCapture(c, saved)); err != nil {
			errs = append(errs, err)
			break
		}
		delete(s.due, i)
	}
	if !s.based || s.rewritten <= s.journaled+allowance+int64(time.Since(s.began).Seconds()*allowancePerSecond) {
		r.Cases = s.allNamed(r.Cases)
		r.leaveOpen()
		size, err := replace(filepath.Join(s.dir, resultFile), writeJSON, r)
		more, badJUnit := replace(filepath.Join(s.dir, junitFile), writeJUnit, r)
		s.based, s.rewritten, errs = s.based || err == nil, s.rewritten+size+more, append(errs, err, badJUnit)
	}
	return errors.Join(errs...)
}

// leaveOpen summarises a record whose process has not come to its end. It cannot pass.
func (r *Result) leaveOpen() {
	r.Summarise()
	r.Partial, r.Verdict = true, verdict.Worst(r.Verdict, verdict.Inconc)
}

// Finish writes the whole record, and tries for two seconds if it must. If that
// is in vain, the journal stays and junit.xml has an error.
func (s *Saver) Finish(r Result) error {
	s.nameCaptures(r.Cases)
	r.Cases = s.allNamed(r.Cases)
	err := persist(
		func() error { return s.finishCaptures(r.Cases) },
		func() error { return s.write(resultFile, writeJSON, r) },
		func() error { return s.write(htmlFile, writeHTML, r) })
	if err != nil {
		r.Cases = append(r.Cases, Case{ID: "results", Status: Ran, Verdict: verdict.Error, Reason: "the record was not saved whole: " + err.Error()})
	}
	if err = errors.Join(err, persist(func() error { return s.write(junitFile, writeJUnit, r) })); err == nil {
		_ = os.Remove(filepath.Join(s.dir, journalFile)) // one that stays adds nothing to the record
	}
	return err
}

func (s *Saver) write(name string, write func(io.Writer, Result) error, r Result) error {
	_, err := replace(filepath.Join(s.dir, name), write, r)
	return err
}

// persist repeats the tasks that fail, as a write does while a viewer or a virus scanner holds its file.
func persist(tasks ...func() error) error {
	for try := 0; ; try++ {
		var errs []error
		tasks = slices.DeleteFunc(tasks, func(task func() error) bool {
			errs = append(errs, task())
			return errs[len(errs)-1] == nil
		})
		if len(tasks) == 0 || try == len(lastTries) {
			return errors.Join(errs...)
		}
		time.Sleep(lastTries[try])
	}
}

func (s *Saver) saved(index int) *savedCase {
	if s.cases[index] == nil {
		s.cases[index] = &savedCase{sent: sequences{}}
	}
	return s.cases[index]
}

func (s *Saver) nameCaptures(cases []Case) {
	if len(s.names) != len(cases) {
		s.names = captureNames(cases)
	}
}

func (s *Saver) named(index int, c Case) Case {
	if len(c.Packets) > 0 {
		c.Capture = s.names[index]
	}
	return c
}

func (s *Saver) allNamed(cases []Case) []Case {
	named := make([]Case, len(cases))
	for i, c := range cases {
		named[i] = s.named(i, c)
	}
	return named
}

// addToCapture adds a case's new packets to its capture, as a section of their own.
func (s *Saver) addToCapture(c Case, saved *savedCase) error {
	if all := len(c.Packets); all > saved.packets {
		path, sent, fresh := filepath.Join(s.dir, c.Capture), maps.Clone(saved.sent), c
		fresh.Packets = c.Packets[saved.packets:]
		size, err := writeFile(path, os.O_APPEND, func(w io.Writer) error { return sent.writeSection(w, fresh) })
		if err != nil {
			_ = os.Truncate(path, saved.captureSize) // the last save writes it anew in any case
			saved.pieced = true
			return err
		}
		saved.pieced = saved.pieced || saved.packets > 0
		saved.packets, saved.captureSize, saved.sent = all, saved.captureSize+size, sent
	}
	return s.addKeys(c, saved)
}

func (s *Saver) addKeys(c Case, saved *savedCase) error {
	if len(c.Packets) == 0 {
		return nil
	}
	err := appendKeyLog(filepath.Join(s.dir, c.Capture), c.TLSKeys[min(saved.keys, len(c.TLSKeys)):])
	if err == nil {
		saved.keys = len(c.TLSKeys)
	}
	return err
}

// finishCaptures writes those that are not there whole and in one section.
func (s *Saver) finishCaptures(cases []Case) error {
	for i, c := range cases {
		if len(c.Packets) == 0 {
			continue
		}
		saved, path := s.saved(i), filepath.Join(s.dir, c.Capture)
		if _, err := os.Stat(path); err != nil || saved.pieced || saved.packets != len(c.Packets) {
			if _, err := replace(path, sequences{}.writeSection, c); err != nil {
				return err
			}
			saved.packets, saved.pieced = len(c.Packets), false
		}
		if err := s.addKeys(c, saved); err != nil {
			return err
		}
	}
	return nil
}
