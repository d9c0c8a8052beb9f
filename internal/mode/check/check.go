// Package check judges the messages in captures and in text files.
package check

import (
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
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
	// Results is empty for the network's messages and for repeats. A datagram
	// of floor control may have several.
	Results []*Result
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

	outcome templates.Outcome
}

// Check says what was checked, as in "INVITE against Table 5.5.2.5.1-1 [EMERGENCY-CALL]".
func (r *Result) Check() string {
	if r.Template == "" {
		return strings.TrimLeft(r.Message+" (no template covers it: only its syntax was checked)", " ")
	}
	if len(r.Conditions) == 0 {
		return r.Message + " against " + r.outcome.Name
	}
	return r.Message + " against " + r.outcome.Name + " [" + strings.Join(r.Conditions, " ") + "]"
}

// Check passes each message of an input to take, in order and never two at
// once, and returns what limits the results.
func (c *Checker) Check(in *Input, take func(*Message) error) (warnings []string, err error) {
	if in.IsCapture() {
		return c.checkCapture(in, take)
	}
	return c.checkSaved(in, take)
}

// judge adds a result to the message: that of its SIP, or of one of its controls.
func (c *Checker) judge(m *Message, fields *field.Message, source string) (_ *Result, err error) {
	id := c.Template
	if id == "" && !m.Untabled {
		id = c.Templates.Pick(fields)
	}
	m.Context.Explain = c.explain
	if m.Context.Conditions, err = c.forcedFor(id); err != nil {
		return nil, err
	}
	o, err := c.Templates.Match(fields, id, m.Context)
	if err != nil {
		return nil, err
	}
	name := fields.Text("Method") + fields.Text("Status-Code")
	if fields != m.Fields {
		name = floor.Name(fields)
	}
	r := &Result{
		Source: source, Message: name, Template: id, outcome: o,
		Conditions: notNil(o.Conditions), Findings: m.findings(o.Findings), Unchecked: notNil(o.Unchecked),
	}
	if r.Verdict = verdict.Of(r.Findings); id == "" && r.Verdict == verdict.Pass {
		r.Verdict = verdict.None
	}
	if m.Frame > 0 {
		r.Packet = Packet{m.Frame, m.Time, m.From, m.To}
	}
	m.Results = append(m.Results, r)
	return r, nil
}

// findings adds what was noticed to a table's findings, one for each fault, and hides secrets.
func (m *Message) findings(findings []verdict.Finding) []verdict.Finding {
	for _, noticed := range m.Noticed {
		if !slices.ContainsFunc(findings, func(f verdict.Finding) bool { return f.Path == noticed.Path && f.Severity == noticed.Severity }) {
			findings = append(findings, noticed)
		}
	}
	for i, f := range findings {
		if f.Span != (field.Span{}) || strings.Contains(f.Got, "found: ") { // it quotes the message
			findings[i].Got = evidence.Scrub(f.Got, m.Data, m.Fields)
		}
	}
	return notNil(findings)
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
	if len(c.Forced) == 0 || id == "" {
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
