package reports

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitTotals
	Suite junitSuite `xml:"testsuite"`
}

type junitTotals struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Time     string `xml:"time,attr"`
}

type junitSuite struct {
	junitTotals
	Skipped    int              `xml:"skipped,attr"`
	Timestamp  string           `xml:"timestamp,attr"`
	Properties *junitProperties `xml:"properties"`
	Cases      []junitCase      `xml:"testcase"`
	Output     string           `xml:"system-out,omitempty"`
}

type junitProperties struct {
	List []junitProperty `xml:"property"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitOutcome `xml:"failure"`
	Error   *junitOutcome `xml:"error"`
	Skipped *junitOutcome `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

// junitOutcome names the outcome in its message and its text as well as its
// type, as CI servers differ in which of the three they show.
type junitOutcome struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

func renderJUnit(r Result) ([]byte, error) {
	suite := junitSuite{
		junitTotals: junitTotals{Name: "mcptt-ss", Tests: len(r.Cases), Time: junitTime(r.Seconds)},
		Timestamp:   r.Started.UTC().Format("2006-01-02T15:04:05"),
		Output:      layout{}.runNotes(r),
	}
	if len(r.Setups) > 0 {
		setup := r.Setups[0]
		suite.Properties = &junitProperties{[]junitProperty{{"tool", shown(setup.Tool)}, {"templates", shown(setup.Templates.Digest)}}}
		for _, setup := range r.Setups {
			if device := (junitProperty{"device", shown(setup.Name())}); !slices.Contains(suite.Properties.List, device) {
				suite.Properties.List = append(suite.Properties.List, device)
			}
		}
	}
	for _, c := range r.Cases {
		suite.add(c)
	}
	suite.addRun(r)
	data, err := xml.MarshalIndent(junitSuites{junitTotals: suite.junitTotals, Suite: suite}, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, data), err
}

// addRun adds an error for a run that is not whole, or that judged nothing. CI
// servers take skipped cases for good ones.
func (s *junitSuite) addRun(r Result) {
	var outcome junitOutcome
	switch counts := countOutcomes(r); {
	case r.Partial:
		outcome = junitOutcome{Type: "partial", Message: "the run is partial: it has not ended, was stopped, or lacks a shard"}
		if counts[notRun] > 0 {
			outcome.Message += "; " + plural(counts[notRun], "case") + " did not run"
		}
	case counts[notApplicable] == len(r.Cases):
		outcome = junitOutcome{Type: unjudged.name, Message: "no case ran"}
	default:
		return
	}
	outcome.Text = outcome.Message
	s.Cases = append(s.Cases, junitCase{Name: "the whole run", Class: "mcptt-ss", Time: junitTime(0), Error: &outcome})
	s.Tests++
	s.Errors++
}

func (s *junitSuite) add(c Case) {
	family, _, _ := strings.Cut(c.ID, ".")
	// The name leaves out the title, so that a reworded case keeps its history.
	entry := junitCase{Name: shown(c.Name()), Class: "mcptt-ss." + shown(family), Time: junitTime(c.Seconds)}
	kind, text := outcomeOf(c), layout{}.caseEnd(c)
	outcome := &junitOutcome{Message: kind.name, Text: text}
	if reason := cmp.Or(c.Reason, firstFailure(c)); reason != "" {
		outcome.Message += ": " + shown(reason)
	}
	if c.Stopped != nil && c.Stopped.Verdict != c.Verdict {
		outcome.Message += "; " + shown(c.Where())
	}
	if c.Unstable {
		outcome.Message += " (unstable)"
	}
	switch kind {
	case passed:
		entry.Output = text
	case failed:
		outcome.Type, entry.Failure = kind.name, outcome
		s.Failures++
	case notApplicable, notRun:
		entry.Skipped = outcome
		s.Skipped++
	default:
		outcome.Type, entry.Error = kind.name, outcome
		s.Errors++
	}
	s.Cases = append(s.Cases, entry)
}

func firstFailure(c Case) string {
	for _, f := range c.Findings {
		if f.Severity == verdict.Failure {
			return gist(f)
		}
	}
	return ""
}

func junitTime(seconds float64) string { return fmt.Sprintf("%.3f", seconds) }
