package run

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// maxFindings bounds the record of a case whose client floods it.
const maxFindings = 500

// recorder keeps the record of one case.
type recorder struct {
	record   reports.Case
	wire     *caseLog
	Phase    reports.Phase
	started  time.Time
	strict   bool
	progress *reports.Console
	// subjects holds the message of each finding, or nil.
	subjects []*wirelog.Entry
	// matched holds the message of each check.
	matched []*wirelog.Entry
	// events is how many of the spec's Ginkgo events have been read.
	events int
	// purpose is the test purpose of the coming steps, or 0.
	purpose int
	live    liveView
}

func newRecorder(b *bench, c Case) recorder {
	return recorder{
		record: c.Describe(),
		wire:   &caseLog{}, Phase: reports.Body, started: time.Now(), strict: b.config.Strict, progress: b.console,
	}
}

// Step returns the present step. The steps are the spec's calls of ginkgo.By.
func (r *recorder) Step() *reports.Step {
	r.readSteps()
	if n := len(r.record.Steps); n == 0 || r.record.Steps[n-1].Phase != r.Phase {
		r.addStep("", time.Now())
	}
	return &r.record.Steps[len(r.record.Steps)-1]
}

func (r *recorder) readSteps() {
	events := ginkgo.CurrentSpecReport().SpecEvents
	for _, event := range events[min(r.events, len(events)):] {
		if event.SpecEventType == types.SpecEventByStart {
			r.addStep(event.Message, event.TimelineLocation.Time)
		}
	}
	r.events = len(events)
}

func (r *recorder) addStep(text string, began time.Time) {
	step := reports.Step{Phase: r.Phase, Number: 1, Text: text, Time: began, Verdict: verdict.None}
	if r.Phase == reports.Body {
		step.Purpose = r.purpose
	}
	for _, earlier := range r.record.Steps {
		if earlier.Phase == r.Phase {
			step.Number++
		}
	}
	r.record.Steps = append(r.record.Steps, step)
	r.progress.StepStarted(step)
}

// Purpose says that the steps from the next one on serve that test purpose, and
// reports whether the case has it.
func (r *recorder) Purpose(number int) bool {
	if number < 1 || number > len(r.record.Purposes) {
		return false
	}
	r.readSteps()
	r.purpose = number
	return true
}

// Findings returns those so far.
func (r *recorder) Findings() []reports.Finding { return r.record.Findings }

// Enter starts a phase.
func (r *recorder) Enter(phase reports.Phase) {
	r.readSteps()
	r.Phase = phase
}

// Conclude worsens the verdict. The first reason for the worst one stands.
func (r *recorder) Conclude(v verdict.Verdict, reason string) {
	step := r.Step()
	step.Verdict = verdict.Worst(step.Verdict, v)
	if worst := verdict.Worst(r.record.Verdict, v); worst != r.record.Verdict {
		r.record.Verdict, r.record.Reason = worst, reason
	}
}

// stopAt notes that the case ends in the present step. The first stop stands.
func (r *recorder) stopAt(v verdict.Verdict, reason string) {
	if step := r.Step(); r.record.Stopped == nil {
		r.record.Stopped = &reports.Stop{Phase: step.Phase, Step: step.Number, Verdict: v, Reason: reason}
	}
	if v != verdict.Fail { // only a finding fails a step
		r.Conclude(v, reason)
	}
}

// Checked notes that the present step has checked something.
func (r *recorder) Checked() {
	if r.Phase == reports.Body {
		r.Conclude(verdict.Pass, "")
	}
}

// Report records what a check found in a message, which is nil when none came.
// A path gets one finding in a message, whichever check comes to it first.
func (r *recorder) Report(check string, subject *wirelog.Entry, findings ...verdict.Finding) {
	step, known := *r.Step(), len(r.subjects)
	for _, f := range findings {
		if len(r.subjects) >= maxFindings && r.record.Verdict == verdict.Fail || r.repeats(f, subject, known) {
			continue
		}
		about := cmp.Or(subject, &wirelog.Entry{})
		f = evidence.MaskFinding(f, about.Data, about.Fields)
		summary := fmt.Sprintf("%s: expected %s, got %s", f.Path, f.Expected, f.Got)
		switch {
		case f.Severity != verdict.Failure:
		case r.Phase == reports.Body:
			r.Conclude(verdict.Fail, fmt.Sprintf("step %d: %s", step.Number, summary))
		default:
			f.Severity = verdict.Warning
			if r.strict {
				r.Conclude(verdict.Inconc, fmt.Sprintf("a mismatch in the %s, under --strict: %s", r.Phase, summary))
			}
		}
		r.record.Findings = append(r.record.Findings, reports.Finding{Finding: f, Phase: r.Phase, Step: step.Number, Check: check})
		r.subjects = append(r.subjects, subject)
	}
}

func (r *recorder) repeats(f verdict.Finding, subject *wirelog.Entry, among int) bool {
	for i, earlier := range r.record.Findings[:among] {
		if subject != nil && r.subjects[i] == subject && earlier.Path == f.Path &&
			(earlier.Severity == verdict.Failure || f.Severity == verdict.Warning || r.Phase != reports.Body) {
			return true
		}
	}
	return false
}

// keepMatch records what became of each row of a table.
func (r *recorder) keepMatch(subject *wirelog.Entry, match evidence.Match) {
	r.record.Checks = append(r.record.Checks, reports.Check{Phase: r.Phase, Step: r.Step().Number, Match: match})
	r.matched = append(r.matched, subject)
}

// LeaveUnchecked records checks of the test body that could not be made.
func (r *recorder) LeaveUnchecked(unchecked ...verdict.Unchecked) {
	for _, u := range unchecked {
		if r.Phase == reports.Body {
			r.record.Unchecked = append(r.record.Unchecked, reports.Unchecked{Unchecked: u, Phase: r.Phase, Step: r.Step().Number})
		}
	}
}

// withMessages returns a copy of the record so far, with these as its messages.
func (r *recorder) withMessages(entries []*wirelog.Entry) reports.Case {
	c := r.record
	c.Steps, c.Findings, c.Checks, c.Purposes = slices.Clone(c.Steps), slices.Clone(c.Findings), slices.Clone(c.Checks), slices.Clone(c.Purposes)
	for _, entry := range entries {
		c.Messages = append(c.Messages, entry.InReport())
	}
	for i, subject := range r.subjects {
		c.Findings[i].Message = slices.Index(entries, subject) + 1
	}
	for i, subject := range r.matched {
		c.Checks[i].Message = slices.Index(entries, subject) + 1
	}
	return c
}

func (r *recorder) finish() reports.Case {
	r.readSteps()
	for _, entry := range r.wire.close() {
		if entry.Captured() {
			r.record.Packets = append(r.record.Packets, entry.InCapture())
		}
	}
	r.record = r.withMessages(r.wire.listed())
	r.record.Status = reports.Ran
	for _, step := range r.record.Steps {
		if step.Purpose > 0 {
			p := &r.record.Purposes[step.Purpose-1]
			p.Verdict = verdict.Worst(p.Verdict, step.Verdict)
		}
	}
	if r.record.Verdict == verdict.None {
		r.record.Reason = "the case checked nothing"
	}
	r.record.Seconds = time.Since(r.started).Seconds()
	return r.record.Marked()
}
