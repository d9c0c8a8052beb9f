package templates

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/mutate"
)

// Sample is a message with all that is needed to judge it.
type Sample struct {
	Message mutate.Message
	Table   string
	Context Context
}

// Shown is the evidence that a row fires under one of its conditions.
type Shown struct {
	Goal, Row string
	// Good has no finding, and Bad is one edit away. How is empty when there is no such pair.
	Good, Bad Sample
	How       string
	// Derived says that no case made Good, with its context, as it is.
	Derived bool
	// Nearest describes the best of the attempts that failed.
	Nearest string
}

// search looks for the evidence of one goal in one table.
type search struct {
	set   *Set
	stock mutate.Stock
	words map[string][]string // the values that any table names, by path
	*goal
	rowUse
	shown *Shown
	// lastResort lets the context change in place of the bytes, an edit be far from
	// the row's field, and a second edit follow the first.
	lastResort bool
	noise      int // the number of findings in shown.Nearest
}

// ShowRows looks for a mutation of the samples that fires each row alone, for
// the rows whose files are in a folder.
func (s *Set) ShowRows(samples []Sample, folder string) []Shown {
	stock, matched, words := mutate.Stock{}, map[string]bool{}, map[string][]string{}
	var distinct []Sample
	seen := map[string]bool{}
	for _, sample := range samples {
		sample.Context.Explain = true
		outcome, err := s.Match(sample.Message.Message, sample.Table, sample.Context)
		sample.Context.Explain = false
		if err != nil || sample.Table == "" || len(outcome.Findings) > 0 {
			continue
		}
		key := fmt.Append(nil, sample.Table, outcome.Conditions, sample.Context.Conditions, sortedKeys(sample.Context.Earlier), len(sample.Message.Children))
		for _, row := range outcome.Rows {
			key = append(key, row.Result[0], byte(min(row.Span.End, 1)))
		}
		j := s.newJudge(sample.Message.Message, sample.Context)
		j.use(s.tables[sample.Table])
		for _, c := range j.table.conditions {
			for _, e := range leaves(j.table, c.expr, false) {
				key = append(key, byte(j.holds(e).truth))
			}
		}
		if !seen[string(key)] {
			seen[string(key)], matched[sample.Table] = true, true
			distinct = append(distinct, sample)
			stock.Keep(sample.Message)
		}
	}
	for _, id := range sortedKeys(s.tables) {
		for _, w := range s.tables[id].rows {
			for _, o := range w.test.operands {
				if w.test.op != opPattern && len(o.literal) > 0 && !slices.Contains(words[w.test.name], o.literal[0]) {
					words[w.test.name] = append(words[w.test.name], o.literal[0])
				}
			}
		}
	}
	var all []Shown
	for _, g := range s.goals(matched) {
		if !strings.HasPrefix(g.name, folder) {
			continue
		}
		shown := Shown{Goal: g.name, Row: g.uses[0].row.String()}
		for _, lastResort := range []bool{false, true} {
			if shown.How == "" {
				(&search{set: s, stock: stock, words: words, goal: g, shown: &shown, lastResort: lastResort}).run(distinct)
			}
		}
		all = append(all, shown)
	}
	return all
}

// How many samples are mutated as they are, and how many are first brought
// towards the row's condition, by at most so many edits.
const directTries, derivedTries, derivingEdits = 12, 6, 8

func (s *search) run(samples []Sample) {
	type start struct {
		rowUse
		Sample
		distance int
	}
	var starts []start
	for _, own := range []bool{true, false} {
		for _, s.rowUse = range s.uses {
			for _, sample := range samples {
				if own != (sample.Table == s.table.id) {
					continue
				}
				if !own {
					sample.Table, sample.Context.Conditions = s.table.id, nil
				}
				distance := 4 * s.countUnmet(sample)
				if !own { // in its own table it has none
					_, findings := s.judge(sample)
					distance += 2 * len(findings)
				}
				if found := s.judgeOf(sample).find(s.row.test); len(found.parents) == 0 {
					distance += 3
				}
				for _, e := range s.unmet(sample) { // no edit changes the PIXIT
					if e.kind == exprTest && e.test.path == nil && e.test.of.sources[0].item && s.judgeOf(sample).holds(e).truth != yes {
						distance++
					}
				}
				if s.judgeOf(sample).row(s.row) != RowPassed {
					distance++
				}
				if distance == 0 && len(starts) < directTries && s.fire(sample) {
					return
				}
				starts = append(starts, start{s.rowUse, sample, distance})
			}
		}
		slices.SortStableFunc(starts, func(a, b start) int { return a.distance - b.distance })
		for _, from := range starts[:min(len(starts), directTries)] {
			if s.rowUse = from.rowUse; s.fire(from.Sample) {
				return
			}
		}
		for _, from := range starts[:min(len(starts), derivedTries)] {
			inferred := from.Sample
			inferred.Context.Conditions = nil // as check has it
			if s.rowUse = from.rowUse; s.fire(s.pinned(from.Sample)) || s.fire(inferred) || s.derive(from.Sample) {
				s.shown.Derived = true
				return
			}
		}
		starts = nil
	}
}

func (s *search) judgeOf(sample Sample) *judge {
	j := s.set.newJudge(sample.Message.Message, sample.Context)
	j.use(s.table)
	if err := j.force(); err != nil {
		panic(err) // only the table's own conditions are forced
	}
	return j
}

