package templates

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Context is what is known besides the message. A row that needs something
// absent from it is reported as unchecked.
type Context struct {
	PIXIT *settings.PIXIT
	// Live makes the PIXIT's defaults count as set.
	Live bool
	// Conditions are forced by the case; the others are inferred from the message.
	Conditions map[string]bool
	// Values are what the simulator knows. Several mean any of them, or, in a
	// list row, all of them in order.
	Values map[string][]string
	// Earlier holds the messages that rows refer back to.
	Earlier map[string]*field.Message
	// Continues is the class of the request whose dialog or publication this one continues.
	Continues classify.Class
	// Explain asks for Outcome.Rows.
	Explain bool
}

// Outcome is the result of matching a message against a table.
type Outcome struct {
	Name       string // such as "Table 5.5.2.5.1-1"
	Conditions []string
	Findings   []verdict.Finding
	Unchecked  []verdict.Unchecked
	Rows       []RowResult // in the order of Info.Rows
}

// Result is what became of one row.
type Result string

// The results of a row.
const (
	RowPassed        Result = "pass"
	RowFailed        Result = "fail"
	RowWarned        Result = "warn"
	RowUnchecked     Result = "unchecked"      // it needs something that is not known
	RowNotApplicable Result = "not applicable" // its condition is false
	RowSkipped       Result = "skipped"        // its field's parent is absent, or the cause has another finding
)

// RowResult is what became of one row, and the bytes that it judged, if any.
type RowResult struct {
	Result Result
	Span   field.Span
}

// judge holds the state of one match.
type judge struct {
	Context
	set     *Set
	table   *table
	message *field.Message
	workspace
	class   classify.Class // once a row has asked
	judged  []*field.Node  // the fields of the latest row
	blamed  []blame
	outcome Outcome
}

// workspace is the memory that one match leaves for the next.
type workspace struct {
	match    uint64        // counts the matches, from 1
	truths   []truth       // by condition slot
	doubts   []doubt       // by condition slot, where its truth is unknown
	reached  []reached     // by stop
	scratch  []*field.Node // backs the selections
	standIns []field.Node
	texts    []string // backs the values of operands
}

// blame records a finding, so that no other is made for the same fault.
type blame struct {
	path    string
	filter  string // tells apart fields of one name, such as b=AS and b=RS
	culprit *field.Node
	whole   bool // the fields at the path are wrong together, not one of them
	// A list that lacks one value and holds a forbidden one has two faults, whichever comes first in it.
	lacks, forbids bool
	severity       verdict.Severity
}

var judges = sync.Pool{New: func() any { return new(judge) }}

func (s *Set) newJudge(m *field.Message, c Context) *judge {
	j := judges.Get().(*judge)
	j.Context, j.set, j.message = c, s, m
	j.match++
	if len(j.reached) <= len(s.stops) {
		j.reached = make([]reached, len(s.stops)+1)
	}
	return j
}

func (j *judge) release() {
	j.scratch, j.standIns, j.texts = j.scratch[:0], j.standIns[:0], j.texts[:0]
	*j = judge{workspace: j.workspace}
	judges.Put(j)
}

func (j *judge) use(t *table) {
	n := len(t.conditions)
	j.table, j.truths, j.doubts = t, slices.Grow(j.truths[:0], n)[:n], slices.Grow(j.doubts[:0], n)[:n]
	clear(j.truths)
}

// Pick returns the ID of the table that covers a message, or "".
func (s *Set) Pick(m *field.Message, c Context) string { return s.pick(m, c, s.pickOrder) }

// PickOwn is Pick among a lab's own tables.
func (s *Set) PickOwn(m *field.Message, c Context) string {
	return s.pick(m, c, slices.DeleteFunc(slices.Clone(s.pickOrder), func(t *table) bool { return !t.own || t.replaced != "" }))
}

// Base returns the table that a table starts from, or "".
func (s *Set) Base(id string) string {
	if d := s.documents[id]; d != nil && d.modifies != id {
		return d.modifies
	}
	return ""
}

