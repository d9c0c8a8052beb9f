package templates

import (
	"path/filepath"
	"slices"
	"strings"
)

// A patch is a document that modifies its own id. It changes that table in
// place, so whatever refers to the table sees the change.

// attachPatches gives each table its patches, those of the lab's binary first.
func (l *loader) attachPatches() {
	for _, p := range l.patches {
		switch d := l.documents[p.id]; {
		case d == nil:
			l.fail(p.place, "nothing to patch: %v", l.unknownID(p.id))
		case d.send != nil:
			l.fail(p.place, "%s is a send template, which cannot be patched: export it and edit the copy", p.id)
		case p.within != nil && !slices.Equal(p.within, d.within):
			l.fail(p.place, "a patch cannot change the within of %s", p.id)
		case !slices.ContainsFunc(l.patches, p.exportedAs):
			l.attach(d, p)
		}
	}
}

// exportedAs reports whether other is the copy that Export made of a carried patch.
func (d *document) exportedAs(other *document) bool {
	return d.origin == carried && other.origin == inFolder && other.id == d.id &&
		strings.HasSuffix("/"+filepath.ToSlash(other.file), "/"+d.file)
}

func (l *loader) attach(d, p *document) {
	for _, earlier := range d.patches {
		if what := overlap(earlier, p); what != "" && earlier.origin == p.origin {
			l.fail(p.place, "this patch and the one at %s both change %s of %s: join them into one", earlier.place, what, d.id)
			return
		}
	}
	d.patches = append(d.patches, p)
	d.names.add(p.names)
	if p.picks != nil {
		d.picks = p.picks
	}
	for _, c := range p.conditions {
		if i := slices.IndexFunc(d.conditions, c.namesake); i >= 0 {
			d.conditions[i] = c
		} else {
			d.conditions = append(d.conditions, c)
		}
	}
}

func (c *condition) namesake(other *condition) bool { return c.name == other.name }

// overlap names something that two patches both change, or is empty.
func overlap(a, b *document) string {
	if a.picks != nil && b.picks != nil {
		return "the picks"
	}
	for _, c := range a.conditions {
		if slices.ContainsFunc(b.conditions, c.namesake) {
			return "the condition " + c.name
		}
	}
	for _, pair := range [][2]*document{{a, b}, {b, a}} {
		for _, w := range pair[0].rows {
			if w.test != nil && (pair[1].replaces(w) || slices.ContainsFunc(pair[1].drops, w.atOrBelow)) {
				return "the rows at " + w.test.name
			}
		}
		for _, path := range pair[0].drops {
			if slices.ContainsFunc(pair[1].drops, func(parent string) bool { return atOrBelow(path, parent) }) {
				return "the rows at " + path
			}
		}
	}
	return ""
}

// sources returns a template's YAML, followed by that of its patches.
func (d *document) sources() string {
	text := d.source
	for _, p := range d.patches {
		text = strings.TrimRight(text, "\r\n") + "\n---\n" + p.source
	}
	return text
}