func (s *search) countUnmet(sample Sample) (unmet int) {
	j := s.judgeOf(sample)
	for _, l := range s.under {
		if j.condition(s.table.slot(l.name)).truth != l.want {
			unmet++
		}
	}
	return unmet
}

// judge returns how many of the goal's conditions do not hold, and the findings.
func (s *search) judge(sample Sample) (unmet int, findings []verdict.Finding) {
	outcome, err := s.set.Match(sample.Message.Message, s.table.id, sample.Context)
	if err != nil {
		panic(err)
	}
	return s.countUnmet(sample), outcome.Findings
}

// fire reports whether a sample is good, and one edit gives the row's finding and no other.
func (s *search) fire(good Sample) bool {
	if _, findings := s.judge(good); len(findings) > 0 {
		return false
	}
	for _, t := range s.targets(good) {
		for how, bad := range s.mutants(good, t) {
			if s.fires(good, bad, how) {
				return true
			}
		}
	}
	if s.lastResort {
		for _, bad := range s.contexts(good, nil) {
			if s.fires(good, bad, "context") {
				return true
			}
		}
	}
	return false
}

// targets are the tests whose fields are worth an edit: the row's, and those of
// its unmet conditions, since the fault may be what makes a condition hold.
func (s *search) targets(good Sample) (tests []*test) {
	j, unmet := s.judgeOf(good), s.unmet(good)
	if len(j.find(s.row.test).parents) == 0 || j.row(s.row) == RowUnchecked && len(unmet) == 0 {
		return nil
	}
	for _, e := range unmet {
		if e.kind == exprTest && e.test.path != nil && (s.lastResort || atOrBelow(e.test.name, s.row.test.name)) {
			tests = append(tests, e.test)
		}
	}
	if len(unmet) > 0 && len(tests) == 0 {
		return nil
	}
	return slices.Insert(tests, 0, s.row.test)
}

const twoEdits = "two edits"

func (s *search) fires(good, bad Sample, how string) bool {
	if len(bad.Message.Faults) > 0 && s.shown.Nearest != "" || s.judgeOf(bad).row(s.row) == RowPassed {
		return false
	}
	unmet, findings := s.judge(bad)
	if unmet > 0 || !slices.ContainsFunc(findings, func(f verdict.Finding) bool { return f.Row == s.shown.Row }) {
		return false
	}
	severity := verdict.Failure
	if s.row.basis == verdict.Unconfirmed {
		severity = verdict.Warning
	}
	if f := findings[0]; len(findings) == 1 && f.Severity == severity && f.Basis == s.row.basis && f.Path == s.row.test.name {
		s.shown.Good, s.shown.Bad, s.shown.How = good, bad, how
		return true
	}
	if s.noise == 0 || len(findings) < s.noise {
		s.noise, s.shown.Nearest = len(findings), "In "+s.table.id+", the best edit ("+how+") gave:"
		for _, f := range findings {
			s.shown.Nearest += fmt.Sprintf("\n\t%s at %s %s: got %s", f.Severity, f.Path, f.Row, f.Got)
		}
	}
	if !s.lastResort || how == twoEdits || len(findings) != 2 {
		return false
	}
	// The edit may have brought another row into force, as alert-ind does a location
	// report's. That is a second fault, not a cascade, and a second edit mends it.
	for _, w := range s.rowsOf(findings) {
		if w.place == s.row.place || s.judgeOf(good).holds(w.when).truth != no {
			continue
		}
		for _, mended := range s.mutants(bad, w.test) {
			if s.fires(good, mended, twoEdits) {
				return true
			}
		}
	}
	return false
}

func (s *search) rowsOf(findings []verdict.Finding) (rows []row) {
	for _, f := range findings {
		for _, w := range s.table.rows {
			if w.test.name == f.Path && w.String() == f.Row {
				rows = append(rows, w)
			}
		}
	}
	return rows
}

// unmet returns all that the goal's conditions rest on, for those that do not hold.
func (s *search) unmet(sample Sample) (found []*expr) {
	j := s.judgeOf(sample)
	for _, l := range s.under {
		if slot := s.table.slot(l.name); j.condition(slot).truth != l.want {
			found = append(found, leaves(s.table, &expr{kind: exprName, name: l.name, slot: slot}, true)...)
		}
	}
	return found
}

// values are those that a test, or another at its path, gives a meaning to.
func (s *search) values(sample Sample, t *test) []string {
	var values []string
	j := s.judgeOf(sample)
	for i := range t.operands {
		if resolved, _, _ := j.resolve(&t.operands[i]); t.op != opPattern {
			values = append(values, resolved...)
		}
	}
	if number, err := strconv.Atoi(append(values, "")[0]); err == nil {
		values = append(values, strconv.Itoa(number+1))
	}
	if t.op == opRange {
		for _, n := range []int64{t.low - 1, t.high + 1, t.low} {
			values = append(values, strconv.FormatInt(n, 10))
		}
	}
	return append(values, s.words[t.name]...)
}

func (s *search) mutants(sample Sample, t *test) iter.Seq2[string, Sample] {
	return func(yield func(string, Sample) bool) {
		next := sample
		for how, m := range s.stock.Mutants(sample.Message, t.path, s.values(sample, t)) {
			if next.Message = m; !yield(how, next) {
				return
			}
		}
	}
}
