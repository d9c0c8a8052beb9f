package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxRungs bounds the messages shown of a flood. Any that was judged is shown too.
const maxRungs = 400

// rung is a line of a ladder diagram: a step, a message, or a gap in a flood.
type rung struct {
	Step    *Step
	Message *messageView
	LeftOut int
}

type messageView struct {
	Message
	Anchor string
	// Offset is the seconds since the case began.
	Offset   string
	Severity verdict.Severity
	Findings []Finding
	Matches  []*matchView
	Content  *content
}

// matchView is a table with the result of each row.
type matchView struct {
	Name, Title, Tally string
	Conditions         []string
	// Anchor is set for a routine match, whose rows are at the end of the page.
	Anchor string
	Rows   []rowView
}

// rowView holds only text that is safe to show.
type rowView struct {
	Result, Class, Path, Expected, Condition, Received, Source string
	// Line is where the message shows the row's bytes, from 1.
	Line int
}

func messageAnchor(caseAnchor string, position int) string {
	return fmt.Sprintf("%s-m%d", caseAnchor, position)
}

// ladder puts a case's steps among its messages, by time.
func (p *page) ladder(anchor string, c Case) []rung {
	findings, checks := map[int][]Finding{}, map[int][]Check{}
	for _, f := range c.Findings {
		findings[f.Message] = append(findings[f.Message], f)
	}
	for _, check := range c.Checks {
		checks[check.Message] = append(checks[check.Message], check)
	}
	var rungs []rung
	steps, began := c.Steps, beginning(c)
	for i, m := range c.Messages {
		// A quick client's message may come just before the step that judges it.
		judges := func(check Check) bool { return check.Phase == steps[0].Phase && check.Step == steps[0].Number }
		for ; len(steps) > 0 && (!steps[0].Time.After(m.Time) || slices.ContainsFunc(checks[i+1], judges)); steps = steps[1:] {
			rungs = append(rungs, rung{Step: &steps[0]})
		}
		if i >= maxRungs && findings[i+1] == nil && checks[i+1] == nil {
			if rungs[len(rungs)-1].LeftOut == 0 {
				rungs = append(rungs, rung{})
			}
			rungs[len(rungs)-1].LeftOut++
			continue
		}
		view := &messageView{
			Message: m, Anchor: messageAnchor(anchor, i+1), Offset: fmt.Sprintf("%.4f", m.Time.Sub(began).Seconds()),
			Findings: findings[i+1], Content: newContent(m, findings[i+1]),
		}
		for _, f := range view.Findings {
			view.Severity = graver(view.Severity, f.Severity)
		}
		for _, check := range checks[i+1] {
			view.Matches = append(view.Matches, p.match(check, view, i >= maxRungs))
		}
		rungs = append(rungs, rung{Message: view})
	}
	for i := range steps {
		rungs = append(rungs, rung{Step: &steps[i]})
	}
	return rungs
}

func beginning(c Case) (began time.Time) {
	if len(c.Messages) > 0 {
		began = c.Messages[0].Time
	}
	if len(c.Steps) > 0 && !c.Steps[0].Time.IsZero() && c.Steps[0].Time.Before(began) {
		began = c.Steps[0].Time
	}
	return began
}

func graver(a, b verdict.Severity) verdict.Severity {
	if a == verdict.Failure || b == verdict.Failure {
		return verdict.Failure
	}
	return verdict.Warning
}

// match fills in a table for a message. Every case has much the same preamble,
// so a clean match there, or in a flood, is shown once, without any one message's values.
func (p *page) match(check Check, m *messageView, flood bool) *matchView {
	table := p.Tables[check.Table]
	view := &matchView{Name: cmp.Or(table.Name, check.Table), Title: table.Title, Conditions: check.Conditions, Tally: tally(check.Rows)}
	routine := (check.Phase != Body || flood) && m.Findings == nil
	if routine {
		results := make([]byte, len(check.Rows))
		for i, row := range check.Rows {
			results[i] = row.Result[0]
		}
		key := fmt.Sprint(check.Table, check.Conditions, string(results))
		if p.routine[key] != nil {
			return p.routine[key]
		}
		p.routine[key], p.Routine = view, append(p.Routine, view)
		view.Anchor = fmt.Sprintf("t%d", len(p.Routine))
	}
	for i, row := range p.blankRows(check.Table)[:min(len(table.Rows), len(check.Rows))] {
		result, span := check.Rows[i].Result, check.Rows[i].Span
		row.Result, row.Class = string(result), strings.ReplaceAll(string(result), " ", "-")
		if !routine && (span != field.Span{}) {
			row.Received, row.Line = m.Content.quote(row.Path, span), m.Content.lineOf(span)
		}
		for _, f := range m.Findings {
			if f.Row == table.Rows[i].Row && (result == templates.RowFailed || result == templates.RowWarned) {
				row.Expected, row.Received = shown(f.Expected), shown(f.Got)
				row.Line = cmp.Or(m.Content.lineOf(f.Span), row.Line)
			}
		}
		view.Rows = append(view.Rows, row)
	}
	return view
}

func (p *page) blankRows(key string) []rowView {
	if p.tables[key] == nil {
		for _, row := range p.Tables[key].Rows {
			p.tables[key] = append(p.tables[key], rowView{
				Path: textfile.Safe(row.Path), Expected: shown(row.Expected), Condition: shown(row.Condition),
				Source: shown(string(row.Basis) + ": " + row.Reference),
			})
		}
	}
	return p.tables[key]
}

func tally(rows evidence.Rows) string {
	counts := map[templates.Result]int{}
	for _, row := range rows {
		counts[row.Result]++
	}
	var parts []string
	for _, result := range []templates.Result{templates.RowFailed, templates.RowWarned, templates.RowPassed,
		templates.RowUnchecked, templates.RowSkipped, templates.RowNotApplicable} {
		if counts[result] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[result], result))
		}
	}
	return strings.Join(parts, ", ")
}
