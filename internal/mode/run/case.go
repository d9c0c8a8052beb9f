package run

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Case is a test case. It has no exported field, because ss.TestCase is the same struct.
type Case struct{ d Definition }

// Definition is all that a case says of itself.
type Definition struct {
	ID, Title         string
	Clauses, Purposes []string
	Origin            *reports.Origin
	Needs             []Need
	Limits            []Limit
	// Script returns the steps of one execution: the case's own, and those that clean up after it.
	Script func(*Execution) (steps func(), cleanUp []func())
}

// Need is a PIXIT item that must have one of the values.
type Need struct {
	Item   string
	Values []string
}

// Limit keeps a case from the devices that Excludes picks.
type Limit struct {
	Reason   string
	Excludes func(*settings.PIXIT) bool
}

// NewCase returns a case.
func NewCase(d Definition) Case { return Case{d} }

// Cases returns the cases of package ss as the runner takes them.
func Cases[C ~struct{ d Definition }](cases ...C) []Case {
	own := make([]Case, len(cases))
	for i, c := range cases {
		own[i] = Case(c)
	}
	return own
}

// Definition returns what the case says of itself.
func (c Case) Definition() Definition { return c.d }

// ID returns the case's identifier.
func (c Case) ID() string { return c.d.ID }

// label is the ID without the characters that Ginkgo keeps for its label filters.
func (c Case) label() ginkgo.Labels {
	return ginkgo.Label(strings.Map(func(r rune) rune {
		if strings.ContainsRune("&|!,()/: ", r) {
			return '_'
		}
		return r
	}, cmp.Or(c.d.ID, "_")))
}

// Describe returns the record of the case before it has run.
func (c Case) Describe() reports.Case {
	record := reports.Case{
		ID: c.d.ID, Title: c.d.Title, Clauses: c.d.Clauses, Origin: c.d.Origin,
		Status: reports.NotRun, Verdict: verdict.None,
	}
	for i, text := range c.d.Purposes {
		record.Purposes = append(record.Purposes, reports.Purpose{Number: i + 1, Text: text, Verdict: verdict.None})
	}
	return record
}

// Applies reports whether the case applies to a device, and why.
func (c Case) Applies(p *settings.PIXIT) (_ bool, reason string) {
	var met []string
	for _, n := range c.d.Needs {
		value, _, _ := p.Lookup(n.Item)
		if p.OnDemand(n.Item) {
			met = append(met, n.Item+" is turned on for this case")
			continue
		}
		if !slices.Contains(n.Values, value) {
			return false, fmt.Sprintf("%s is %s; the case needs %s", n.Item, value, strings.Join(n.Values, " or "))
		}
		met = append(met, n.Item+" is "+value)
	}
	for _, l := range c.d.Limits {
		if l.Excludes(p) {
			return false, l.Reason
		}
	}
	if len(met) == 0 {
		return true, "every client"
	}
	return true, strings.Join(met, ", ")
}

// Layers returns those that are turned on for the case, and off for others.
func (c Case) Layers(p *settings.PIXIT) (layers []string) {
	for _, n := range c.d.Needs {
		if p.OnDemand(n.Item) {
			layers = append(layers, n.Item)
		}
	}
	slices.Sort(layers)
	return layers
}
