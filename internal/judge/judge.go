// Package judge goes from a client's message and its history to its table, its
// conditions and its findings. Every mode judges through it.
package judge

import (
	"maps"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Demand is what a case or a command line adds to what the wire shows.
type Demand struct {
	// Table is the one that the message has to match. With "", it picks its own.
	Table string
	// Conditions are forced, and Values take the place of the history's. A nil value removes one.
	Conditions map[string]bool
	Values     map[string][]string
	// Explain asks what became of each row.
	Explain bool
}

// Judgement is what was made of one message.
type Judgement struct {
	templates.Outcome
	// Table is "" if only the syntax was checked.
	Table string
}

// TableFor returns the table that judges a message, or "". A lab's table that
// picks the message takes the place of the demanded one, if it modifies that.
func TableFor(set *templates.Set, m *field.Message, known *history.Known, demanded string) string {
	switch {
	case demanded != "":
		own := set.PickOwn(m, known.Context)
		for base := set.Base(own); base != ""; base = set.Base(base) {
			if base == demanded {
				return own
			}
		}
		return demanded
	case known.SyntaxOnly:
		return ""
	}
	return set.Pick(m, known.Context)
}

// Context returns the history's context with the demand laid over it.
func (d Demand) Context(known *history.Known) templates.Context {
	c := known.Context
	if c.Conditions, c.Explain = d.Conditions, d.Explain; d.Values != nil {
		c.Values = map[string][]string{}
		maps.Copy(c.Values, known.Context.Values)
		for name, values := range d.Values {
			if c.Values[name] = values; values == nil {
				delete(c.Values, name)
			}
		}
	}
	return c
}

// Message judges a message. The error is a fault of the demand, never of the client.
func Message(set *templates.Set, m *field.Message, known *history.Known, d Demand) (j Judgement, err error) {
	j.Table = TableFor(set, m, known, d.Table)
	j.Outcome, err = set.Match(m, j.Table, d.Context(known))
	if known.Noticed != nil { // they say more than a row at the same path does
		rows := j.Findings
		j.Findings = slices.Clone(known.Noticed)
		j.Findings = append(j.Findings, slices.DeleteFunc(rows, j.has)...)
	}
	return j, err
}

// Notice adds findings that were made without a table, unless a row has made them already.
func (j *Judgement) Notice(findings ...verdict.Finding) {
	for _, f := range findings {
		if !j.has(f) {
			j.Findings = append(j.Findings, f)
		}
	}
}

func (j *Judgement) has(f verdict.Finding) bool {
	return slices.ContainsFunc(j.Findings, func(made verdict.Finding) bool { return made.Path == f.Path && made.Severity == f.Severity })
}

// Verdict is none, and not pass, for a message that no table has judged.
func (j Judgement) Verdict() verdict.Verdict {
	if v := verdict.Of(j.Findings); j.Table != "" || v != verdict.Pass {
		return v
	}
	return verdict.None
}

// Heading says what was checked, as in "INVITE against Table 5.5.2.5.1-1 [EMERGENCY-CALL]".
func (j Judgement) Heading(message string) string {
	switch {
	case j.Table == "":
		return message
	case len(j.Conditions) == 0:
		return message + " against " + j.Name
	}
	return message + " against " + j.Name + " [" + strings.Join(j.Conditions, " ") + "]"
}
