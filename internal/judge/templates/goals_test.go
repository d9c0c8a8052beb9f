package templates

import (
	"slices"
	"strings"
)

// literal is a condition, or its negation.
type literal struct {
	name string
	want truth
}

func (l literal) String() string {
	if l.want == no {
		return "not " + l.name
	}
	return l.name
}

// goal is a row under one of its conditions. It is met in any table that has the row.
type goal struct {
	name  string
	under []literal
	uses  []rowUse
}

type rowUse struct {
	table *table
	row   *row
}

// alternatives splits a row's if at each or, and at those of the shorthands that it names.
func (t *table) alternatives(e *expr, want truth) [][]literal {
	switch {
	case e == nil:
		return [][]literal{nil}
	case e.kind == exprNot:
		return t.alternatives(e.terms[0], yes+no-want)
	case e.kind == exprName:
		if c := t.conditions[e.slot]; want == yes && !c.public() && c.expr.kind == exprAny && len(leaves(t, c.expr, false)) == 0 {
			return t.alternatives(c.expr, want)
		}
		return [][]literal{{{e.name, want}}}
	}
	if (e.kind == exprAny) == (want == yes) {
		var all [][]literal
		for _, term := range e.terms {
			all = append(all, t.alternatives(term, want)...)
		}
		return all
	}
	all := [][]literal{nil}
	for _, term := range e.terms {
		var product [][]literal
		for _, left := range all {
			for _, right := range t.alternatives(term, want) {
				if !slices.ContainsFunc(right, func(l literal) bool { return slices.Contains(left, literal{l.name, yes + no - l.want}) }) {
					right = slices.DeleteFunc(right, func(l literal) bool { return slices.Contains(left, l) })
					product = append(product, slices.Concat(left, right))
				}
			}
		}
		all = product
	}
	return all
}

// leaves returns the tests of a predicate and, if deep, what it names at any depth.
func leaves(t *table, e *expr, deep bool) (found []*expr) {
	switch {
	case e.kind == exprTest:
		return []*expr{e}
	case e.kind == exprName && deep:
		return append([]*expr{e}, leaves(t, t.conditions[e.slot].expr, deep)...)
	}
	for _, term := range e.terms {
		found = append(found, leaves(t, term, deep)...)
	}
	return found
}

// goals lists every row under each of its conditions: as the tables that judge
// whole messages have it or, if none does, as its own table has it.
func (s *Set) goals(matched map[string]bool) []*goal {
	var goals []*goal
	byName, reached := map[string]*goal{}, map[place]bool{}
	for _, whole := range []bool{true, false} {
		for _, id := range sortedKeys(s.tables) {
			t := s.tables[id]
			if whole != (t.picks != nil || matched[id]) {
				continue
			}
			for i := range t.rows {
				w := &t.rows[i]
				if !whole && reached[w.place] {
					continue
				}
				reached[w.place] = true
				alternatives := t.alternatives(w.when, yes)
				if len(alternatives) == 0 && !whole {
					alternatives = [][]literal{nil} // its if contradicts itself, so it will not fire
				}
				reached[w.place] = len(alternatives) > 0
				for _, under := range alternatives {
					name, words := w.String()+" "+w.test.name, make([]string, len(under))
					for k, l := range under {
						words[k] = l.String()
					}
					if len(words) > 0 {
						name += " if " + strings.Join(words, " and ")
					}
					if byName[name] == nil {
						byName[name] = &goal{name: name, under: under}
						goals = append(goals, byName[name])
					}
					byName[name].uses = append(byName[name].uses, rowUse{t, w})
				}
			}
		}
	}
	return goals
}
