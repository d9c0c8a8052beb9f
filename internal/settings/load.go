package settings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

// Sources are the places that items come from. A later one wins, and Sets come
// after Files.
type Sources struct {
	// Files are the paths of YAML files.
	Files []string
	// Sets are NAME=VALUE pairs.
	Sets []string
	// Reference starts from the reference client's profile. It has no effect
	// when ut_driver names another driver: that client needs ports that it
	// can know and a real device's time-outs.
	Reference bool
}

// origin says where an item's value came from.
type origin struct {
	// place is "file:line" or "--set" if the user gave the value.
	place string
	// source counts the files from 1; the --set pairs come last.
	source, line int
	// from is the item that the value derives from.
	from string
	set  bool
}

type problem struct {
	origin
	text string
}

type loader struct {
	pixit    *PIXIT
	problems []problem
	// refused items have had their error, so the checks between items skip them.
	refused map[string]bool
}

// Load reads and checks the sources. Its error lists every problem, one a line.
func Load(sources Sources) (*PIXIT, error) {
	l := newLoader()
	for i, path := range sources.Files {
		data, err := textfile.Read(path)
		if err != nil {
			l.fail(origin{source: i + 1}, "%v", err)
			continue
		}
		l.readFile(path, i+1, data)
	}
	for i, pair := range sources.Sets {
		l.readSet(pair, origin{place: "--set", source: len(sources.Files) + 1, line: i + 1})
	}
	return l.finish(sources.Reference)
}

func newLoader() *loader {
	return &loader{pixit: &PIXIT{origins: map[string]origin{}}, refused: map[string]bool{}}
}

func (l *loader) finish(reference bool) (*PIXIT, error) {
	p := l.pixit
	l.chooseOperatorKey()
	l.fillDefaults(reference && (p.Driver == "" || p.Driver == DriverBuiltin))
	l.checkTogether()
	l.readDirectory()
	if len(l.problems) > 0 {
		return nil, l.err()
	}
	return p, nil
}

func (l *loader) fillDefaults(reference bool) {
	p := l.pixit
	for it := range allItems {
		if p.origins[it.name].set || it.derive != nil {
			continue
		}
		preset := it.preset
		if reference {
			preset = cmp.Or(it.reference, preset)
		}
		if reference && p.Link.Impaired() {
			preset = cmp.Or(impairedPresets[it.name], preset)
		}
		if preset == "" {
			continue
		}
		if err := it.value.set(p, preset); err != nil {
			l.fail(origin{}, "the default of %s: %v", it.name, err)
		}
		p.origins[it.name] = origin{set: reference}
	}
	for it := range allItems {
		if !p.origins[it.name].set && it.derive != nil {
			from := it.derive(p)
			p.origins[it.name] = origin{from: from, set: p.origins[from].set}
		}
	}
}

// readSet reads one NAME=VALUE. The value is not YAML, unless it is a [list].
func (l *loader) readSet(pair string, at origin) {
	name, value, ok := strings.Cut(pair, "=")
	if !ok {
		// The pair is not repeated, as it may be a key that lost its name.
		l.fail(at, "want NAME=VALUE, but --set number %d has no =", at.line)
		return
	}
	it := l.item(strings.TrimSpace(name), at)
	switch {
	case it == nil:
	case it.value.setList != nil && strings.HasPrefix(strings.TrimSpace(value), "["):
		l.give(it, at, setFlowList(l.pixit, it, value))
	default:
		l.give(it, at, setText(l.pixit, it, value))
	}
}

// item finds an item, or reports that there is none.
func (l *loader) item(name string, at origin) *item {
	it := find(name)
	if it == nil {
		// What follows a separator may be a secret value, as in "ue_k=00ff".
		if end := strings.IndexAny(name, ":= \t"); end >= 0 {
			name = name[:end+1] + "..."
		}
		const longest = 64
		guess := nearest(name[:min(len(name), longest)])
		l.fail(at, `unknown item "%s"; the nearest is %s`, textfile.Clip(name, longest), guess)
		l.refused[guess] = true
	}
	return it
}

// give records the outcome of setting an item.
func (l *loader) give(it *item, at origin, err error) {
	if err != nil {
		l.fail(at, "%s: %v", it.name, err)
		l.refused[it.name] = true
		return
	}
	at.set = true
	l.pixit.origins[it.name] = at
}

func setText(p *PIXIT, it *item, value string) error {
	if it.value.setList != nil {
		return setCommaList(p, it, value)
	}
	if !it.secret {
		value = strings.Trim(value, " \t\u00a0")
	}
	if value == "" {
		return errors.New("has no value; give one or leave the item out")
	}
	if !utf8.ValidString(value) || strings.ContainsFunc(value, unicode.IsControl) {
		return errors.New("has a line break, a control character or invalid UTF-8")
	}
	err := it.value.set(p, value)
	if err != nil && !mayHoldSecret(it, value) {
		return fmt.Errorf(`%w; got "%s"`, err, textfile.Clip(value, 100))
	}
	return err
}

// mayHoldSecret also knows that YAML joins a badly indented line to the value
// above it, and that a URL can carry a password.
func mayHoldSecret(it *item, value string) bool {
	for other := range allItems {
		if other.secret && (other == it || strings.Contains(value, other.name)) {
			return true
		}
	}
	return it.name == "ut_url" && strings.ContainsAny(value, "@?")
}

func setCommaList(p *PIXIT, it *item, value string) error {
	var values []string
	for part := range strings.SplitSeq(value, ",") {
		part = strings.TrimSpace(part)
		if strings.ContainsFunc(part, unicode.IsSpace) {
			return errors.New("want a list such as [a, b]; spaces do not separate its entries")
		}
		if part != "" {
			values = append(values, part)
		}
	}
	it.value.setList(p, values)
	return nil
}

func (l *loader) fail(at origin, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if at.place != "" {
		text = at.place + ": " + text
	}
	l.problems = append(l.problems, problem{at, textfile.Clip(text, 1000)})
}

func (l *loader) err() error {
	if len(l.problems) == 1 {
		return errors.New(l.problems[0].text)
	}
	slices.SortStableFunc(l.problems, func(a, b problem) int {
		return cmp.Or(a.source-b.source, a.line-b.line)
	})
	lines := []string{fmt.Sprintf("%d problems in the PIXIT:", len(l.problems))}
	for _, p := range l.problems {
		lines = append(lines, p.text)
	}
	return errors.New(strings.Join(lines, "\n  "))
}