func (s *Set) pick(m *field.Message, c Context, among []*table) string {
	if m == nil || m.Node == nil {
		return ""
	}
	j := s.newJudge(m, c)
	defer j.release()
	for _, t := range among {
		j.use(t)
		if j.holds(t.picks).truth == yes {
			return t.id
		}
	}
	return ""
}

// Match judges a message by a table. The findings begin with the message's
// own faults, and an empty id gives only those.
func (s *Set) Match(m *field.Message, id string, c Context) (Outcome, error) {
	if m == nil || m.Node == nil {
		return Outcome{}, errors.New("no message to match")
	}
	j := s.newJudge(m, c)
	defer j.release()
	j.reportFaults()
	if id == "" {
		return j.outcome, nil
	}
	t, err := s.table(id)
	if err != nil {
		return Outcome{}, err
	}
	j.use(t)
	if err := j.force(); err != nil {
		return Outcome{}, err
	}
	j.outcome.Name = t.name
	for slot, cond := range t.conditions {
		if cond.public() && j.condition(slot).truth == yes {
			j.outcome.Conditions = append(j.outcome.Conditions, cond.name)
		}
	}
	if c.Explain {
		j.outcome.Rows = make([]RowResult, 0, len(t.rows))
	}
	for i := range t.rows {
		j.judged = nil
		result := j.row(&t.rows[i])
		if c.Explain {
			j.outcome.Rows = append(j.outcome.Rows, RowResult{result, extent(j.judged)})
		}
	}
	return j.outcome, nil
}

// extent is the span of the first field and of those that follow on from it,
// as the values of a list do.
func extent(nodes []*field.Node) (span field.Span) {
	const separator = len(",\r\n ")
	for i, n := range nodes {
		if i == 0 {
			span = n.Span
		} else if n.Span.Start <= span.End+separator {
			span.End = max(span.End, n.Span.End)
		}
	}
	return span
}

func (s *Set) table(id string) (*table, error) {
	switch t := s.tables[id]; {
	case t != nil && len(t.rows) > 0:
		return t, nil
	case s.documents[id] != nil:
		return nil, fmt.Errorf("template %s has no rows to judge a message by", id)
	default:
		return nil, s.unknownID(id)
	}
}

func tableName(id string) string {
	if id != "" && id[0] >= '0' && id[0] <= '9' {
		return "Table " + id
	}
	return "template " + id
}

func (j *judge) force() error {
	for name, value := range j.Conditions {
		slot := j.table.slot(name)
		if slot < 0 || !j.table.conditions[slot].public() {
			known := j.table.conditionNames((*condition).public)
			return fmt.Errorf("%s has no condition %q%s; it has %s", j.table.name, name, hint(name, known), listOr(known, "none"))
		}
		asks := j.table.conditions[slot].asks
		if asks == "" {
			j.truths[slot] = answerOf(value).truth
		} else if _, given := j.Values[asks]; !given {
			values := map[string][]string{asks: {strconv.FormatBool(value)}}
			maps.Copy(values, j.Values)
			j.Values = values
		}
	}
	return nil
}

func (j *judge) reportFaults() {
	for _, f := range j.message.Faults {
		finding := verdict.Finding{
			Severity: verdict.Warning, Basis: verdict.Core,
			Path: f.Path, Expected: f.Expected, Got: f.Got, Reference: f.Reference, Span: f.Span,
		}
		switch f.Gravity {
		case field.Breach:
			finding.Severity = verdict.Failure
		case field.Unconfirmed:
			finding.Basis = verdict.Unconfirmed
		case field.Tolerated:
		}
		j.outcome.Findings = append(j.outcome.Findings, finding)
	}
}

