package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/spelling"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

// selectCases returns, in catalogue order, the cases that the names select: all
// of them when there is no name. A name that selects nothing is an error.
func selectCases(cases []ss.TestCase, names []string) ([]ss.TestCase, error) {
	if len(cases) == 0 {
		return nil, fmt.Errorf("this binary has no test cases")
	}
	seen := map[string]bool{}
	for _, c := range cases {
		if seen[c.ID()] {
			return nil, fmt.Errorf("this binary has two cases with the ID %q", c.ID())
		}
		seen[c.ID()] = true
	}
	for _, name := range names {
		if !slices.ContainsFunc(cases, func(c ss.TestCase) bool { return selects(name, c.ID()) }) {
			return nil, fmt.Errorf("%q selects no case; the nearest is %s, and mcptt-ss list shows them all", name, nearestCase(cases, name))
		}
	}
	return slices.DeleteFunc(slices.Clone(cases), func(c ss.TestCase) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return selects(name, c.ID()) })
	}), nil
}

func selects(name, id string) bool {
	return id == name || strings.HasPrefix(id, strings.TrimSuffix(name, ".")+".")
}

func nearestCase(cases []ss.TestCase, name string) string {
	var candidates []string
	for _, c := range cases {
		family, _, _ := strings.Cut(c.ID(), ".")
		candidates = append(candidates, c.ID(), family)
	}
	nearest, _ := spelling.Nearest(name, candidates)
	return nearest
}
