// Package field is the tree of named fields that every scanned message
// becomes, and the path language that selects from it. docs/fields.md lists
// the names.
package field

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Span is the half-open range of a message's bytes that a field came from.
type Span = verdict.Span

// Kind says when two spellings of a value are the same value.
type Kind uint8

// The kinds of equality.
const (
	Text    Kind = iota // byte for byte
	Token               // without regard to case
	URI                 // RFC 3261 19.1.4
	Boolean             // xs:boolean, where 1 is true and 0 is false
	Number              // a decimal integer, whatever its leading zeros
)

// Equal reports whether a and b spell the same value.
func (k Kind) Equal(a, b string) bool {
	if a == b {
		return true
	}
	switch k {
	case Token:
		return strings.EqualFold(a, b)
	case URI:
		return sipuri.Equal(a, b)
	case Boolean:
		return a == "1" && b == "true" || a == "true" && b == "1" ||
			a == "0" && b == "false" || a == "false" && b == "0"
	case Number:
		x, errX := strconv.ParseInt(a, 10, 64)
		y, errY := strconv.ParseInt(b, 10, 64)
		return errX == nil && errY == nil && x == y
	default:
		return false
	}
}

// Node is one field. Its methods that only read accept a nil receiver, which
// stands for an absent field.
type Node struct {
	Name     string
	Value    string // unfolded, unquoted and unescaped
	Span     Span
	Children []*Node
	Kind     Kind
	// Exact makes the name case-sensitive, as in XML.
	Exact bool
	// Broken marks a field that could not be read. A Fault says why, and
	// nothing at or below it is judged again.
	Broken bool
}

// Add appends a child and returns it.
func (n *Node) Add(name, value string, kind Kind, span Span) *Node {
	child := &Node{Name: name, Value: value, Kind: kind, Span: span}
	n.Children = append(n.Children, child)
	return child
}

// Named reports whether the field has that name.
func (n *Node) Named(name string) bool {
	return len(n.Name) == len(name) && n.spelt(name)
}

// spelt is apart so that Named, which mostly fails on the length, is inlined.
//
//go:noinline
func (n *Node) spelt(name string) bool {
	const small = 0x20 // the bit by which an ASCII letter's cases differ
	if name != "" && (n.Name[0]^name[0])&^small != 0 && n.Name[0]|name[0] < utf8.RuneSelf {
		return false
	}
	return n.Name == name || !n.Exact && strings.EqualFold(n.Name, name)
}

// Is reports whether the field is present, readable and equal to value.
func (n *Node) Is(value string) bool {
	return n != nil && !n.Broken && n.Kind.Equal(n.Value, value)
}

// All returns the fields at path, in message order. The path is one written
// in the program: a malformed one panics.
func (n *Node) All(path string) []*Node {
	if n == nil {
		return nil
	}
	var steps [8]Step
	p, err := appendPath(steps[:0], path)
	if err != nil {
		panic(err)
	}
	return p.Select(n)
}

// First returns the first field at path, or nil.
func (n *Node) First(path string) *Node {
	if n == nil {
		return nil
	}
	if strings.Contains(path, "[") {
		if all := n.All(path); len(all) > 0 {
			return all[0]
		}
		return nil
	}
	return n.first(path)
}

// first is First for a path with no selector.
func (n *Node) first(path string) *Node {
	name, rest, deeper := strings.Cut(path, "/")
	for _, child := range n.Children {
		if !child.Named(name) {
			continue
		}
		if !deeper {
			return child
		}
		if found := child.first(rest); found != nil {
			return found
		}
	}
	return nil
}

// Has reports whether there is a field at path.
func (n *Node) Has(path string) bool { return n.First(path) != nil }

// Text returns the value of the first field at path, or "".
func (n *Node) Text(path string) string {
	if found := n.First(path); found != nil {
		return found.Value
	}
	return ""
}

// Texts returns the value of each field at path.
func (n *Node) Texts(path string) []string {
	var values []string
	for _, found := range n.All(path) {
		values = append(values, found.Value)
	}
	return values
}

// Holds reports whether some field at path equals value.
func (n *Node) Holds(path, value string) bool {
	if n == nil || strings.Contains(path, "[") {
		return slices.ContainsFunc(n.All(path), func(found *Node) bool { return found.Is(value) })
	}
	name, rest, deeper := strings.Cut(path, "/")
	return slices.ContainsFunc(n.Children, func(child *Node) bool {
		return child.Named(name) && (deeper && child.Holds(rest, value) || !deeper && child.Is(value))
	})
}
