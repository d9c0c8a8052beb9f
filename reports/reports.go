// Package reports is the record of a run, as a lab's test reads it. It is a part
// of result.json, which docs/results.md describes, and can be decoded from that file.
package reports

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	record "github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// Result is the record of a run.
type Result struct {
	Verdict Verdict `json:"verdict"`
	Cases   []Case  `json:"cases"`
}

// Case is the record of one test case.
type Case struct {
	ID      string  `json:"id"`
	Title   string  `json:"title"`
	Status  Status  `json:"status"`
	Verdict Verdict `json:"verdict"`
	// Reason explains any verdict but pass.
	Reason string `json:"reason"`
	// Partial is true when something went unchecked or was not reached.
	Partial  bool      `json:"partial"`
	Purposes []Purpose `json:"purposes"`
	Findings []Finding `json:"findings"`
}

// Purpose is one test purpose of a case, with the worst verdict of its steps.
type Purpose struct {
	Number  int     `json:"number"`
	Text    string  `json:"text"`
	Verdict Verdict `json:"verdict"`
	// Partial is true when something of it went unchecked, or it was not reached.
	Partial bool `json:"partial"`
}

// Finding is one thing that the client did wrong.
type Finding struct {
	Severity Severity `json:"severity"`
	// Path names the field, as docs/fields.md does.
	Path     string `json:"path"`
	Expected string `json:"expected"`
	Got      string `json:"got"`
	// Reference is the clause or the table that demands it.
	Reference string `json:"reference"`
	Phase     Phase  `json:"phase"`
	// Step counts from 1 in each phase.
	Step int `json:"step"`
}

// Verdict is a TTCN-3 verdict.
type Verdict = verdict.Verdict

// The verdicts, from best to worst.
const (
	None   Verdict = verdict.None
	Pass   Verdict = verdict.Pass
	Inconc Verdict = verdict.Inconc
	Fail   Verdict = verdict.Fail
	Error  Verdict = verdict.Error
)

// Severity says whether a finding fails the client.
type Severity = verdict.Severity

// The severities.
const (
	Failure Severity = verdict.Failure
	Warning Severity = verdict.Warning
)

// Status says whether a case was run. One that was not has the verdict none.
type Status = record.Status

// The statuses.
const (
	Ran           Status = record.Ran
	NotApplicable Status = record.NotApplicable
	NotRun        Status = record.NotRun
)

// Phase is a part of a case. Only the body can fail a client.
type Phase = record.Phase

// The phases.
const (
	Preamble  Phase = record.Preamble
	Body      Phase = record.Body
	Postamble Phase = record.Postamble
)
