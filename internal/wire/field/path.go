package field

import (
	"fmt"
	"strconv"
	"strings"
)

// Path selects fields, one Step for each level of the tree.
type Path []Step

// Step selects the children that have a name. A selector narrows them:
// name[2] by position, name[=v] by value, and name[child=v] by a child's value.
type Step struct {
	Name     string
	Position int // from 1; 0 selects every position
	Filtered bool
	Child    string
	Value    string
}

// ParsePath reads a path such as Via[1]/branch.
func ParsePath(text string) (Path, error) { return appendPath(nil, text) }

func appendPath(path Path, text string) (Path, error) {
	for rest := text; ; {
		end := strings.IndexAny(rest, "/[")
		if end < 0 {
			end = len(rest)
		}
		step := Step{Name: rest[:end]}
		if step.Name == "" || strings.ContainsAny(step.Name, " \t]") {
			return nil, fmt.Errorf("path %q: %q is not a field name", text, step.Name)
		}
		rest = rest[end:]
		if strings.HasPrefix(rest, "[") {
			selector, after, closed := strings.Cut(rest[1:], "]")
			if !closed || !step.parseSelector(selector) {
				return nil, fmt.Errorf("path %q: a selector is [N] from 1, [=value] or [child=value]", text)
			}
			rest = after
		}
		path = append(path, step)
		if rest == "" {
			return path, nil
		}
		if rest[0] != '/' {
			return nil, fmt.Errorf("path %q: a / must follow the selector", text)
		}
		rest = rest[1:]
	}
}

func (s *Step) parseSelector(selector string) bool {
	if child, value, ok := strings.Cut(selector, "="); ok {
		s.Filtered, s.Child, s.Value = true, child, value
		return !strings.Contains(child, "[")
	}
	position, err := strconv.Atoi(selector)
	s.Position = position
	return err == nil && position > 0
}

// String returns the path without its selectors, as findings give it.
func (p Path) String() string {
	names := make([]string, len(p))
	for i, step := range p {
		names[i] = step.Name
	}
	return strings.Join(names, "/")
}

// Select returns the fields below root that the path names.
func (p Path) Select(root *Node) []*Node {
	level := []*Node{root}
	for _, step := range p {
		var next []*Node
		for _, parent := range level {
			next = step.Append(next, parent)
		}
		level = next
	}
	return level
}

// Append appends the children of parent that the step selects.
func (s *Step) Append(to []*Node, parent *Node) []*Node {
	position := 0
	for _, child := range parent.Children {
		if !child.Named(s.Name) {
			continue
		}
		position++
		if (s.Position == 0 || s.Position == position) && s.admits(child) {
			to = append(to, child)
		}
	}
	return to
}

func (s *Step) admits(n *Node) bool {
	switch {
	case !s.Filtered:
		return true
	case s.Child == "":
		return n.Is(s.Value)
	default:
		return n.First(s.Child).Is(s.Value)
	}
}
