package templates

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// operator is a way of matching, named by its key in a row.
type operator uint8

const (
	opPresent operator = iota
	opIs
	opExcept
	opStarts
	opPattern
	opRange
	opAbove
	opHas
	opList
	opSame
	opRoute
	opCount
	opFirst
	opAbsent // present: false
)

// operatorKeys is indexed by operator.
func operatorKeys() []string {
	return []string{"present", "is", "except", "starts", "pattern", "range", "above", "has", "list", "same", "route", "count", "first"}
}

// test is one operator applied to the fields at a path, or to a value.
type test struct {
	path      field.Path
	stops     []stop  // of the path, once the test is linked
	name      string  // the path as findings give it
	of        operand // what is tested when there is no path
	op        operator
	operands  []operand
	pattern   *regexp.Regexp
	low, high int64
	optional  bool
	assumed   *field.Node // stands in for an absent field
}

func (t *test) below(parent field.Path) *test {
	if len(parent) == 0 {
		return t
	}
	moved := *t
	moved.path = slices.Concat(parent, t.path)
	moved.name = moved.path.String()
	return &moved
}

func (r reader) test(n *yaml.Node, k map[string]*yaml.Node) *test {
	t := &test{optional: r.flag(k["optional"])}
	switch {
	case k["at"] != nil && k["of"] == nil:
		t.path = r.path(k["at"])
		t.name = t.path.String()
	case k["of"] != nil && k["at"] == nil:
		t.name = r.text(k["of"])
		t.of = r.operand(k["of"], "${"+t.name+"}")
	default:
		r.fail(r.at(n), "say what is tested: at, with a path (or, in a condition, of, with a name)")
	}
	if k["default"] != nil {
		t.assumed = &field.Node{Value: r.text(k["default"]), Kind: field.Token}
	}
	keys := operatorKeys()
	given := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return k[key] == nil })
	switch {
	case len(given) == 1:
		t.op = operator(slices.Index(keys, given[0]))
		if err := r.argument(t, k[given[0]]); err != nil {
			r.fail(r.at(k[given[0]]), "%s: %v", given[0], err)
		}
	case len(given) > 1:
		r.fail(r.at(n), "%s need a row each", strings.Join(given, " and "))
	case k["matches"] == nil:
		r.fail(r.at(n), "nothing is checked: give one of %s", strings.Join(keys, ", "))
	}
	if t.op == opPresent && k["matches"] == nil && len(given) == 1 && (t.optional || t.assumed != nil) {
		r.fail(r.at(n), "present: true can never fail with optional or default")
	}
	return t
}

func (r reader) operand(n *yaml.Node, text string) operand {
	o, err := parseOperand(text)
	if err != nil {
		r.fail(r.at(n), "%v", err)
	}
	return o
}

func (r reader) argument(t *test, n *yaml.Node) (err error) {
	switch t.op {
	case opPresent:
		if !r.flag(n) {
			t.op = opAbsent
		}
	case opFirst:
		if !r.flag(n) || t.path == nil {
			return errors.New("only true has a meaning, and only at a path")
		}
	case opPattern:
		text := r.text(n)
		t.operands = []operand{{literal: []string{text}}}
		if _, err = regexp.Compile(text); err == nil {
			t.pattern, err = regexp.Compile(`^(?s:` + text + `)$`)
		}
	case opRange, opCount:
		t.low, t.high, err = parseRange(r.text(n))
	default:
		for _, text := range r.texts(n) {
			t.operands = append(t.operands, r.operand(n, text))
		}
		if len(t.operands) == 0 {
			return errors.New("the list is empty")
		}
		if s := t.operands[0].sources; t.op == opSame && (len(t.operands) > 1 || len(s) != 1 || s[0].message == "") {
			return errors.New("give one field of an earlier message, such as ${invite:From}")
		}
	}
	return err
}

// parseRange reads N, N..M or N.. with both ends included.
func parseRange(text string) (low, high int64, err error) {
	from, to, isRange := strings.Cut(text, "..")
	low, err = strconv.ParseInt(from, 10, 64)
	switch {
	case err != nil || !isRange:
		high = low
	case to == "":
		high = math.MaxInt64
	default:
		high, err = strconv.ParseInt(to, 10, 64)
	}
	if err != nil || high < low {
		return 0, 0, fmt.Errorf("%q is not a range such as 1, 1..255 or 1.. (no upper end)", text)
	}
	return low, high, nil
}
