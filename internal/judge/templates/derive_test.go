package templates

import (
	"iter"
	"maps"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/mutate"
)

// derive edits a sample and its context until the goal's conditions hold and
// it is good again, and tries to fire the row on the way.
func (s *search) derive(sample Sample) bool {
	cost := func(sample Sample) int {
		unmet, findings := s.judge(sample)
		j := s.judgeOf(sample)
		total := 20*unmet + 2*len(findings)
		if len(j.find(s.row.test).parents) == 0 {
			total += 10
		}
		if _, why := j.resolveAll(s.row.test.operands); why.kind != noDoubt {
			total += 10
		}
		return total
	}
	for range derivingEdits {
		from, least := sample, cost(sample)
		before := least
		for next := range s.steps(from) {
			if len(next.Message.Faults) > 0 {
				continue
			}
			if c := cost(next); c < least {
				if sample, least = next, c; c == 0 || before-c == 20 || before < 10 {
					break
				}
			}
		}
		if least == before {
			return false
		}
		if s.fire(sample) || s.fire(s.pinned(sample)) {
			return true
		}
	}
	return false
}

// pinned forces the row's conditions to be as the sample has them, as a case does that knows what it asked for.
func (s *search) pinned(sample Sample) Sample {
	j := s.judgeOf(sample)
	for _, l := range s.under {
		for _, e := range leaves(s.table, &expr{kind: exprName, name: l.name, slot: s.table.slot(l.name)}, true) {
			if e.kind == exprName && s.table.conditions[e.slot].public() && j.condition(e.slot).truth != unknown {
				sample.Context.Conditions = with(sample.Context.Conditions, e.name, j.condition(e.slot).truth == yes)
			}
		}
	}
	return sample
}

// steps yields what might have been otherwise: the context, an earlier message, or this one.
func (s *search) steps(from Sample) iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		var tests []*test
		for _, e := range s.unmet(from) {
			if e.kind == exprTest {
				tests = append(tests, e.test)
			}
		}
		_, findings := s.judge(from)
		for _, w := range s.rowsOf(findings) {
			tests = append(tests, w.test)
		}
		for _, next := range s.contexts(from, append(slices.Clip(tests), s.row.test)) {
			if !yield(next) {
				return
			}
		}
		if path := s.row.test.path; len(s.judgeOf(from).find(s.row.test).parents) == 0 {
			tests = append(tests, &test{path: path[:len(path)-1]})
		}
		for _, t := range tests {
			for next := range s.edits(from, t) {
				if !yield(next) {
					return
				}
			}
		}
	}
}

// contexts returns the sample with one unmet condition forced, or with another
// value for one that such a condition, or one of the tests, refers to.
func (s *search) contexts(from Sample, tests []*test) (all []Sample) {
	next := from
	for _, e := range s.unmet(from) {
		switch {
		case e.kind == exprTest && !slices.Contains(tests, e.test):
			tests = append(tests, e.test)
		case e.kind == exprName && s.table.conditions[e.slot].public():
			for _, value := range []bool{true, false} {
				next.Context.Conditions = with(from.Context.Conditions, e.name, value)
				all = append(all, next)
			}
		}
	}
	next = from
	for _, t := range tests {
		for _, o := range append(slices.Clip(t.operands), t.of) {
			for _, source := range o.sources {
				if source.item || source.message != "" {
					continue
				}
				for _, v := range slices.Concat([]string{from.Message.Text(t.name)}, s.values(from, t), []string{"1", "false"}) {
					next.Context.Values = with(from.Context.Values, source.name, []string{v})
					all = append(all, next)
				}
			}
		}
	}
	return all
}

// edits yields the mutants of the message that a test reads, which may be an earlier one.
func (s *search) edits(from Sample, t *test) iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		if t.path != nil {
			for _, next := range s.mutants(from, t) {
				if !yield(next) {
					return
				}
			}
			return
		}
		source, next := t.of.sources[0], from
		earlier := from.Context.Earlier[source.message]
		if earlier == nil {
			return
		}
		for _, m := range s.stock.Mutants(mutate.Rescan(earlier, from.Context.PIXIT.Release), source.path, s.values(from, t)) {
			if next.Context.Earlier = with(from.Context.Earlier, source.message, m.Message); len(m.Faults) == 0 && !yield(next) {
				return
			}
		}
	}
}

func with[V any](m map[string]V, key string, value V) map[string]V {
	changed := map[string]V{}
	maps.Copy(changed, m)
	changed[key] = value
	return changed
}
