package templates

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// Kind says what a template is for.
type Kind string

// The kinds of template.
const (
	KindMessage Kind = "message" // judges a whole message, which it picks by itself
	KindBody    Kind = "body"    // judges one body part
	KindShared  Kind = "shared"  // holds rows, conditions or names for others
	KindSend    Kind = "send"    // is rendered into a message to send
)

// Info describes a template.
type Info struct {
	ID         string    `json:"id"`
	Kind       Kind      `json:"kind"`
	Title      string    `json:"title"`
	File       string    `json:"file"`                 // file:line
	Own        bool      `json:"own"`                  // it came from the folder given to Load
	Patches    []string  `json:"patches,omitempty"`    // file:line of each
	Conditions []string  `json:"conditions,omitempty"` // those that can be forced
	Rows       []RowInfo `json:"rows,omitempty"`       // with those of the tables that it refers to
	Source     string    `json:"-"`                    // its YAML, and that of its patches
}

// RowInfo is one row of a table, in words.
type RowInfo struct {
	Path      string        `json:"path"`
	Expected  string        `json:"expected"`
	Condition string        `json:"condition,omitempty"`
	Basis     verdict.Basis `json:"basis"`
	Reference string        `json:"reference"`
	Row       string        `json:"row"` // file:line
}

// IDs returns the ID of every template, sorted.
func (s *Set) IDs() []string { return sortedKeys(s.documents) }

// Describe returns what a template holds.
func (s *Set) Describe(id string) (Info, error) {
	d := s.documents[id]
	if d == nil {
		return Info{}, s.unknownID(id)
	}
	info := Info{ID: id, Kind: KindShared, Title: d.title, File: d.String(), Own: d.own, Source: d.sources()}
	for _, p := range d.patches {
		info.Patches = append(info.Patches, p.String())
	}
	switch {
	case d.send != nil:
		info.Kind = KindSend
		return info, nil
	case d.within != nil:
		info.Kind = KindBody
	case d.picks != nil || d.modifies != "":
		info.Kind = KindMessage
	}
	t := s.tables[id]
	info.Conditions = t.conditionNames((*condition).public)
	j := s.newJudge(nil, Context{})
	for i := range t.rows {
		info.Rows = append(info.Rows, j.describe(&t.rows[i]))
	}
	return info, nil
}

// Source returns a template's YAML with plain line ends, and whether a lab
// added or patched the template, or made it differ from the embedded one.
func (s *Set) Source(id string) (yaml string, changed bool) {
	d := s.documents[id]
	if d == nil {
		return "", false
	}
	plain := func(source string) string { return strings.TrimSpace(strings.ReplaceAll(source, "\r\n", "\n")) }
	return plain(d.sources()), d.patches != nil || d.own && plain(d.source) != plain(d.replaced)
}

// Export writes the embedded templates, and any that a lab's binary carries, into
// a new or empty folder, which Load can read.
func Export(dir string, lab ...fs.FS) error {
	if entries, err := os.ReadDir(dir); err == nil && len(entries) > 0 {
		return fmt.Errorf("%s is not empty: name a new or empty folder", dir)
	}
	for _, tree := range lab {
		if err := os.CopyFS(filepath.Join(dir, labRoot), tree); err != nil {
			return err
		}
	}
	return os.CopyFS(dir, embedded)
}
