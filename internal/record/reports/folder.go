package reports

import (
	"bufio"
	"errors"
	"fmt"
	"io"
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
	file, err := os.OpenFile(filepath.Join(dir, resultFile), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return errNotEmpty
	}
	if err != nil {
		return err
	}
	return errors.Join(writeJSON(file, Result{Started: time.Now(), Partial: true}), file.Close())
}

// Write puts result.json, junit.xml, report.html and a capture of each case that
// has packets in dir.
func Write(dir string, r Result) error { return NewSaver(dir).Finish(r) }

// replace writes a file in one step, and returns the bytes that it has written.
func replace[T Result | Case](path string, write func(io.Writer, T) error, record T) (int64, error) {
	next := path + ".tmp"
	size, err := writeFile(next, os.O_TRUNC, func(w io.Writer) error { return write(w, record) })
	if err == nil {
		err = os.Rename(next, path)
	}
	if err != nil {
		_ = os.Remove(next)
		return size, fmt.Errorf("writing %s: %w", path, err)
	}
	return size, nil
}

// writeFile opens a file with os.O_TRUNC or os.O_APPEND, and returns the bytes that it has written.
func writeFile(path string, mode int, write func(io.Writer) error) (int64, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return 0, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if err != nil {
		return 0, err
	}
	counted := &counter{to: file}
	out := bufio.NewWriterSize(counted, 32<<10)
	if err = write(out); err == nil {
		err = out.Flush()
	}
	return counted.size, errors.Join(err, file.Close())
}

type counter struct {
	to   io.Writer
	size int64
}

func (c *counter) Write(data []byte) (int, error) {
	c.size += int64(len(data))
	return c.to.Write(data)
}

func writeJUnit(w io.Writer, r Result) error {
	data, err := renderJUnit(r)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}
