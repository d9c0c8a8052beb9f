// Package check judges the messages in captures and in text files.
package check

import (
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Checker judges inputs, one at a time.
type Checker struct {
	Templates *templates.Set
	PIXIT     *settings.PIXIT
	// Template, if set, judges every message in place of the one that picks it.
	Template string
	// Forced conditions apply to each table that has them.
	Forced map[string]bool
	// Clients are where the clients of a capture are; port 0 is any.
	Clients []netip.AddrPort

	explain    bool // keeps what became of each row, for a Record
	mu         sync.Mutex
	forcedIn   map[string]map[string]bool // by table
	conditions []string                   // of the tables used
}

// Message is a message between a client and the network.
type Message struct {
	history.Message
	// Missing holds the answers that were overdue when the message came.
	Missing []*Result
	// Results is empty for the network's messages and for repeats. A datagram
	// of floor control may have several.
	Results []*Result
	// Unread, in place of a message, says what a client sent that could not be read. The input then cannot pass.
	Unread string
}

// Result is the judgement of one message.
type Result struct {
	Source     string              `json:"source"`
	Message    string              `json:"message"` // the method, the status code or the floor message
	Template   string              `json:"template"`
	Conditions []string            `json:"conditions"`
	Verdict    verdict.Verdict     `json:"verdict"`
	Findings   []verdict.Finding   `json:"findings"`
	Unchecked  []verdict.Unchecked `json:"unchecked"`
	Packet     Packet              `json:"packet,omitzero"`

	judgement judge.Judgement
	forced    map[string]bool // the conditions that its table has
	// missing marks the finding of an answer that did not come.
	missing bool
}

// Check says what was checked, as in "INVITE against Table 5.5.2.5.1-1 [EMERGENCY-CALL]".
func (r *Result) Check() string {
	switch {
	case r.missing:
		return r.Message + ", and what followed it"
	case r.Template == "":
		return strings.TrimLeft(r.Message+" (no template covers it: only its syntax was checked)", " ")
	}
	return r.judgement.Heading(r.Message)
}

// Check passes each message of an input to take, in order and never two at
// once, and returns what limits the results.
func (c *Checker) Check(in *Input, take func(*Message) error) (warnings []string, err error) {
	if in.IsCapture() {
		return c.checkCapture(in, take)
	}
	return c.checkSaved(in, take)
}

// judge adds a result to the message: that of its SIP, or of one of its media plane messages.
func (c *Checker) judge(m *Message, fields *field.Message, source string) (_ *Result, err error) {
	demand := judge.Demand{Table: c.Template, Explain: c.explain}
	if m.Speech != 0 {
		demand.Table = ""
	}
	if len(c.Forced) > 0 {
		if demand.Conditions, err = c.forcedFor(judge.TableFor(c.Templates, fields, &m.Known, demand.Table)); err != nil {
			return nil, err
		}
	}
	j, err := judge.Message(c.Templates, fields, &m.Known, demand)
	if err != nil {
		return nil, err
	}
	for i, f := range j.Findings {
		if f.Span != (field.Span{}) || strings.Contains(f.Got, "found: ") { // it quotes the message
			j.Findings[i] = evidence.MaskFinding(f, m.Data, m.Fields)
		} else {
			j.Findings[i] = evidence.MaskFinding(f, nil, nil)
		}
	}
	r := &Result{
		Source: source, Message: m.nameOf(fields), Template: j.Table, Verdict: j.Verdict(), judgement: j, forced: demand.Conditions,
		Conditions: notNil(j.Conditions), Findings: notNil(j.Findings), Unchecked: notNil(j.Unchecked),
	}
	if m.Frame > 0 {
		r.Packet = Packet{m.Frame, m.Time, m.From, m.To}
	}
	if m.Speech == 0 || len(r.Findings) > 0 { // good speech is no message to list
		m.Results = append(m.Results, r)
	}
	return r, nil
}

func (m *Message) nameOf(fields *field.Message) string {
	switch {
	case fields == m.Fields:
		return fields.Text("Method") + fields.Text("Status-Code")
	case m.Speech != 0:
		return "RTP"
	}
	return floor.Name(fields)
}

// missing returns a result for each answer that did not come.
func missing(file string, answers []history.Missing) (results []*Result) {
	for _, a := range answers {
		j := judge.Judgement{}
		j.Notice(evidence.MaskFinding(a.Finding, nil, nil))
		results = append(results, &Result{
			Source: file + "#" + strconv.Itoa(a.Frame), Message: a.Name, Verdict: j.Verdict(), missing: true,
			Conditions: []string{}, Findings: j.Findings, Unchecked: []verdict.Unchecked{}, Packet: Packet{a.Frame, a.Time, a.From, a.To},
		})
	}
	return results
}

// notNil gives the scripts that read the JSON an empty list, not null.
func notNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// forcedFor gives each table the forced conditions that it has, as an input may mix kinds of message.
func (c *Checker) forcedFor(id string) (map[string]bool, error) {
	if id == "" {
		return nil, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.forcedIn[id] == nil {
		info, err := c.Templates.Describe(id)
		if err != nil {
			return nil, err
		}
		if c.forcedIn == nil {
			c.forcedIn = map[string]map[string]bool{}
		}
		c.forcedIn[id], c.conditions = maps.Clone(c.Forced), append(c.conditions, info.Conditions...)
		maps.DeleteFunc(c.forcedIn[id], func(name string, _ bool) bool { return !slices.Contains(info.Conditions, name) })
	}
	return c.forcedIn[id], nil
}

// UnusedConditions is an error if a forced condition is in none of the tables used so far.
func (c *Checker) UnusedConditions() error {
	slices.Sort(c.conditions)
	c.conditions = slices.Compact(c.conditions)
	unused := slices.DeleteFunc(slices.Sorted(maps.Keys(c.Forced)), func(name string) bool { return slices.Contains(c.conditions, name) })
	if len(unused) == 0 {
		return nil
	}
	return fmt.Errorf("--cond %s: no template of these messages has such a condition (they have: %s); --template chooses another",
		strings.Join(unused, ", "), strings.Join(c.conditions, ", "))
}
