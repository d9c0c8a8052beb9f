// Package ss is the System Simulator as a test case sees it: the user, the
// messages to wait for, the checks on them, and the network's answers.
//
// A case is a Ginkgo spec. Its steps are marked with ginkgo.By, and its checks
// are Gomega matchers.
package ss

import (
	"fmt"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/pixit"
)

// Procedure is a sequence of steps: a case's body, or a part that cases share.
type Procedure func(*Sim)

// TestCase is one test case. Its methods return a changed copy.
type TestCase run.Case

func (c TestCase) with(change func(*run.Definition)) TestCase {
	d := run.Case(c).Definition()
	change(&d)
	return TestCase(run.NewCase(d))
}

// Case returns a test case.
func Case(id, title string, body Procedure) TestCase {
	return TestCase(run.NewCase(run.Definition{ID: id, Title: title, Script: body.script}))
}

// ID returns the case's identifier, such as invite.emergency.
func (c TestCase) ID() string { return run.Case(c).ID() }

// Covers names the clauses that the case tests, such as "TS 24.379 7.2.3".
func (c TestCase) Covers(clauses ...string) TestCase {
	return c.with(func(d *run.Definition) { d.Clauses = clauses })
}

// Purposes lists the case's test purposes. Sim.Purpose ties steps to them.
func (c TestCase) Purposes(texts ...string) TestCase {
	return c.with(func(d *run.Definition) { d.Purposes = texts })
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
	return c.with(func(d *run.Definition) { d.Origin = &reports.Origin{Number: number, Purposes: purposes} })
}

// Needs limits the case to devices whose PIXIT item has one of the values.
// With no values, the item is a PICS option that must be true. A layer, such
// as pc_sign_in, is turned on for the case when the device is the reference client.
func (c TestCase) Needs(item string, values ...string) TestCase {
	if !settings.Known(item) {
		panic(fmt.Sprintf("case %s needs %s, which is no PIXIT item", c.ID(), item))
	}
	if len(values) == 0 {
		values = []string{"true"}
	}
	return c.with(func(d *run.Definition) { d.Needs = append(slices.Clip(d.Needs), run.Need{Item: item, Values: values}) })
}

// Unless makes the case not applicable, for that reason, to the devices that
// excludes picks. It is for what Needs cannot say.
func (c TestCase) Unless(reason string, excludes func(pixit.PIXIT) bool) TestCase {
	limit := run.Limit{Reason: reason, Excludes: func(p *settings.PIXIT) bool { return excludes(labPIXIT(p)) }}
	return c.with(func(d *run.Definition) { d.Limits = append(slices.Clip(d.Limits), limit) })
}