func (j *judge) row(w *row) Result {
	applies := j.holds(w.when)
	if applies.truth == no {
		return RowNotApplicable
	}
	found := j.find(w.test)
	result := j.try(w.test, found)
	j.judged = found.nodes
	switch {
	case result.truth == unknown && result.doubt.kind == noDoubt:
		if applies.truth == yes && len(found.parents) == 0 {
			return j.orphaned(w)
		}
		return RowSkipped
	case result.truth == yes && len(found.nodes) == 0 && j.reportedMissing(w.test):
		return RowSkipped // it holds only because its field is missing
	case applies.truth == unknown && result.truth == yes:
		return RowSkipped // it could not have failed
	case applies.truth == unknown:
		return j.unchecked(w, applies.doubt)
	case result.truth == unknown:
		return j.unchecked(w, result.doubt)
	case result.truth == yes:
		return RowPassed
	}
	return j.report(w, found, result.culprit)
}

func (j *judge) severity(w *row) verdict.Severity {
	return w.basis.Severity(j.PIXIT == nil || j.PIXIT.Profile == settings.ProfileTable)
}

func (j *judge) reportedMissing(t *test) bool {
	return slices.ContainsFunc(j.blamed, func(b blame) bool {
		return b.culprit == nil && b.path == t.name && b.filter == t.path[len(t.path)-1].Value
	})
}

// orphaned deals with a row whose field has no parent. If the row could have failed
// the client, and the parent's absence only warns, a pass would hide that it was not judged.
func (j *judge) orphaned(w *row) Result {
	parent := ""
	for _, b := range j.blamed {
		if rest, within := strings.CutPrefix(w.test.name, b.path); within && b.culprit == nil && strings.HasPrefix(rest, "/") {
			if b.severity == verdict.Failure {
				return RowSkipped
			}
			parent = b.path
		}
	}
	if parent == "" || j.severity(w) != verdict.Failure || w.test.optional || w.test.op == opAbsent {
		return RowSkipped
	}
	return j.leave(w, "there is no "+parent)
}

func (j *judge) report(w *row, found selection, culprit *field.Node) Result {
	b := blame{path: w.test.name, culprit: culprit, severity: j.severity(w)}
	b.filter, b.whole = w.test.path[len(w.test.path)-1].Value, !w.test.op.judgesEach()
	b.lacks, b.forbids = w.test.op == opHas && len(found.nodes) > 1, w.test.op == opExcept
	if j.alreadyReported(b) {
		return RowSkipped
	}
	j.blamed = append(j.blamed, b)
	finding := verdict.Finding{
		Severity: b.severity, Path: b.path, Expected: j.expected(w), Got: j.got(w.test, found, b.culprit),
		Basis: w.basis, Reference: w.ref, Row: w.String(),
	}
	finding.Expected += j.suspects(w, finding.Expected)
	if b.culprit != nil {
		finding.Span = b.culprit.Span
	}
	j.outcome.Findings = append(j.outcome.Findings, finding)
	if b.severity == verdict.Failure {
		return RowFailed
	}
	return RowWarned
}

func (j *judge) unchecked(w *row, why doubt) Result {
	if why.kind == noDoubt {
		return RowSkipped
	}
	return j.leave(w, j.set.explain(why))
}

func (j *judge) leave(w *row, reason string) Result {
	u := verdict.Unchecked{Path: w.test.name, Reason: reason}
	if !slices.Contains(j.outcome.Unchecked, u) {
		j.outcome.Unchecked = append(j.outcome.Unchecked, u)
	}
	return RowUnchecked
}

// alreadyReported reports whether the fault has a finding at least as severe:
// a warning never hides a failure.
func (j *judge) alreadyReported(b blame) bool {
	for _, earlier := range j.blamed {
		if earlier.severity == verdict.Warning && b.severity == verdict.Failure || earlier.lacks && b.forbids || earlier.forbids && b.lacks {
			continue
		}
		if earlier.path == b.path && earlier.filter == b.filter && (earlier.culprit == b.culprit || earlier.whole && b.whole) {
			return true
		}
	}
	// The scanner reports a missing field that a grammar requires.
	return b.culprit == nil && slices.ContainsFunc(j.message.Faults, func(f field.Fault) bool {
		return (f.Gravity == field.Breach || b.severity == verdict.Warning) && strings.EqualFold(f.Path, b.path)
	})
}
