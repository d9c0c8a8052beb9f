package operator

import (
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// A feed's page has the latest feedRows ladders, of feedMessages each, or
// up to twice that where an answer would be parted from its request.
const (
	feedRows     = 20
	feedMessages = 25
)

// Feed shows on a console the messages of a network that has no cases. Its
// methods must be called one at a time.
type Feed struct {
	console               *Console
	ladder                reports.Case
	index, count, failing int
}

// Feed turns the console over to a feed.
func (c *Console) Feed() *Feed {
	c.change(func() { c.status.Serving, c.status.Awaited, c.maxRows = true, "No messages yet", feedRows })
	return &Feed{console: c}
}

// Add shows a message with its findings. A request is judged after it has been
// answered, so it comes late, and is put in its place by time.
func (f *Feed) Add(m reports.Message, findings []reports.Finding) {
	l := &f.ladder
	if l.Status != reports.NotRun {
		f.index++
		*l = reports.Case{Title: "From " + m.Time.Format(time.TimeOnly), Status: reports.NotRun, Verdict: verdict.None}
	}
	at := len(l.Messages)
	for at > 0 && l.Messages[at-1].Time.After(m.Time) {
		at--
	}
	l.Messages, l.Findings = slices.Insert(slices.Clone(l.Messages), at, m), slices.Clone(l.Findings)
	for i := range l.Findings {
		if l.Findings[i].Message > at {
			l.Findings[i].Message++
		}
	}
	for _, finding := range findings {
		finding.Message = at + 1
		l.Findings = append(l.Findings, finding)
	}
	f.count++
	l.ID = fmt.Sprintf("messages %d to %d", f.count-len(l.Messages)+1, f.count)
	if slices.ContainsFunc(findings, func(f reports.Finding) bool { return f.Severity == verdict.Failure }) {
		l.Verdict = verdict.Fail
		f.failing++
	}
	l.Seconds = l.Messages[len(l.Messages)-1].Time.Sub(l.Messages[0].Time).Seconds()
	if n := len(l.Messages); n >= feedMessages && m.Direction != reports.ToClient || n == 2*feedMessages {
		l.Status = reports.Ran
	}
	f.console.Show(f.index, *l, nil)
	f.console.Awaiting(fmt.Sprintf("Messages: %d. With failures: %d.", f.count, f.failing))
}

// End shows the verdict of the whole record.
func (f *Feed) End(v verdict.Verdict) {
	if len(f.ladder.Messages) > 0 {
		f.ladder.Status = reports.Ran
		f.console.Show(f.index, f.ladder, nil)
	}
	f.console.change(func() { f.console.status.Verdict = v })
}
