package serve

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

var recordLimit = fmt.Sprintf("The record holds %d messages or %d MiB, and then only new findings.", keptMessages, keptBytes>>20)

// result returns the record: one case, with a step for each message that was judged.
func (j *journal) result() reports.Result {
	j.mu.Lock()
	defer j.mu.Unlock()
	var c reports.Case
	extend(&c, j.entries)
	return j.around(c, j.notes(len(c.Messages)))
}

// draftNews brings the draft up to date, and reports whether it has changed. It
// has no running counts, so it stands still once the record is full.
func (j *journal) draftNews() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	v, reason := j.conclusion()
	changed := j.drafted < len(j.entries) || v != j.draft.Verdict || reason != j.draft.Reason || j.full() != j.draftFull
	extend(&j.draft, j.entries[j.drafted:])
	j.drafted, j.draft.Verdict, j.draft.Reason, j.draftFull = len(j.entries), v, reason, j.full()
	return changed
}

// soFar returns the draft as the record of a service that was killed.
func (j *journal) soFar() reports.Result {
	j.mu.Lock()
	defer j.mu.Unlock()
	notes := []string{"The service did not come to its end. This is what it had judged by its last save."}
	if j.draftFull {
		notes = append(notes, "Later messages count in the verdict but are not shown. "+recordLimit)
	}
	return j.around(j.draft, notes)
}

func (j *journal) conclusion() (_ verdict.Verdict, reason string) {
	switch j.verdict {
	case verdict.None:
		return j.verdict, "no message was judged by a template"
	case verdict.Pass:
		if lack := j.admissions.lack(); lack != "" {
			return verdict.Inconc, lack
		}
	default:
	}
	return j.verdict, j.reason
}

func (j *journal) around(c reports.Case, notes []string) reports.Result {
	c.ID, c.Title, c.Status, c.Seconds = "serve", "The network with no script", reports.Ran, time.Since(j.started).Seconds()
	c.Verdict, c.Reason = j.conclusion()
	return reports.Result{
		Schema: reports.Schema, Verdict: c.Verdict, Started: j.started, Seconds: c.Seconds,
		Notes: notes, Cases: []reports.Case{c}, Tables: maps.Clone(j.tables),
	}
}

// extend adds entries to a case, in the order that they crossed the wire.
func extend(c *reports.Case, entries []journalEntry) {
	slices.SortStableFunc(entries, func(a, b journalEntry) int { return a.time.Compare(b.time) })
	for _, e := range entries {
		if e.packet != nil {
			c.Packets = append(c.Packets, *e.packet)
		}
		if e.message != nil {
			c.Messages = append(c.Messages, *e.message)
		}
		for _, s := range e.steps {
			step, message := len(c.Steps)+1, len(c.Messages)
			if e.message == nil {
				message = 0
			}
			c.Steps = append(c.Steps, reports.Step{Phase: reports.Body, Number: step, Text: s.text, Time: e.time, Verdict: s.verdict})
			for _, f := range s.findings {
				f.Step, f.Message = step, message
				c.Findings = append(c.Findings, f)
			}
			if s.match != nil {
				c.Checks = append(c.Checks, reports.Check{Phase: reports.Body, Step: step, Message: message, Match: *s.match})
			}
		}
	}
}

func (j *journal) notes(kept int) []string {
	notes := []string{fmt.Sprintf("%d messages were judged as they passed. What the user asked for, and whether a message was due, are not checked.", j.judged)}
	if left := int(j.listed.seen.Load()) - kept; left > 0 {
		notes = append(notes, fmt.Sprintf("%d later messages count in the verdict but are not shown. %s", left, recordLimit))
	}
	if j.unlisted.full(keptBytes / 2) {
		notes = append(notes, fmt.Sprintf("The capture has only the first %d packets of speech and TLS, or %d MiB of them.", keptMessages, keptBytes>>21))
	}
	if lack := j.admissions.lack(); lack != "" {
		notes = append(notes, "This cannot be a pass: "+lack+".")
	}
	for _, t := range j.order {
		if t.count > 1 {
			notes = append(notes, fmt.Sprintf("%d times: %s at %s, in %s from %s.", t.count, t.severity, t.path, t.message, cmp.Or(t.user, "no known user")))
		}
	}
	if j.untallied > 0 {
		notes = append(notes, fmt.Sprintf("%d findings beyond the first %d different ones count in the verdict but are not shown.", j.untallied, keptFindings))
	}
	return notes
}
