package templates

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxRows stops tables that include each other many times over from growing without bound.
const maxRows = 10000

// table is a document with every include, matches and modifies spelt out, so
// that matching is one pass over its rows.
type table struct {
	*document
	name       string // as findings give it
	picks      *expr
	conditions []*condition // a condition's place here is its slot in an expr
	rows       []row
}

func (t *table) slot(name string) int {
	return slices.IndexFunc(t.conditions, func(c *condition) bool { return c.name == name })
}

func (t *table) conditionNames(keep func(*condition) bool) []string {
	var names []string
	for _, c := range t.conditions {
		if keep(c) {
			names = append(names, c.name)
		}
	}
	return names
}

func (l *loader) link() {
	ids := sortedKeys(l.documents)
	l.names = newVocabulary()
	for _, id := range ids {
		l.names.add(l.documents[id].names)
	}
	flat := map[string]*table{}
	for _, id := range ids {
		d := l.documents[id]
		if d.send != nil {
			l.linkOutline(d, nil)
			continue
		}
		t := l.bind(l.flatten(d, flat, nil))
		l.tables[id] = t
		if t.picks != nil {
			l.pickOrder = append(l.pickOrder, t)
		}
	}
	// The user's own tables get the first chance at a message.
	own := slices.DeleteFunc(slices.Clone(l.pickOrder), func(t *table) bool { return !t.own })
	l.pickOrder = slices.Concat(own, slices.DeleteFunc(l.pickOrder, func(t *table) bool { return t.own }))
}

// refer finds a template that the ones on the trail lead to.
func (l *loader) refer(at place, id string, send bool, trail []string) *document {
	switch d := l.documents[id]; {
	case d == nil:
		l.fail(at, "%v", l.unknownID(id))
	case send != (d.send != nil):
		l.fail(at, "%s cannot be used here: send templates and tables do not mix", id)
	case slices.Contains(trail, id):
		l.fail(at, "templates refer to each other in a cycle: %s > %s", strings.Join(trail[slices.Index(trail, id):], " > "), id)
	default:
		return d
	}
	return nil
}

// flatten gathers a document's rows, with paths still relative to its within.
func (l *loader) flatten(d *document, done map[string]*table, trail []string) *table {
	if t := done[d.id]; t != nil {
		return t
	}
	t := &table{document: d, conditions: slices.Clone(d.conditions)}
	trail = append(slices.Clip(trail), d.id)
	borrow := func(at place, id string) []row {
		other := l.refer(at, id, false, trail)
		if other == nil {
			return nil
		}
		from := l.flatten(other, done, trail)
		l.inherit(t, from, at)
		if len(t.rows)+len(from.rows) > maxRows {
			l.fail(at, "%s has more than %d rows", d.id, maxRows)
			return nil
		}
		return from.rows
	}
	if d.modifies != "" {
		t.rows = l.modify(d, borrow(d.place, d.modifies))
	} else if d.drops != nil {
		l.fail(d.place, "drops needs modifies")
	}
	add := func(rows []row) {
		for _, w := range rows {
			var below field.Path
			if w.test != nil {
				below = w.test.path
			}
			// A part that may be absent has only the rows of the table that it matches.
			if w.test != nil && (w.test.op != opPresent || !w.test.optional) {
				t.rows = append(t.rows, w)
			}
			if id := w.include + w.matches; id != "" {
				for _, borrowed := range borrow(w.place, id) {
					borrowed.test, borrowed.when = borrowed.test.below(below), both(w.when, borrowed.when)
					t.rows = append(t.rows, borrowed)
				}
			}
		}
	}
	add(d.rows)
	// The patches of one origin all remove before any adds, so that their order does not matter.
	for _, from := range []origin{carried, inFolder} {
		var added []row
		for _, p := range d.patches {
			if p.origin == from {
				t.rows, added = l.modify(p, t.rows), append(added, p.rows...)
			}
		}
		add(added)
	}
	done[d.id] = t
	return t
}

