package check

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// A case holds an input's first messages, then only those with a finding, and
// then only those that fail.
const (
	keepAll      = 1000
	keepFindings = 1500
	keepFailures = 2000
	// The bytes of all the inputs' messages and findings are shared out likewise: 8, 10 and 12 MiB.
	bytesForAll, bytesForFindings, bytesForFailures = 8 << 20, 10 << 20, 12 << 20
)

// Record makes the record of a run out of what a Checker found: a case for each
// input, and a step for each message that was judged.
type Record struct {
	checker *Checker
	result  reports.Result
	current reports.Case
	began   time.Time
	leftOut int
	bytes   int
	unread  string
}

// NewRecord starts a record. It must come before the checker's first Check.
func NewRecord(c *Checker) *Record {
	c.explain = true
	return &Record{checker: c, began: time.Now(), result: reports.Result{
		Schema: reports.Schema, Started: time.Now(), Tables: evidence.Tables{},
		Setups: []evidence.Setup{evidence.NewSetup(c.PIXIT, c.Templates)},
		Notes:  []string{"These messages were judged afterwards. What the user asked for, and whether a message was due, are not checked."},
	}}
}

// Add adds a message to the present input's case.
func (r *Record) Add(m *Message) {
	c, limit, room := &r.current, keepAll, bytesForAll
	r.unread = cmp.Or(r.unread, m.Unread)
	for _, result := range m.Missing {
		if c.Verdict = verdict.Worst(c.Verdict, result.Verdict); len(c.Steps) < 2*keepFailures {
			r.addStep(result, result.Source+": "+result.Check(), 0)
		}
	}
	if m.Sender == history.Other {
		return
	}
	for _, result := range m.Results {
		c.Verdict = verdict.Worst(c.Verdict, result.Verdict)
		if result.Verdict == verdict.Fail {
			limit, room = keepFailures, bytesForFailures
		} else if len(result.Findings) > 0 {
			limit, room = max(limit, keepFindings), max(room, bytesForFindings)
		}
	}
	if len(c.Messages) >= limit || r.bytes >= room {
		r.leftOut++
		for _, result := range m.Results {
			if result.Verdict == verdict.Fail && c.Reason == "" { // an input's first failure is kept without its message
				r.addStep(result, result.Source+": "+result.Message, 0)
			}
		}
		return
	}
	r.bytes += len(m.Data)
	c.Messages = append(c.Messages, m.logged())
	if m.Frame > 0 {
		c.Packets = append(c.Packets, reports.Packet{Time: m.Time, Stream: m.Stream, From: m.From, To: m.To, Data: m.Data})
	}
	for _, result := range m.Results {
		r.addStep(result, result.Source+": "+c.Messages[len(c.Messages)-1].Summary, len(c.Messages))
	}
}

func (r *Record) addStep(result *Result, text string, message int) {
	c := &r.current
	step := len(c.Steps) + 1
	r.bytes += evidence.Size(result.Findings)
	c.Steps = append(c.Steps, reports.Step{Phase: reports.Body, Number: step, Text: text, Time: result.Packet.Time, Verdict: result.Verdict})
	for _, f := range result.Findings {
		c.Findings = append(c.Findings, reports.Finding{Finding: f, Phase: reports.Body, Step: step, Check: result.Check(), Message: message})
		if f.Severity == verdict.Failure && c.Reason == "" {
			c.Reason = fmt.Sprintf("%s: %s: expected %s, got %s", result.Source, f.Path, f.Expected, f.Got)
		}
	}
	for _, u := range result.Unchecked {
		c.Unchecked = append(c.Unchecked, reports.Unchecked{Unchecked: u, Phase: reports.Body, Step: step})
	}
	if result.Template != "" {
		match := r.result.Tables.Record(r.checker.Templates, result.Template, result.judgement.Outcome)
		c.Checks = append(c.Checks, reports.Check{Phase: reports.Body, Step: step, Message: message, Match: match})
	}
}

func (m *Message) logged() reports.Message {
	logged := reports.Message{Time: m.Time, Direction: reports.FromClient}
	if m.Sender == history.Network {
		logged.Direction = reports.ToClient
	}
	if m.Frame > 0 {
		logged.Transport, logged.From, logged.To = "UDP", m.From.String(), m.To.String()
	}
	if m.Stream {
		logged.Transport = "TCP"
	}
	if m.Repeat {
		logged.Note = "retransmission"
	}
	if f := m.Fields; f != nil {
		const maxSummary = 40
		logged.Summary = textfile.Clip(strings.TrimSpace(f.Text("Method")+f.Text("Status-Code")+" "+f.Text("Reason-Phrase")), maxSummary)
		logged.Text, logged.Bytes = evidence.Mask(m.Data, f)
	} else {
		logged.Summary, logged.Text, logged.Bytes = m.nameOf(m.Media[0]), floor.Text(m.Data), m.Data
	}
	return logged
}

// EndInput closes the present input's case.
func (r *Record) EndInput(in *Input, warnings []string) {
	c := r.current
	c.ID, c.Title, c.Status, c.Seconds = in.Name, "Saved messages", reports.Ran, time.Since(r.began).Seconds()
	if in.IsCapture() {
		c.Title = "Capture"
	}
	if c.Verdict = verdict.Worst(c.Verdict, verdict.None); c.Verdict == verdict.None {
		c.Reason = "no message was judged by a template"
	}
	if r.unread != "" && c.Verdict != verdict.Fail {
		c.Verdict, c.Reason = verdict.Inconc, r.unread
	}
	if r.leftOut > 0 {
		warnings = append(warnings, fmt.Sprintf("%d later messages count in the verdict but are not shown, as the record holds %d of a file and %d MiB in all; --json lists every result", r.leftOut, keepAll, bytesForAll>>20))
	}
	for _, warning := range warnings {
		r.result.Notes = append(r.result.Notes, in.Name+": "+warning)
	}
	r.result.Cases, r.result.Seconds = append(r.result.Cases, c), time.Since(r.result.Started).Seconds()
	r.result.Verdict = verdict.Worst(r.result.Verdict, c.Verdict)
	r.current, r.began, r.leftOut, r.unread = reports.Case{}, time.Now(), 0, ""
}

// Result returns the record of the inputs that have ended.
func (r *Record) Result() reports.Result { return r.result }
