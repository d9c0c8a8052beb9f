package reports

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

const (
	runsFolder     = "mcptt-runs"
	resultFile     = "result.json"
	capturesFolder = "captures"
	htmlFile       = "report.html"
	junitFile      = "junit.xml"
)

// NewFolder claims a folder for a run and returns it: out, which must be new or
// empty, or if out is "", a new one under mcptt-runs. The claim is a result.json
// of a partial run with no cases, so of two runs that name one folder, one is refused.
func NewFolder(out string) (string, error) {
	if out != "" {
		if err := claim(out); err != nil {
			return "", fmt.Errorf("cannot keep results in %s: %w", out, err)
		}
		return out, nil
	}
	stem := filepath.Join(runsFolder, time.Now().Format("20060102-150405"))
	for n, dir := 2, stem; ; n, dir = n+1, fmt.Sprintf("%s-%d", stem, n) {
		switch err := claim(dir); {
		case err == nil:
			return dir, nil
		case !errors.Is(err, errNotEmpty):
			return "", fmt.Errorf("cannot keep results in %s: %w; name another folder with --out", runsFolder, err)
		}
	}
}

var errNotEmpty = errors.New("the folder is not empty, and a run never overwrites another; name a new or empty one")

func claim(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	if len(entries) > 0 {
		return errNotEmpty
	}
	data, err := new(jsonCache).render(Result{Started: time.Now(), Partial: true})
	if err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Join(dir, resultFile), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return errNotEmpty
	}
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

// Write puts result.json, junit.xml, report.html and a capture of each case that
// has packets in dir.
func Write(dir string, r Result) error {
	r.Cases = withCaptureNames(r.Cases)
	return errors.Join(Saver(dir)(r), replace(filepath.Join(dir, htmlFile), renderHTML, r))
}

// Saver returns a function for a run to call after every case, which writes all
// that Write does but report.html. Each file is replaced in one step, so a run
// that is killed loses no finished case.
func Saver(dir string) func(Result) error {
	var cache jsonCache
	return func(r Result) error {
		r.Cases = withCaptureNames(r.Cases)
		return errors.Join(
			writeCaptures(dir, r.Cases),
			replace(filepath.Join(dir, resultFile), cache.render, r),
			replace(filepath.Join(dir, junitFile), renderJUnit, r))
	}
}

// writeCaptures writes those that are not there yet.
func writeCaptures(dir string, cases []Case) error {
	for _, c := range cases {
		if len(c.Packets) == 0 {
			continue
		}
		path := filepath.Join(dir, c.Capture)
		if _, err := os.Stat(path); err == nil {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := errors.Join(replace(path, renderCapture, c), appendKeyLog(path, c.TLSKeys)); err != nil {
			return err
		}
	}
	return nil
}

func replace[T Result | Case](path string, render func(T) ([]byte, error), record T) error {
	data, err := render(record)
	if err != nil {
		return fmt.Errorf("rendering %s: %w", path, err)
	}
	next := path + ".tmp"
	if err = os.WriteFile(next, data, 0o666); err == nil {
		err = os.Rename(next, path)
	}
	if err != nil {
		_ = os.Remove(next)
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}
