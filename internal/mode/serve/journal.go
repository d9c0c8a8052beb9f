package serve

import (
	"cmp"
	"fmt"
	"net/netip"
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
	// keptBytes bounds the messages with their findings, and half of it the packets that are only captured.
	keptBytes = 8 << 20
	// mostBytes also has room for the first message of each finding. Later findings are kept without theirs.
	mostBytes = 12 << 20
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
	listed, unlisted room
	// draft is the first drafted entries, as a case.
	draft     reports.Case
	drafted   int
	draftFull bool

	admissions admissions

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

// room is what one kind of packet has taken of the record.
type room struct {
	seen  atomic.Int64 // kept or not
	bytes atomic.Int64 // of those kept
}

func (r *room) full(limit int64) bool {
	return r.seen.Load() >= keptMessages || r.bytes.Load() >= limit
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
		admissions: admissions{users: map[string]admission{}, strangers: map[netip.AddrPort]bool{}},
	}
}

func (j *journal) full() bool { return j.listed.full(keptBytes) }

// wants reports whether a packet with no findings would be kept or watched, and counts it if not.
func (j *journal) wants(packet transport.Packet) bool {
	if packet.Plane == transport.Sealed || packet.Plane == transport.Media && !floor.Holds(packet.Data) {
		return !j.unlisted.full(keptBytes / 2)
	}
	if j.watch == nil && j.full() {
		j.listed.seen.Add(1)
		return false
	}
	return true
}

func (j *journal) sent(packet transport.Packet) {
	if j.wants(packet) {
		j.keep(wirelog.Sent(packet), nil, nil)
	}
}

// add takes a received message, and what was made of it.
func (j *journal) add(entry *wirelog.Entry, judgements ...judgement) {
	var novel []judgement // with only the findings that are new
	for _, judged := range judgements {
		if judged.Table != "" {
			j.judged++
		}
		j.verdict = verdict.Worst(j.verdict, judged.Verdict())
		if judged.Findings = j.count(entry, judged); judged.Findings != nil {
			judged.Rows = nil
			novel = append(novel, judged)
		}
	}
	j.keep(entry, judgements, novel)
}

func (j *journal) keep(e *wirelog.Entry, judgements, novel []judgement) {
	taken, limit := &j.listed, int64(keptBytes)
	if e.Unlisted {
		taken, limit = &j.unlisted, keptBytes/2
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case !taken.full(limit), novel != nil && taken.bytes.Load() < mostBytes:
		j.entries = append(j.entries, j.condense(e, judgements))
		size := len(e.Data)
		for _, judged := range judgements {
			size += evidence.Size(judged.Findings)
		}
		taken.bytes.Add(int64(size))
	case novel != nil:
		j.entries = append(j.entries, journalEntry{time: e.Time, steps: j.condense(e, novel).steps})
	}
	taken.seen.Add(1)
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

// count tallies a message's findings, prints those that are due, and returns those that are new.
func (j *journal) count(entry *wirelog.Entry, judged judgement) (novel []verdict.Finding) {
	var due []verdict.Finding
	times := 0
	for _, f := range judged.Findings {
		key := findingKey{judged.user, judged.name, f.Path, cmp.Or(f.Row, f.Reference), f.Severity}
		t := j.tallies[key]
		if t == nil && len(j.tallies) >= keptFindings && (f.Severity != verdict.Failure || j.reason != "") { // the first failure is always kept
			j.untallied++
			continue
		}
		if t == nil {
			t, novel = &tally{findingKey: key}, append(novel, f)
			j.tallies[key], j.order = t, append(j.order, t)
		}
		if t.count++; t.count == 1 || time.Since(t.printed) >= reprintAfter && j.mayPrint() {
			f = evidence.MaskFinding(f, entry.Data, entry.Fields)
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
		f = evidence.MaskFinding(f, e.Data, e.Fields)
		findings = append(findings, reports.Finding{Finding: f, Phase: reports.Body, Check: j.Heading(j.name)})
	}
	return findings
}
