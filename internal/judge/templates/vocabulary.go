package templates

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/spelling"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// vocabulary is the names that rows may use. Without it a misspelt name would
// make a row that never fires.
type vocabulary struct {
	fields  map[string][]string // by the parent's path, which is "/" at the top
	values  map[string]string   // what each value is, for reports
	earlier map[string]string   // likewise for each earlier message
}

func newVocabulary() vocabulary {
	return vocabulary{map[string][]string{}, map[string]string{}, map[string]string{}}
}

func (r reader) vocabulary(k map[string]*yaml.Node) vocabulary {
	v := newVocabulary()
	r.pairs(k["fields"], func(parents, names *yaml.Node) {
		for parent := range strings.FieldsSeq(parents.Value) {
			v.fields[parent] = append(v.fields[parent], strings.Fields(r.text(names))...)
		}
	})
	r.pairs(k["values"], func(name, meaning *yaml.Node) { v.values[name.Value] = r.text(meaning) })
	r.pairs(k["earlier"], func(name, meaning *yaml.Node) { v.earlier[name.Value] = r.text(meaning) })
	return v
}

func (v vocabulary) add(more vocabulary) {
	for parent, names := range more.fields {
		v.fields[parent] = append(v.fields[parent], names...)
	}
	maps.Copy(v.values, more.values)
	maps.Copy(v.earlier, more.earlier)
}

// checkPath checks each step below a parent whose fields are listed.
func (l *loader) checkPath(at place, p field.Path) {
	for i, step := range p {
		parent := "/"
		if i > 0 {
			parent = p[:i].String()
		}
		if known, listed := l.names.fields[parent]; listed && !slices.Contains(known, step.Name) {
			l.fail(at, "unknown field %q in %s%s; a new one is declared under fields", step.Name, p, hint(step.Name, known))
			return
		}
		if step.Child != "" {
			l.checkPath(at, append(slices.Clone(p[:i]), field.Step{Name: step.Name}, field.Step{Name: step.Child}))
		}
	}
}

// Misspelt returns an error for a path that cannot be read, or that has an unknown
// name close to a known one. Any other unknown name may be a lab's own field.
func (s *Set) Misspelt(path string) error {
	p, err := field.ParsePath(path)
	if err != nil {
		return err
	}
	parent := "/"
	for i, step := range p {
		known := s.names.fields[parent]
		nearest, edits := spelling.Nearest(step.Name, known)
		exact := slices.Contains(known, step.Name) || edits == 0 && (i < 2 || p[0].Name != "body") // XML names have a case
		if !exact && edits <= min(len(step.Name)/4+1, 3) {
			return fmt.Errorf("the unknown field %q in %s (did you mean %s?); a new one is declared under fields in a template", step.Name, path, nearest)
		}
		parent = strings.TrimPrefix(parent+"/"+step.Name, "//")
	}
	return nil
}

func (l *loader) checkOperand(at place, o operand) {
	for _, s := range o.sources {
		switch {
		case s.message != "":
			if _, known := l.names.earlier[s.message]; !known {
				l.fail(at, "unknown earlier message %q%s", s.message, hint(s.message, sortedKeys(l.names.earlier)))
			}
			l.checkPath(at, s.path)
		case isItem(s.name):
			l.checkItem(at, s.name)
		default:
			if _, known := l.names.values[s.name]; !known {
				l.fail(at, "unknown value %q%s", s.name, hint(s.name, sortedKeys(l.names.values)))
			}
		}
	}
}

func (l *loader) checkItem(at place, name string) {
	if !settings.Known(name) {
		l.fail(at, "unknown PIXIT item %q", name)
	}
}

// isItem tells PIXIT items, which all have a prefix such as px_, from the simulator's values.
func isItem(name string) bool {
	prefix, _, found := strings.Cut(name, "_")
	return found && slices.Contains([]string{"px", "pc", "ss", "ue", "ut", "ref"}, prefix)
}
