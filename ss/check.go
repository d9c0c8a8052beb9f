package ss

import (
	"fmt"
	"maps"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge"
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
		s.x.Stop(verdict.Error, "the check could not be made: %v", err)
	}
	s.x.Checked()
	if _, reported := matcher.(*TemplateMatcher); !matched && !reported {
		f := verdict.Finding{
			Severity: verdict.Failure, Basis: verdict.Core, Reference: s.x.Reference(), Path: a.path,
			Expected: strings.TrimPrefix(strings.Join(strings.Fields(matcher.FailureMessage(actual)), " "), "Expected "),
			Got:      "nothing",
		}
		if n := m.in.Fields.First(a.path); n != nil {
			f.Got, f.Span = n.Value, n.Span
		}
		s.x.Report(m.String(), m.in.Entry, f)
	}
	return matched
}

// TemplateMatcher is a Gomega matcher of a *Message against a template. It
// records each mismatch as a finding of the case.
type TemplateMatcher struct {
	id         string
	conditions map[string]bool
	values     Values
	outcome    judge.Judgement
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
	// Only what the user asked for is a target, and the case may have said what the call is.
	values := Values{"target": nil}
	if session := m.in.Session; session != nil && session.KindStated {
		values["floor-kind"] = []string{session.Kind}
	}
	maps.Copy(values, m.sim.User.asked)
	maps.Copy(values, t.values)
	if t.id == "" {
		m.in.SyntaxOnly = true
	}
	var err error
	if t.outcome, err = m.sim.x.Match(m.in, judge.Demand{Table: t.id, Conditions: t.conditions, Values: values}); err != nil {
		return false, err
	}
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
