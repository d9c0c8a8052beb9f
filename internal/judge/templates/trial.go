package templates

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// trial is the result of a test. The culprit of a mismatch is nil when something is missing.
type trial struct {
	answer
	culprit *field.Node
}

func matched() trial                     { return trial{answer: answer{truth: yes}} }
func mismatch(culprit *field.Node) trial { return trial{answer{truth: no}, culprit} }
func doubtful(why doubt) trial           { return trial{answer: answer{unknown, why}} }

// try applies a test. What is unreadable, or has no parent, is unknown without a
// doubt: its cause has a finding of its own.
func (j *judge) try(t *test, s selection) trial {
	nodes := s.nodes
	switch {
	case s.doubt.kind != noDoubt:
		return doubtful(s.doubt)
	case s.hidden && len(nodes) == 0, (t.op == opList || t.op == opSame) && slices.ContainsFunc(nodes, isEncrypted):
		return doubtful(doubt{encrypted, t.name})
	case len(s.parents) == 0, s.unreadable && (len(nodes) == 0 || !t.op.judgesEach()):
		return doubtful(doubt{})
	case len(nodes) > 0:
	case t.optional || t.op == opAbsent || t.op == opCount && t.low == 0:
		return matched()
	case t.assumed != nil:
		nodes = []*field.Node{t.assumed}
	case t.op != opList && t.op != opRoute:
		return mismatch(nil)
	}
	var result trial
	if t.op.judgesEach() {
		result = j.each(t, nodes)
	} else {
		result = j.together(t, nodes, s.parents)
	}
	if result.culprit == t.assumed {
		result.culprit = nil
	}
	return result
}

func (o operator) judgesEach() bool { return o >= opIs && o <= opAbove }

// each applies an operator that every selected field must satisfy.
func (j *judge) each(t *test, nodes []*field.Node) trial {
	values, why := j.resolveAll(t.operands)
	if why.kind != noDoubt {
		return doubtful(why)
	}
	result := matched()
	for _, n := range nodes {
		switch {
		case n.Broken:
			result = doubtful(doubt{})
		case isEncrypted(n):
			result = doubtful(doubt{encrypted, t.name})
		case !t.admits(n, values):
			return mismatch(n)
		}
	}
	return result
}

func (t *test) admits(n *field.Node, values []string) bool {
	switch t.op {
	case opExcept:
		return !slices.ContainsFunc(values, n.Is)
	case opStarts:
		return slices.ContainsFunc(values, func(prefix string) bool {
			return strings.HasPrefix(n.Value, prefix) ||
				n.Kind == field.Token && len(n.Value) >= len(prefix) && strings.EqualFold(n.Value[:len(prefix)], prefix)
		})
	case opPattern:
		return t.pattern.MatchString(n.Value)
	case opRange:
		number, err := strconv.ParseInt(n.Value, 10, 64)
		return err == nil && number >= t.low && number <= t.high
	case opAbove:
		number, err := strconv.ParseUint(n.Value, 10, 64)
		return err == nil && !slices.ContainsFunc(values, func(v string) bool {
			bound, err := strconv.ParseUint(v, 10, 64)
			return err != nil || number <= bound
		})
	default:
		return slices.ContainsFunc(values, n.Is)
	}
}

// together applies an operator to the selected fields as a whole.
func (j *judge) together(t *test, nodes, parents []*field.Node) trial {
	switch t.op {
	case opAbsent:
		return mismatch(nodes[0])
	case opCount:
		if count := int64(len(nodes)); count < t.low || count > t.high {
			return mismatch(nodes[min(count-1, t.high)])
		}
	case opFirst:
		if !slices.ContainsFunc(parents, func(p *field.Node) bool { return len(p.Children) > 0 && p.Children[0] == nodes[0] }) {
			return mismatch(nodes[0])
		}
	case opHas:
		return j.has(t, nodes)
	case opRoute:
		return j.route(t, nodes)
	case opList:
		values, why := j.resolveAll(t.operands)
		switch {
		case why.kind != noDoubt:
			return doubtful(why)
		case inOrder(nodes, values):
		case len(nodes) == 0:
			return mismatch(nil)
		default:
			return mismatch(nodes[0])
		}
	case opSame:
		originals, why := j.earlier(&t.operands[0].sources[0])
		if why.kind != noDoubt {
			return doubtful(why)
		}
		if !slices.EqualFunc(nodes, originals, sameField) {
			return mismatch(nodes[0])
		}
	default:
	}
	return matched()
}

func (j *judge) has(t *test, nodes []*field.Node) trial {
	result := matched()
	for i := range t.operands {
		values, _, why := j.resolve(&t.operands[i])
		switch {
		case why.kind != noDoubt:
			result = doubtful(why)
		case slices.ContainsFunc(nodes, func(n *field.Node) bool { return slices.ContainsFunc(values, n.Is) }):
		case slices.ContainsFunc(nodes, isEncrypted):
			result = doubtful(doubt{encrypted, t.name})
		default:
			return mismatch(nodes[0])
		}
	}
	return result
}

// sameField compares values and everything below them, in any order.
func sameField(a, b *field.Node) bool {
	if a.Broken || b.Broken || isEncrypted(a) || isEncrypted(b) {
		return true
	}
	if !a.Is(b.Value) && !sameDecimal(a.Value, b.Value) || len(a.Children) != len(b.Children) {
		return false
	}
	for _, want := range b.Children {
		if !slices.ContainsFunc(a.Children, func(got *field.Node) bool { return got.Named(want.Name) && sameField(got, want) }) {
			return false
		}
	}
	return true
}

// sameDecimal equates q values such as 0.9 and 0.900.
func sameDecimal(a, b string) bool {
	if strings.Trim(a+b, "0123456789.") != "" || !strings.Contains(a+b, ".") {
		return false
	}
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return errX == nil && errY == nil && x == y
}

func (j *judge) resolveAll(operands []operand) ([]string, doubt) {
	if len(operands) == 1 {
		values, _, why := j.resolve(&operands[0])
		return values, why
	}
	all := make([]string, 0, 8) // on the stack
	for i := range operands {
		values, _, why := j.resolve(&operands[i])
		if why.kind != noDoubt {
			return nil, why
		}
		all = append(all, values...)
	}
	j.texts = append(j.texts, all...)
	return slices.Clip(j.texts[len(j.texts)-len(all):]), doubt{}
}