// inherit adds another table's conditions to t, whose own definitions win.
func (l *loader) inherit(t, from *table, at place) {
	for _, c := range from.conditions {
		switch i := t.slot(c.name); {
		case i < 0:
			t.conditions = append(t.conditions, c)
		case i >= len(t.document.conditions) && t.conditions[i] != c:
			l.fail(at, "condition %s is defined both at %s and at %s", c.name, t.conditions[i].place, c.place)
		}
	}
}

// modify returns the base's rows apart from those that d replaces or drops.
func (l *loader) modify(d *document, base []row) []row {
	rows := slices.Clone(base)
	for _, dropped := range d.drops {
		goes := func(w row) bool { return w.atOrBelow(dropped) }
		rows = slices.DeleteFunc(rows, goes)
		// A lab's patch may already have dropped what a built-in table drops.
		if !slices.ContainsFunc(base, goes) && base != nil && (d.own || l.patches == nil) {
			l.fail(d.place, "%s has no row at %s to drop", d.modifies, dropped)
		}
	}
	return slices.DeleteFunc(rows, d.replaces)
}

// replaces reports whether a row of d takes the place of w, a row of the table that it modifies.
func (d *document) replaces(w row) bool {
	return slices.ContainsFunc(d.rows, func(own row) bool {
		return own.test != nil && (slices.Equal(w.test.path, own.test.path) || own.matches != "" && w.atOrBelow(own.test.name))
	})
}

// atOrBelow takes a parent with or without the selectors of the row's path.
func (w row) atOrBelow(parent string) bool {
	return atOrBelow(w.test.name, parent) || atOrBelow(spell(w.test.path), parent)
}

func atOrBelow(path, parent string) bool {
	return len(path) >= len(parent) && strings.EqualFold(path[:len(parent)], parent) &&
		(len(path) == len(parent) || path[len(parent)] == '/')
}

// bind checks every name of a flat table and gives each condition its slot.
func (l *loader) bind(flat *table) *table {
	t := &table{document: flat.document, name: tableName(flat.id), picks: l.bindExpr(flat, flat.document.picks)}
	for _, c := range flat.conditions {
		bound := *c
		bound.expr = l.bindExpr(flat, c.expr)
		if c.asks != "" {
			l.checkOperand(c.place, operand{sources: []source{{name: c.asks}}})
		}
		t.conditions = append(t.conditions, &bound)
	}
	state := make([]visit, len(t.conditions))
	for _, c := range t.conditions {
		l.checkCycles(t, c.expr, state)
	}
	for _, w := range flat.rows {
		w.test, w.when = w.test.below(t.within), l.bindExpr(flat, w.when)
		l.bindTest(w.place, w.test)
		t.rows = append(t.rows, w)
	}
	return t
}

func (l *loader) bindExpr(t *table, e *expr) *expr {
	if e == nil {
		return nil
	}
	bound := *e
	bound.terms = nil
	for _, term := range e.terms {
		bound.terms = append(bound.terms, l.bindExpr(t, term))
	}
	switch e.kind {
	case exprTest:
		l.bindTest(e.place, e.test)
	case exprName:
		if bound.slot = t.slot(e.name); bound.slot < 0 {
			l.fail(e.place, "unknown condition %q%s", e.name, hint(e.name, t.conditionNames(func(*condition) bool { return true })))
		}
	default:
	}
	return &bound
}

func (l *loader) bindTest(at place, t *test) {
	t.stops = l.stopsOf(t.path)
	l.checkPath(at, t.path)
	l.checkOperand(at, t.of)
	for _, o := range t.operands {
		l.checkOperand(at, o)
	}
}

type visit uint8

const (
	unvisited visit = iota
	visiting
	visited
)

func (l *loader) checkCycles(t *table, e *expr, state []visit) {
	for _, term := range e.terms {
		l.checkCycles(t, term, state)
	}
	if e.kind != exprName || e.slot < 0 {
		return
	}
	switch state[e.slot] {
	case unvisited:
		state[e.slot] = visiting
		l.checkCycles(t, t.conditions[e.slot].expr, state)
		state[e.slot] = visited
	case visiting:
		l.fail(e.place, "condition %s depends on itself", e.name)
	case visited:
	}
}
