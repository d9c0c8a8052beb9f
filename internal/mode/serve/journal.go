package serve

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// What a service keeps and prints. docs/serve.md states the limits.
const (
	keptMessages = 2000 // and as many packets that are only captured
	keptFindings = 1000 // different ones, each with its first message
	// A finding is printed again once it has not been for reprintAfter.
	reprintAfter   = 5 * time.Second
	linesPerSecond = 20
)

// journal is the record of a service, and its live account. Any goroutine may
// call sent; the rest belongs to the network's.
type journal struct {
	templates *templates.Set
	console   *reports.Console
	watch     func(reports.Message, []reports.Finding)
	started   time.Time

	mu               sync.Mutex // guards entries, tables and the calls of watch
	entries          []journalEntry
	tables           evidence.Tables
	listed, unlisted atomic.Int64 // how many there have been, kept or not

	verdict verdict.Verdict
	reason  string
	judged  int
	tallies map[findingKey]*tally
	order   []*tally
	// untallied counts the findings beyond keptFindings.
	untallied int

	second       time.Time // in which lines have been printed
	lines        int
	faultPrinted time.Time
}

// journalEntry is a packet as the record shows it. It holds none of the
// packet's fields, which take ten times the room.
type journalEntry struct {
	time    time.Time
	packet  *reports.Packet  // nil if the capture has it in another form
	message *reports.Message // nil if it is only captured
	steps   []journalStep
}

// journalStep is a judgement as the record shows it.
type journalStep struct {
	text     string
	verdict  verdict.Verdict
	findings []reports.Finding
	match    *evidence.Match
}

// findingKey is what the repeats of a finding share.
type findingKey struct {
	user, message, path, row string
	severity                 verdict.Severity
}

type tally struct {
	findingKey
	count   int
	printed time.Time
}

func newJournal(set *templates.Set, console *reports.Console) *journal {
	return &journal{
		templates: set, console: console, started: time.Now(), verdict: verdict.None,
		tables: evidence.Tables{}, tallies: map[findingKey]*tally{},
	}
}

func (j *journal) full() bool { return j.listed.Load() >= keptMessages }

// wants reports whether a packet with no findings would be kept or watched, and counts it if not.
func (j *journal) wants(packet transport.Packet) bool {
	if packet.Plane == transport.Sealed || packet.Plane == transport.Media && !floor.Holds(packet.Data) {
		return j.unlisted.Load() < keptMessages
	}
	if j.watch == nil && j.full() {
		j.listed.Add(1)
		return false
	}
	return true
}

func (j *journal) sent(packet transport.Packet) {
	if j.wants(packet) {
		j.keep(wirelog.Sent(packet), nil, false)
	}
}

// add takes a received message, and what was made of it.
func (j *journal) add(entry *wirelog.Entry, judgements ...judgement) {
	novel := false
	for _, judged := range judgements {
		if judged.Table != "" {
			j.judged++
		}
		j.verdict = verdict.Worst(j.verdict, judged.Verdict())
		if len(judged.Findings) > 0 {
			novel = j.count(entry, judged) || novel
		}
	}
	j.keep(entry, judgements, novel)
}

