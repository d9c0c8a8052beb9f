package templates

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Limits on how much of a client's message a finding repeats.
const (
	maxListed = 12
	maxQuoted = 200
)

func (j *judge) describe(w *row) RowInfo {
	return RowInfo{
		Path: spell(w.test.path), Expected: j.expected(w), Condition: w.when.String(),
		Basis: w.basis, Reference: w.ref, Row: w.String(),
	}
}

// spell writes a path with its selectors.
func spell(path field.Path) string {
	steps := make([]string, len(path))
	for i, s := range path {
		switch steps[i] = s.Name; {
		case s.Filtered:
			steps[i] += "[" + s.Child + "=" + s.Value + "]"
		case s.Position > 0:
			steps[i] += "[" + strconv.Itoa(s.Position) + "]"
		}
	}
	return strings.Join(steps, "/")
}

func (j *judge) expected(w *row) string {
	text := w.expect
	if text == "" {
		if text = j.demand(w.test); w.test.optional {
			text += ", if present"
		}
	}
	if w.why != "" {
		text += ", because " + w.why
	}
	return text
}

func (j *judge) demand(t *test) string {
	values := make([]string, len(t.operands))
	for i := range t.operands {
		values[i] = j.spellOperand(t, &t.operands[i])
	}
	either := strings.Join(values, " or ")
	switch t.op {
	case opPresent:
		return called(t.path)
	case opAbsent:
		return "no such " + noun(t.path)
	case opExcept:
		return "any value but " + either
	case opStarts:
		return "a value that starts with " + either
	case opPattern:
		return "a value that matches " + either
	case opRange:
		return "a number, " + spellRange(t)
	case opAbove:
		return "a number above " + either
	case opHas:
		return strings.Join(values, " and ") + " among its values"
	case opList:
		return "in this order: " + strings.Join(values, ", ")
	case opRoute:
		return strings.Join(values, ", then ") + ", each with lr"
	case opCount:
		return spellRange(t) + " of " + called(t.path)
	case opFirst:
		return called(t.path) + " before all others"
	default:
		return either
	}
}

func spellRange(t *test) string {
	switch t.high {
	case t.low:
		return fmt.Sprintf("exactly %d", t.low)
	case math.MaxInt64:
		return fmt.Sprintf("at least %d", t.low)
	default:
		return fmt.Sprintf("from %d to %d", t.low, t.high)
	}
}

// spellOperand gives an operand's value and where it came from, or only the latter.
func (j *judge) spellOperand(t *test, o *operand) string {
	if o.sources == nil {
		return shown(o.literal[0])
	}
	values, from, why := j.resolve(o)
	if why.kind != noDoubt {
		return o.before + j.set.origin(&o.sources[len(o.sources)-1]) + o.after
	}
	values = slices.Clone(values)
	if t.op == opSame {
		nodes, _ := j.earlier(from)
		values = written(j.recall(from.message), nodes)
	}
	for i, v := range values {
		values[i] = shown(v)
	}
	separator := " or "
	if t.op == opList || t.op == opSame || t.op == opRoute && o != &t.operands[0] {
		separator = ", "
	}
	return cmp.Or(strings.Join(values, separator), "none") + " (" + j.set.origin(from) + ")"
}

func (s *Set) origin(from *source) string {
	switch {
	case from.message != "":
		return from.path.String() + " of " + s.names.earlier[from.message]
	case from.item:
		return from.name
	default:
		return s.names.values[from.name]
	}
}

// noun says what kind of field a path names.
func noun(path field.Path) string {
	switch {
	case strings.HasPrefix(path[len(path)-1].Name, "@"):
		return "attribute"
	case path[0].Name != "body" && len(path) == 1:
		return "header"
	case path[0].Name != "body":
		return "parameter"
	case len(path) == 1:
		return "body"
	case len(path) == 2:
		return "part"
	case strings.HasPrefix(path[2].Name, "Content-"):
		return "header"
	case path[1].Name != "sdp":
		return "element"
	case len(path) > 4:
		return "parameter"
	default:
		return "line"
	}
}

func called(path field.Path) string {
	if len(path) == 1 && path[0].Name == "body" {
		return "a body"
	}
	return "the " + noun(path) + " " + spell(path[len(path)-1:])
}

// got says what the message holds in place of what a test wants.
func (j *judge) got(t *test, found selection, culprit *field.Node) string {
	switch {
	case culprit == nil:
		return "no such " + noun(t.path) + j.instead(t, found.parents)
	case t.op == opCount:
		return strconv.Itoa(len(found.nodes))
	case t.op == opFirst:
		return "this order: " + listOr(labels(found.parents, true), "")
	case t.op == opAbsent && (noun(t.path) == "part" || culprit.Value == "" || strings.HasSuffix(t.name, "token")):
		return called(t.path)
	case t.op == opSame || t.op == opRoute || t.op == opList:
		return listOr(written(j.message, found.nodes), "")
	case t.op.judgesEach():
		return shown(culprit.Value)
	default:
		return listOr(valuesOf(found.nodes), "")
	}
}

// instead lists what stands where a missing field should be.
func (j *judge) instead(t *test, parents []*field.Node) string {
	var others []string
	switch last := t.path[len(t.path)-1]; {
	case last.Filtered:
		for _, parent := range parents {
			for _, n := range parent.All(last.Name) {
				others = append(others, cmp.Or(n.First(last.Child), n).Value)
			}
		}
	case len(t.path) == 1, len(t.path) > 2 && t.path[0].Name != "body":
	case t.path[0].Name == "body":
		others = labels(parents, len(t.path) == 2)
	case slices.Contains([]string{"MCPT", "MCPC", "MCMC"}, t.path[0].Name): // binary, so its fields are named
		others = slices.DeleteFunc(labels(parents, false), func(name string) bool {
			return name == "subtype" || name == "ack-required" || name == "sender"
		})
		if len(others) == 0 && len(parents) > 0 {
			return " (the message has no fields)"
		}
	default:
		others = written(j.message, parents)
	}
	if len(others) == 0 {
		return ""
	}
	return " (found: " + listOr(others, "") + ")"
}

// labels names the children of some fields, each once; parts go by media type.
func labels(parents []*field.Node, byValue bool) []string {
	var names []string
	for _, parent := range parents {
		for _, child := range parent.Children {
			name := child.Name
			if byValue {
				name = cmp.Or(child.Value, name)
			}
			if len(names) <= maxListed && name != "Content-Type" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func valuesOf(nodes []*field.Node) []string {
	values := make([]string, len(nodes))
	for i, n := range nodes {
		values[i] = n.Value
	}
	return values
}

// written returns fields as the client wrote them, each on one line. Credentials give only their scheme.
func written(m *field.Message, nodes []*field.Node) []string {
	texts := valuesOf(nodes)
	for i, n := range nodes {
		if n.Span.End > n.Span.Start && n.Span.End <= len(m.Raw) && !strings.HasSuffix(n.Name, "Authorization") {
			texts[i] = strings.Join(strings.Fields(string(m.Bytes(n))), " ")
		}
	}
	return texts
}

func listOr(texts []string, none string) string {
	var listed []string
	for i, text := range texts {
		if i == maxListed {
			listed = append(listed, "...")
			break
		}
		listed = append(listed, shown(text))
	}
	return cmp.Or(strings.Join(listed, ", "), none)
}

func shown(value string) string {
	if len(value) > maxQuoted {
		return strings.ToValidUTF8(value[:maxQuoted], "") + "..."
	}
	return cmp.Or(value, "an empty value")
}
