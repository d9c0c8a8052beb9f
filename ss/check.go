package ss

import (
	"fmt"
	"maps"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/tap"
)

// MessageCheck is a check on a message. Unlike Gomega's own, a failed one is a
// finding and the case goes on, so that one run shows all that is wrong.
type MessageCheck struct {
	message *Message
	path    string
}

// Check starts a check on a message.
func (s *Sim) Check(m *Message) MessageCheck { return MessageCheck{message: m} }

// At makes it a check on one field's text, for any Gomega matcher of strings.
func (a MessageCheck) At(path string) MessageCheck {
	a.path = path
	return a
}

// To applies the matcher, and reports whether it matched.
func (a MessageCheck) To(matcher types.GomegaMatcher) bool {
	m, s := a.message, a.message.sim
	var actual any = m // Gomega's own type for what it matches
	if a.path != "" {
		actual = m.Text(a.path)
	}
	matched, err := matcher.Match(actual)
	if err != nil {
		s.stop(verdict.Error, "the check could not be made: %v", err)
	}
	s.checked()
	if _, reported := matcher.(*TemplateMatcher); !matched && !reported {
		f := verdict.Finding{
			Severity: verdict.Failure, Basis: verdict.Core, Reference: "case " + s.testCase.id, Path: a.path,
			Expected: strings.TrimPrefix(strings.Join(strings.Fields(matcher.FailureMessage(actual)), " "), "Expected "),
			Got:      "nothing",
		}
		if n := m.fields.First(a.path); n != nil {
			f.Got, f.Span = n.Value, n.Span
		}
		s.report(m.String(), m.entry, f)
	}
	return matched
}

// TemplateMatcher is a Gomega matcher of a *Message against a template. It
// records each mismatch as a finding of the case.
type TemplateMatcher struct {
	id         string
	conditions map[string]bool
	values     Values
	outcome    templates.Outcome
}

// Values are what the ${names} of a template stand for.
type Values map[string][]string

// MatchTemplate returns a matcher for a template. Each condition, such as
// "EMERGENCY-CALL" or "not PRIVATE-CALL", is what the step calls for; the
// template's other conditions are inferred from the message.
func MatchTemplate(id string, conditions ...string) *TemplateMatcher {
	t := &TemplateMatcher{id: id, conditions: map[string]bool{}, values: Values{}}
	for _, condition := range conditions {
		name, negated := strings.CutPrefix(condition, "not ")
		t.conditions[name] = !negated
	}
	return t
}

// With gives a value that the template's rows refer to, in place of what the
// simulator knows by that name.
func (t *TemplateMatcher) With(name string, values ...string) *TemplateMatcher {
	t.values[name] = append([]string{}, values...)
	return t
}

// Match judges a *Message.
func (t *TemplateMatcher) Match(actual any) (bool, error) {
	m, ok := actual.(*Message)
	if !ok || m == nil {
		return false, fmt.Errorf("MatchTemplate needs a *ss.Message, not %T", actual)
	}
	s, context := m.sim, m.context
	context.Conditions, context.Values = t.conditions, maps.Clone(context.Values)
	maps.Copy(context.Values, s.User.asked)
	maps.Copy(context.Values, t.values)
	context.Explain = true
	if tap.Check != nil {
		tap.Check(m.fields, t.id, context)
	}
	var err error
	if t.outcome, err = s.templates.Match(m.fields, t.id, context); err != nil {
		return false, err
	}
	check := m.String() + " against " + t.outcome.Name
	if len(t.outcome.Conditions) > 0 {
		check += " [" + strings.Join(t.outcome.Conditions, " ") + "]"
	}
	s.excuseLeftover(m, t.outcome.Findings)
	s.checked()
	if t.id != "" {
		s.keepMatch(m.entry, s.tables.Record(s.templates, t.id, t.outcome))
	}
	s.report(check, m.entry, t.outcome.Findings...)
	s.leaveUnchecked(t.outcome.Unchecked...)
	return verdict.Of(t.outcome.Findings) == verdict.Pass, nil
}

// FailureMessage lists the findings.
func (t *TemplateMatcher) FailureMessage(any) string {
	text := "Expected the message to match " + t.outcome.Name
	for _, f := range t.outcome.Findings {
		text += fmt.Sprintf("\n  %s: expected %s, got %s", f.Path, f.Expected, f.Got)
	}
	return text
}

// NegatedFailureMessage says that the message matched.
func (t *TemplateMatcher) NegatedFailureMessage(any) string {
	return "Expected the message not to match " + t.outcome.Name
}