func (j *journal) keep(e *wirelog.Entry, judgements []judgement, always bool) {
	counter := &j.listed
	if e.Unlisted {
		counter = &j.unlisted
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if counter.Add(1) <= keptMessages || always {
		j.entries = append(j.entries, j.condense(e, judgements))
	}
	if j.watch != nil && (!e.Unlisted || judgements != nil) {
		var findings []reports.Finding
		for _, judged := range judgements {
			findings = append(findings, judged.findingsIn(e)...)
		}
		j.watch(e.InReport(), findings)
	}
}

func (j *journal) condense(e *wirelog.Entry, judgements []judgement) journalEntry {
	kept := journalEntry{time: e.Time}
	if e.Captured() && e.Data != nil {
		kept.packet = new(e.InCapture())
	}
	if !e.Unlisted {
		kept.message = new(e.InReport())
	}
	for _, judged := range judgements {
		step := journalStep{text: judged.name + " from " + cmp.Or(judged.user, e.Remote.String()), verdict: judged.Verdict(), findings: judged.findingsIn(e)}
		if judged.Rows != nil {
			step.match = new(j.tables.Record(j.templates, judged.Table, judged.Outcome))
		}
		kept.steps = append(kept.steps, step)
	}
	return kept
}

// count tallies a message's findings, prints those that are due, and reports whether any is new.
func (j *journal) count(entry *wirelog.Entry, judged judgement) (novel bool) {
	var due []verdict.Finding
	times := 0
	for _, f := range judged.Findings {
		key := findingKey{judged.user, judged.name, f.Path, cmp.Or(f.Row, f.Reference), f.Severity}
		t := j.tallies[key]
		if t == nil && len(j.tallies) == keptFindings {
			j.untallied++
			continue
		}
		if t == nil {
			t, novel = &tally{findingKey: key}, true
			j.tallies[key], j.order = t, append(j.order, t)
		}
		if t.count++; t.count == 1 || time.Since(t.printed) >= reprintAfter && j.mayPrint() {
			f.Got = evidence.Scrub(f.Got, entry.Data, entry.Fields)
			t.printed, due, times = time.Now(), append(due, f), max(times, t.count)
		}
	}
	if due == nil {
		return novel
	}
	heading := fmt.Sprintf("WARN  %s  %s: %s", clock(), cmp.Or(judged.user, entry.Remote.String()), judged.Heading(judged.name))
	if i := slices.IndexFunc(due, func(f verdict.Finding) bool { return f.Severity == verdict.Failure }); i >= 0 {
		heading = "FAIL" + strings.TrimPrefix(heading, "WARN")
		j.reason = cmp.Or(j.reason, fmt.Sprintf("%s: %s: expected %s, got %s", judged.name, due[i].Path, due[i].Expected, due[i].Got))
	}
	if times > 1 {
		heading += fmt.Sprintf("  (%d times so far)", times)
	}
	j.console.Findings(heading, due)
	return novel
}

func clock() string { return time.Now().Format(time.TimeOnly) }

func (j *journal) mayPrint() bool {
	if now := time.Now(); now.Sub(j.second) >= time.Second {
		j.second, j.lines = now, 0
	}
	j.lines++
	return j.lines <= linesPerSecond
}

// say prints what has happened, unless too much is happening.
func (j *journal) say(format string, names ...string) {
	if !j.mayPrint() {
		return
	}
	args := make([]any, len(names)) // fmt's own type
	for i, name := range names {
		args[i] = name
	}
	j.console.Say("      " + clock() + "  " + fmt.Sprintf(format, args...))
}

// broke records a fault of the simulator.
func (j *journal) broke(cause string) {
	if j.verdict != verdict.Error {
		j.verdict, j.reason = verdict.Error, "the simulator failed: "+cause
	}
	if time.Since(j.faultPrinted) >= reprintAfter {
		j.faultPrinted = time.Now()
		j.console.Findings("ERROR "+clock()+"  the simulator failed: "+cause, nil)
	}
}

func (j judgement) findingsIn(e *wirelog.Entry) []reports.Finding {
	var findings []reports.Finding
	for _, f := range j.Findings {
		f.Got = evidence.Scrub(f.Got, e.Data, e.Fields)
		findings = append(findings, reports.Finding{Finding: f, Phase: reports.Body, Check: j.Heading(j.name)})
	}
	return findings
}

// result returns the record: one case, with a step for each message that was judged.
func (j *journal) result() reports.Result {
	j.mu.Lock()
	defer j.mu.Unlock()
	seconds := time.Since(j.started).Seconds()
	c := reports.Case{ID: "serve", Title: "The network with no script", Status: reports.Ran, Verdict: j.verdict, Reason: j.reason, Seconds: seconds}
	if c.Verdict == verdict.None {
		c.Reason = "no message was judged by a template"
	}
	slices.SortStableFunc(j.entries, func(a, b journalEntry) int { return a.time.Compare(b.time) })
	for _, e := range j.entries {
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
	return reports.Result{
		Schema: reports.Schema, Verdict: c.Verdict, Started: j.started, Seconds: seconds,
		Notes: j.notes(len(c.Messages)), Cases: []reports.Case{c}, Tables: j.tables,
	}
}

func (j *journal) notes(kept int) []string {
	notes := []string{fmt.Sprintf("%d messages were judged as they passed. What the user asked for, and whether a message was due, are not checked.", j.judged)}
	if left := int(j.listed.Load()) - kept; left > 0 {
		notes = append(notes, fmt.Sprintf("%d later messages, with no new finding, count in the verdict but are not shown.", left))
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
