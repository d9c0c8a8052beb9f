package results

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// CopyCaptures copies each case's capture from beside its result into dir. A
// capture that cannot be read is noted: a result may have travelled alone.
func (m *Merged) CopyCaptures(dir string) error {
	var lost []string
	for i := range m.Cases {
		c := &m.Cases[i]
		if c.Capture == "" {
			continue
		}
		source, err := openCapture(m.sources[i], c.Capture)
		if err != nil {
			c.Capture, lost = "", append(lost, c.Name())
			continue
		}
		c.Capture, err = keep(source, dir, path.Base(c.Capture))
		source.Close()
		if err != nil {
			return err
		}
	}
	if err := m.copyKeyLogs(dir); err != nil {
		return err
	}
	if len(lost) > 0 {
		m.Notes = append(m.Notes, "Captures that were not found beside their results are left out: "+strconv.Itoa(len(lost))+", the first of "+lost[0]+".")
	}
	return nil
}

// keyLog holds the TLS secrets of all the captures beside it.
const keyLog = "captures/tls-keys.log"

// copyKeyLogs joins the results' key logs into one, which only its owner may read.
func (m *Merged) copyKeyLogs(dir string) error {
	var joined bytes.Buffer
	for _, result := range slices.Compact(slices.Sorted(slices.Values(m.sources))) {
		source, err := openCapture(result, keyLog)
		if err != nil {
			continue // a run without TLS has none
		}
		_, err = joined.ReadFrom(source)
		if source.Close(); err != nil {
			return err
		}
	}
	if joined.Len() == 0 {
		return nil
	}
	if err := os.MkdirAll(filepath.Join(dir, "captures"), 0o777); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, keyLog), joined.Bytes(), 0o600)
}

// openCapture opens nothing outside the result's folder, whatever the result says.
func openCapture(result, name string) (*os.File, error) {
	if path.Ext(name) != ".pcapng" && name != keyLog {
		return nil, fs.ErrInvalid
	}
	root, err := os.OpenRoot(filepath.Dir(result))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	if info, err := root.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil, errors.Join(err, fs.ErrInvalid)
	}
	return root.Open(name)
}

// keep copies a capture to a name that is free, and returns that.
func keep(source io.Reader, dir, name string) (string, error) {
	if err := os.MkdirAll(filepath.Join(dir, "captures"), 0o777); err != nil {
		return "", err
	}
	stem := "captures/" + strings.TrimSuffix(name, ".pcapng")
	for n, name := 2, stem+".pcapng"; ; n, name = n+1, stem+"_"+strconv.Itoa(n)+".pcapng" {
		file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err != nil {
			return "", err
		}
		_, err = io.Copy(file, source)
		return name, errors.Join(err, file.Close())
	}
}
