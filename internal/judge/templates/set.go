// Package templates loads, matches and renders the message tables, whose YAML is
// in the top-level templates folder. docs/templates.md describes the language.
package templates

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/spelling"
	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	tables "github.com/mcptt-ss/mcptt-ss/templates"
)

var embedded = tables.Files()

const embeddedRoot = "templates/"

// Set is a checked and compiled set of templates. It is safe for concurrent use.
type Set struct {
	documents map[string]*document
	tables    map[string]*table
	pickOrder []*table
	names     vocabulary
	stops     map[leg]stop
}

// labRoot is where Export puts the templates that a lab's binary carries.
const labRoot = "lab"

// origin is where a template was read from.
type origin int

const (
	shipped origin = iota
	carried
	inFolder
)

// Load reads the embedded templates, then any that a lab's binary carries, which
// add to them or patch them, and then the YAML files below dir, which replace, add
// or patch templates by ID. An empty dir adds nothing. The error lists every
// fault, each with its file and line.
func Load(dir string, lab ...fs.FS) (*Set, error) {
	l := newLoader()
	if err := l.readEmbedded(); err != nil {
		return nil, err
	}
	for _, tree := range lab {
		if err := l.readCarried(tree); err != nil {
			return nil, fmt.Errorf("the lab's templates: %w", err)
		}
	}
	if dir != "" {
		if err := l.readDir(dir); err != nil {
			return nil, fmt.Errorf("templates: %w", err)
		}
	}
	return l.finish()
}

func newLoader() *loader {
	return &loader{Set: &Set{documents: map[string]*document{}, tables: map[string]*table{}, stops: map[leg]stop{}}}
}

func (l *loader) finish() (*Set, error) {
	if !l.unparsed {
		l.attachPatches()
		l.link()
	}
	if len(l.faults) > 0 {
		return nil, l.err()
	}
	return l.Set, nil
}

// place is a line of a template file.
type place struct {
	file string
	line int
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

type loadFault struct {
	place
	text string
}

// loader gathers faults instead of stopping at the first.
type loader struct {
	*Set
	faults  []loadFault
	patches []*document
	// unparsed is set when a file is not YAML: every reference to its templates would be a fault too.
	unparsed bool
}

func (l *loader) fail(at place, format string, args ...any) {
	if f := (loadFault{at, fmt.Sprintf(format, args...)}); !slices.Contains(l.faults, f) {
		l.faults = append(l.faults, f)
	}
}

func (l *loader) err() error {
	slices.SortStableFunc(l.faults, func(a, b loadFault) int {
		if a.file != b.file {
			return strings.Compare(a.file, b.file)
		}
		return a.line - b.line
	})
	errs := make([]error, len(l.faults))
	for i, f := range l.faults {
		errs[i] = fmt.Errorf("%s: %s", f.place, f.text)
	}
	return errors.Join(errs...)
}

func (l *loader) readEmbedded() error {
	return walkYAML(embedded, func(name string) error {
		text, err := fs.ReadFile(embedded, name)
		l.readFile(embeddedRoot+name, text, shipped)
		return err
	})
}

func (l *loader) readCarried(tree fs.FS) error {
	return walkYAML(tree, func(name string) error {
		text, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		if text, err = textfile.Decode(text); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		l.readFile(path.Join(labRoot, name), text, carried)
		return nil
	})
}

func (l *loader) readDir(dir string) error {
	if _, err := os.ReadDir(dir); err != nil {
		return err
	}
	files := 0
	err := walkYAML(os.DirFS(dir), func(name string) error {
		name = filepath.Join(dir, filepath.FromSlash(name))
		text, err := textfile.Read(name)
		if len(bytes.TrimSpace(text)) > 0 {
			files++
		}
		l.readFile(name, text, inFolder)
		return err
	})
	if err == nil && files == 0 {
		return fmt.Errorf("%s holds no .yaml file, or only empty ones", dir)
	}
	return err
}

// walkYAML visits the YAML files of a tree, apart from hidden ones such as an editor's.
func walkYAML(tree fs.FS, visit func(name string) error) error {
	return fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		hidden := strings.HasPrefix(entry.Name(), ".")
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if ext := strings.ToLower(path.Ext(name)); hidden || entry.IsDir() || ext != ".yaml" && ext != ".yml" {
			return nil
		}
		return visit(name)
	})
}

// hint suggests the name that was probably meant.
func hint(name string, known []string) string {
	best, edits := spelling.Nearest(name, known)
	if edits > len(name)/3+1 {
		return ""
	}
	return fmt.Sprintf(" (did you mean %s?)", best)
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func (s *Set) unknownID(id string) error {
	return fmt.Errorf("unknown template %q%s", id, hint(id, sortedKeys(s.documents)))
}
