package templates

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// condition is a named predicate on a message and its context.
type condition struct {
	place
	name string
	expr *expr
	// asks names the value that a case sets by forcing this condition, which
	// itself always comes from the message.
	asks string
}

// public reports whether the condition is the specification's, which a case
// may force and a report lists. Those in lower case are a table's shorthand.
func (c *condition) public() bool { return c.name[0] >= 'A' && c.name[0] <= 'Z' }

type exprKind uint8

const (
	exprAny exprKind = iota // false when it has no terms
	exprAll
	exprNot
	exprName
	exprTest
)

// expr is a three-valued predicate.
type expr struct {
	place
	kind  exprKind
	terms []*expr
	name  string
	slot  int
	test  *test
}

func both(a, b *expr) *expr {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	default:
		return &expr{kind: exprAll, terms: []*expr{a, b}}
	}
}

// String spells a row's if.
func (e *expr) String() string {
	if e == nil {
		return ""
	}
	terms := make([]string, len(e.terms))
	for i, term := range e.terms {
		if terms[i] = term.String(); len(term.terms) > 1 && term.kind != e.kind {
			terms[i] = "(" + terms[i] + ")"
		}
	}
	switch {
	case e.kind == exprName:
		return e.name
	case e.kind == exprNot:
		return "not " + terms[0]
	case e.kind == exprAll:
		return strings.Join(terms, " and ")
	case len(terms) == 0:
		return "false"
	default:
		return strings.Join(terms, " or ")
	}
}

var (
	conditionName = regexp.MustCompile(`^[A-Za-z0-9][\w-]*$`)
	formulaWord   = regexp.MustCompile(`[()]|[^\s()]+`)
)

func isConditionName(word string) bool {
	return conditionName.MatchString(word) && !slices.Contains([]string{"and", "or", "not", "false"}, word)
}

func (r reader) condition(key, value *yaml.Node) *condition {
	c := &condition{place: r.at(key), name: key.Value}
	if !isConditionName(c.name) {
		r.fail(c.place, "%q cannot name a condition", c.name)
	}
	if hasKey(value, "asks") {
		k := r.keys(value, slices.Concat(operatorKeys(), []string{"at", "default", "asks"})...)
		c.asks, c.expr = r.text(k["asks"]), &expr{place: c.place, kind: exprTest, test: r.test(value, k)}
	} else {
		c.expr = r.predicate(value)
	}
	return c
}

// predicate reads a formula, a test, or all, any or not of other predicates.
func (r reader) predicate(n *yaml.Node) *expr {
	e := &expr{place: r.at(n)}
	switch {
	case n.Kind != yaml.MappingNode:
		return r.formula(n)
	case hasKey(n, "not"):
		e.kind, e.terms = exprNot, []*expr{r.predicate(r.keys(n, "not")["not"])}
	case hasKey(n, "all", "any"):
		key := "any"
		if hasKey(n, "all") {
			key, e.kind = "all", exprAll
		}
		for _, item := range r.items(r.keys(n, key)[key]) {
			e.terms = append(e.terms, r.predicate(item))
		}
	default:
		e.kind, e.test = exprTest, r.test(n, r.keys(n, append(operatorKeys(), "at", "of", "default")...))
	}
	return e
}

// formula reads condition names joined by and, or, not and brackets.
func (r reader) formula(n *yaml.Node) *expr {
	p := formulaParser{place: r.at(n), words: formulaWord.FindAllString(r.text(n), -1)}
	e := p.or()
	if p.bad || len(p.words) > 0 {
		r.fail(p.place, "%q is not condition names joined by and, or, not and brackets", n.Value)
		return &expr{}
	}
	return e
}

type formulaParser struct {
	place
	words []string
	bad   bool
}

func (p *formulaParser) take(word string) bool {
	if len(p.words) == 0 || p.words[0] != word {
		return false
	}
	p.words = p.words[1:]
	return true
}

func (p *formulaParser) or() *expr  { return p.joined(exprAny, "or", p.and) }
func (p *formulaParser) and() *expr { return p.joined(exprAll, "and", p.term) }

func (p *formulaParser) joined(kind exprKind, word string, next func() *expr) *expr {
	terms := []*expr{next()}
	for p.take(word) {
		terms = append(terms, next())
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return &expr{kind: kind, terms: terms}
}

func (p *formulaParser) term() *expr {
	switch {
	case p.take("not"):
		return &expr{kind: exprNot, terms: []*expr{p.term()}}
	case p.take("("):
		e := p.or()
		p.bad = !p.take(")") || p.bad
		return e
	case p.take("false"):
	case len(p.words) > 0 && isConditionName(p.words[0]):
		e := &expr{place: p.place, kind: exprName, name: p.words[0]}
		p.words = p.words[1:]
		return e
	default:
		p.bad = true
	}
	return &expr{}
}

// truth is a value of three-valued logic.
type truth uint8

const (
	unknown truth = iota + 1 // zero stands for a condition not yet worked out
	no
	yes
)

// answer is a truth, with the reason when it is unknown and worth reporting.
type answer struct {
	truth
	doubt doubt
}

func answerOf(holds bool) answer {
	if holds {
		return answer{truth: yes}
	}
	return answer{truth: no}
}

// holds evaluates e by Kleene's logic; nil always holds.
func (j *judge) holds(e *expr) answer {
	if e == nil {
		return answer{truth: yes}
	}
	switch e.kind {
	case exprName:
		return j.condition(e.slot)
	case exprTest:
		return j.predicate(e.test)
	case exprNot:
		a := j.holds(e.terms[0])
		if a.truth == unknown {
			return a
		}
		return answerOf(a.truth == no)
	default:
		result, decisive := answerOf(e.kind == exprAll), answerOf(e.kind == exprAny)
		for _, term := range e.terms {
			a := j.holds(term)
			if a.truth == decisive.truth {
				return a
			}
			if a.truth == unknown && result.truth != unknown {
				result = a
			}
		}
		return result
	}
}

func (j *judge) condition(slot int) answer {
	if j.truths[slot] == 0 {
		a := j.holds(j.table.conditions[slot].expr)
		j.truths[slot], j.doubts[slot] = a.truth, a.doubt
	}
	if j.truths[slot] == unknown {
		return answer{unknown, j.doubts[slot]}
	}
	return answer{truth: j.truths[slot]}
}

// predicate runs a test for a condition. Presence is plain even when the parent
// is missing or the field is unreadable; a value then is not.
func (j *judge) predicate(t *test) answer {
	found := j.find(t)
	if t.path == nil && t.assumed != nil { // the default stands in for a reference that is not known
		found.doubt = doubt{}
	}
	if t.op == opPresent || t.op == opAbsent {
		if len(found.nodes) > 0 || !found.unreadable && (found.doubt.kind == noDoubt || found.doubt.kind == lacking) {
			return answerOf(len(found.nodes) > 0 == (t.op == opPresent))
		}
	}
	if found.unreadable {
		return answer{unknown, doubt{unreadable, t.name}}
	}
	return j.try(t, found).answer
}
