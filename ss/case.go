// Package ss is the System Simulator as a test case sees it: the user, the
// messages to wait for, the checks on them, and the network's answers.
//
// A case is a Ginkgo spec. Its steps are marked with ginkgo.By, and its checks
// are Gomega matchers.
package ss

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/pixit"
)

// Procedure is a sequence of steps: a case's body, or a part that cases share.
type Procedure func(*Sim)

// TestCase is one test case. Its methods return a changed copy.
type TestCase struct {
	id, title string
	body      Procedure
	needs     []need
	limits    []limit
	clauses   []string
	purposes  []string
	origin    *reports.Origin
}

type need struct {
	item   string
	values []string
}

type limit struct {
	reason   string
	excludes func(pixit.PIXIT) bool
}

// Case returns a test case.
func Case(id, title string, body Procedure) TestCase {
	return TestCase{id: id, title: title, body: body}
}

// ID returns the case's identifier, such as invite.emergency.
func (c TestCase) ID() string { return c.id }

// describe returns the record of the case before it has run.
func (c TestCase) describe() reports.Case {
	record := reports.Case{
		ID: c.id, Title: c.title, Clauses: c.clauses, Origin: c.origin,
		Status: reports.NotRun, Verdict: verdict.None,
	}
	for i, text := range c.purposes {
		record.Purposes = append(record.Purposes, reports.Purpose{Number: i + 1, Text: text, Verdict: verdict.None})
	}
	return record
}

// Covers names the clauses that the case tests, such as "TS 24.379 7.2.3".
func (c TestCase) Covers(clauses ...string) TestCase {
	c.clauses = clauses
	return c
}

// Purposes lists the case's test purposes. Sim.Purpose ties steps to them.
func (c TestCase) Purposes(texts ...string) TestCase {
	c.purposes = texts
	return c
}

// Confirmation is how far a fact about a TS 36.579-2 case is confirmed.
type Confirmation = reports.Confirmation

// The degrees: read in the specification, read in material that cites it, and recalled or inferred.
const (
	Confirmed   = reports.Confirmed
	SecondHand  = reports.SecondHand
	Unconfirmed = reports.Unconfirmed
)

// Modelled says that the case is modelled on the TS 36.579-2 case with its ID,
// and how far that number and the test purposes are confirmed.
func (c TestCase) Modelled(number, purposes Confirmation) TestCase {
	c.origin = &reports.Origin{Number: number, Purposes: purposes}
	return c
}

// Needs limits the case to devices whose PIXIT item has one of the values.
// With no values, the item is a PICS option that must be true. A layer, such
// as pc_sign_in, is turned on for the case when the device is the reference client.
func (c TestCase) Needs(item string, values ...string) TestCase {
	if !settings.Known(item) {
		panic(fmt.Sprintf("case %s needs %s, which is no PIXIT item", c.id, item))
	}
	if len(values) == 0 {
		values = []string{"true"}
	}
	c.needs = append(slices.Clip(c.needs), need{item, values})
	return c
}

// Unless makes the case not applicable, for that reason, to the devices that
// excludes picks. It is for what Needs cannot say.
func (c TestCase) Unless(reason string, excludes func(pixit.PIXIT) bool) TestCase {
	c.limits = append(slices.Clip(c.limits), limit{reason, excludes})
	return c
}

// applies reports whether the case applies to a device, and why.
func (c TestCase) applies(p *settings.PIXIT) (_ bool, reason string) {
	var met []string
	for _, n := range c.needs {
		value, _, _ := p.Lookup(n.item)
		if p.OnDemand(n.item) {
			met = append(met, n.item+" is turned on for this case")
			continue
		}
		if !slices.Contains(n.values, value) {
			return false, fmt.Sprintf("%s is %s; the case needs %s", n.item, value, strings.Join(n.values, " or "))
		}
		met = append(met, n.item+" is "+value)
	}
	for _, l := range c.limits {
		if l.excludes(labPIXIT(p)) {
			return false, l.reason
		}
	}
	if len(met) == 0 {
		return true, "every client"
	}
	return true, strings.Join(met, ", ")
}
