package ss

import (
	"fmt"
	"slices"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// maxFindings bounds the record of a case whose client floods it.
const maxFindings = 500

// recorder keeps the record of one case.
type recorder struct {
	record   reports.Case
	wire     *wireLog
	phase    reports.Phase
	started  time.Time
	strict   bool
	progress *reports.Console
	// subjects holds the message of each finding, or nil.
	subjects []*logEntry
	// matched holds the message of each check.
	matched []*logEntry
	// events is how many of the spec's Ginkgo events have been read.
	events int
	// purpose is the test purpose of the coming steps, or 0.
	purpose int
	live    liveView
}

func newRecorder(b *bench, c TestCase) recorder {
	return recorder{
		record: c.describe(),
		wire:   &wireLog{}, phase: reports.Body, started: time.Now(), strict: b.config.Strict, progress: b.console,
	}
}

// step returns the present step. The steps are the spec's calls of ginkgo.By.
func (r *recorder) step() *reports.Step {
	r.readSteps()
	if n := len(r.record.Steps); n == 0 || r.record.Steps[n-1].Phase != r.phase {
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
	step := reports.Step{Phase: r.phase, Number: 1, Text: text, Time: began, Verdict: verdict.None}
	if r.phase == reports.Body {
		step.Purpose = r.purpose
	}
	for _, earlier := range r.record.Steps {
		if earlier.Phase == r.phase {
			step.Number++
		}
	}
	r.record.Steps = append(r.record.Steps, step)
	r.progress.StepStarted(step)
}

func (r *recorder) enter(phase reports.Phase) {
	r.readSteps()
	r.phase = phase
}

// conclude worsens the verdict. The first reason for the worst one stands.
func (r *recorder) conclude(v verdict.Verdict, reason string) {
	step := r.step()
	step.Verdict = verdict.Worst(step.Verdict, v)
	if worst := verdict.Worst(r.record.Verdict, v); worst != r.record.Verdict {
		r.record.Verdict, r.record.Reason = worst, reason
	}
}

// checked notes that the present step has checked something.
func (r *recorder) checked() {
	if r.phase == reports.Body {
		r.conclude(verdict.Pass, "")
	}
}

// report records what a check found in a message, which is nil when none came.
// A path gets one finding in a message, whichever check comes to it first.
func (r *recorder) report(check string, subject *logEntry, findings ...verdict.Finding) {
	step, known := *r.step(), len(r.subjects)
	for _, f := range findings {
		if len(r.subjects) >= maxFindings && r.record.Verdict == verdict.Fail || r.repeats(f, subject, known) {
			continue
		}
		if subject != nil {
			f.Got = evidence.Scrub(f.Got, subject.Data, subject.fields)
		}
		summary := fmt.Sprintf("%s: expected %s, got %s", f.Path, f.Expected, f.Got)
		switch {
		case f.Severity != verdict.Failure:
		case r.phase == reports.Body:
			r.conclude(verdict.Fail, fmt.Sprintf("step %d: %s", step.Number, summary))
		default:
			f.Severity = verdict.Warning
			if r.strict {
				r.conclude(verdict.Inconc, fmt.Sprintf("a mismatch in the %s, under --strict: %s", r.phase, summary))
			}
		}
		r.record.Findings = append(r.record.Findings, reports.Finding{Finding: f, Phase: r.phase, Step: step.Number, Check: check})
		r.subjects = append(r.subjects, subject)
	}
}

func (r *recorder) repeats(f verdict.Finding, subject *logEntry, among int) bool {
	for i, earlier := range r.record.Findings[:among] {
		if subject != nil && r.subjects[i] == subject && earlier.Path == f.Path &&
			(earlier.Severity == verdict.Failure || f.Severity == verdict.Warning || r.phase != reports.Body) {
			return true
		}
	}
	return false
}

// keepMatch records what became of each row of a table.
func (r *recorder) keepMatch(subject *logEntry, match evidence.Match) {
	r.record.Checks = append(r.record.Checks, reports.Check{Phase: r.phase, Step: r.step().Number, Match: match})
	r.matched = append(r.matched, subject)
}

// leaveUnchecked records checks of the test body that could not be made.
func (r *recorder) leaveUnchecked(unchecked ...verdict.Unchecked) {
	for _, u := range unchecked {
		if r.phase == reports.Body {
			r.record.Unchecked = append(r.record.Unchecked, reports.Unchecked{Unchecked: u, Phase: r.phase, Step: r.step().Number})
		}
	}
}

// withMessages returns a copy of the record so far, with these as its messages.
func (r *recorder) withMessages(entries []*logEntry) reports.Case {
	c := r.record
	c.Steps, c.Findings, c.Checks, c.Purposes = slices.Clone(c.Steps), slices.Clone(c.Findings), slices.Clone(c.Checks), slices.Clone(c.Purposes)
	for _, entry := range entries {
		c.Messages = append(c.Messages, entry.message())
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
		if entry.captured() {
			r.record.Packets = append(r.record.Packets, entry.packet())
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
	return r.record
}
