package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// What is shown of a client's text is bounded; result.json has it whole.
const (
	maxText     = 600
	maxFindings = 50
)

func shown(text string) string { return textfile.Clip(text, maxText) }

// colour is the parameter of an ANSI SGR sequence.
type colour string

const (
	red     colour = "1;31"
	green   colour = "32"
	yellow  colour = "1;33"
	magenta colour = "1;35"
	faint   colour = "2"
)

// outcome is a case's status and verdict as one.
type outcome struct {
	name, label string
	colour      colour
}

var (
	passed        = outcome{"pass", "PASS", green}
	failed        = outcome{"fail", "FAIL", red}
	inconclusive  = outcome{"inconc", "INCONC", yellow}
	broke         = outcome{"error", "ERROR", magenta}
	unjudged      = outcome{"none", "NONE", yellow}
	notApplicable = outcome{"not applicable", "N/A", faint}
	notRun        = outcome{"not run", "SKIP", faint}
)

var outcomes = []outcome{passed, failed, inconclusive, broke, unjudged, notApplicable, notRun}

func countOutcomes(r Result) map[outcome]int {
	counts := map[outcome]int{}
	for _, c := range r.Cases {
		counts[outcomeOf(c)]++
	}
	return counts
}

func outcomeOf(c Case) outcome {
	switch {
	case c.Status == NotApplicable:
		return notApplicable
	case c.Status == NotRun:
		return notRun
	case c.Verdict == verdict.Pass:
		return passed
	case c.Verdict == verdict.Fail:
		return failed
	case c.Verdict == verdict.Inconc:
		return inconclusive
	case c.Verdict == verdict.Error:
		return broke
	}
	return unjudged
}

// layout words results as text, for the console and for JUnit.
type layout struct{ coloured bool }

func (l layout) paint(c colour, text string) string {
	if !l.coloured {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

func (l layout) heading(o outcome, id, text string) string {
	return strings.TrimRight(fmt.Sprintf("%s  %s   %s", l.paint(o.colour, fmt.Sprintf("%-4s", o.label)), shown(id), text), " ") + "\n"
}

// caseEnd gives each failed check a heading. Any other case has one
// heading, and a pass with nothing to remark on has no more than that.
func (l layout) caseEnd(c Case) string {
	var failures, warnings []Finding
	for _, f := range c.Findings {
		if f.Severity == verdict.Failure {
			failures = append(failures, f)
		} else {
			warnings = append(warnings, f)
		}
	}
	var out strings.Builder
	switch o := outcomeOf(c); {
	case o == failed && len(failures) > 0: // the findings are the reason
	case o == notApplicable || o == notRun:
		out.WriteString(l.heading(o, c.Name(), strings.TrimSuffix(o.name+": "+shown(c.Reason), ": ")))
	default:
		text := fmt.Sprintf("%s (%.2fs)", shown(c.Title), c.Seconds)
		if c.partlyPassed() {
			o.colour, text = yellow, text+", "+l.paint(yellow, partly)
		}
		out.WriteString(l.heading(o, c.Name(), text))
		if c.Reason != "" {
			fmt.Fprintf(&out, "  %s\n", textfile.Clip(c.Reason, 4*maxText))
		}
	}
	previous := ""
	for _, f := range failures[:min(len(failures), maxFindings)] {
		if check := checkName(f); check != previous {
			out.WriteString(l.heading(outcomeOf(c), c.Name(), check))
			previous = check
		}
		out.WriteString(l.finding(f.Finding, ""))
	}
	out.WriteString(leftOut(len(failures), "failures"))
	for _, f := range warnings[:min(len(warnings), maxFindings)] {
		out.WriteString(l.finding(f.Finding, "   "+checkName(f)))
	}
	out.WriteString(leftOut(len(warnings), "warnings"))
	out.WriteString(l.unchecked(c.Unchecked))
	for _, line := range c.gaps() {
		out.WriteString("  " + shown(line) + "\n")
	}
	return out.String()
}

func stepName(phase Phase, number int) string {
	if phase == Preamble || phase == Postamble {
		return fmt.Sprintf("%s step %d", phase, number)
	}
	return fmt.Sprintf("step %d", number)
}

func gist(f Finding) string {
	return fmt.Sprintf("%s: expected %s, got %s", f.Path, f.Expected, f.Got)
}

func checkName(f Finding) string {
	return strings.TrimSuffix(stepName(f.Phase, f.Step)+": "+shown(f.Check), ": ")
}

// finding says what to change. where follows the path of a warning, which has
// no heading of its own.
func (l layout) finding(f verdict.Finding, where string) string {
	lines := []string{"  " + shown(f.Path), "    expected  " + shown(f.Expected), "    got       " + shown(f.Got)}
	if sources := slices.DeleteFunc([]string{f.Reference, f.Row}, func(s string) bool { return s == "" }); len(sources) > 0 {
		lines = append(lines, "    see       "+shown(strings.Join(sources, "; ")))
	}
	if f.Severity != verdict.Failure {
		lines[0] = "  warning: " + shown(f.Path)
		if f.Basis != "" {
			lines[0] += " (" + shown(string(f.Basis)) + ")"
		}
		lines[0] += where
		for i := range lines {
			lines[i] = l.paint(faint, lines[i])
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// unchecked gives a line to each reason.
func (l layout) unchecked(items []Unchecked) string {
	var reasons []string
	paths := map[string][]string{}
	for _, item := range items {
		if paths[item.Reason] == nil {
			reasons = append(reasons, item.Reason)
		}
		if !slices.Contains(paths[item.Reason], item.Path) {
			paths[item.Reason] = append(paths[item.Reason], item.Path)
		}
	}
	var out strings.Builder
	for _, reason := range reasons[:min(len(reasons), maxFindings)] {
		out.WriteString(l.paint(faint, "  not checked: "+shown(strings.Join(paths[reason], ", "))+": "+shown(reason)) + "\n")
	}
	return out.String() + leftOut(len(reasons), "reasons for not checking")
}

func leftOut(count int, what string) string {
	if count <= maxFindings {
		return ""
	}
	return fmt.Sprintf("  ... and %d more %s; the JSON has them all\n", count-maxFindings, what)
}

func (l layout) runNotes(r Result) string {
	var out strings.Builder
	for _, note := range r.Notes {
		out.WriteString(l.paint(faint, "note: "+shown(note)) + "\n")
	}
	var changed, unstable []string
	for _, setup := range r.Setups {
		for _, id := range setup.Templates.Changed {
			changed = withNew(changed, id)
		}
	}
	if changed != nil {
		out.WriteString(l.paint(yellow, "These templates are not as shipped: "+shown(strings.Join(changed, ", "))) + "\n")
	}
	if relaxed := r.Relaxed(); relaxed != nil {
		out.WriteString(l.paint(yellow, "The judging is relaxed by "+shown(strings.Join(relaxed, ", "))) + "\n")
	}
	if coverage, whole := r.coverage(); !whole {
		out.WriteString(l.paint(yellow, "The verdict is of "+coverage+".") + "\n")
	}
	for _, c := range r.Cases {
		if c.Unstable {
			unstable = withNew(unstable, Case{ID: c.ID, Variant: c.Variant}.Name())
		}
	}
	if unstable != nil {
		out.WriteString(l.paint(yellow, "Unstable, with repeats that differ in their verdicts: "+shown(strings.Join(unstable, ", "))) + "\n")
	}
	if r.Partial {
		out.WriteString(l.paint(yellow, "The run is partial: it ended before every selected case had.") + "\n")
	}
	return out.String()
}

func (l layout) summary(r Result) string {
	counts, partial, warnings := countOutcomes(r), countPartlyPassed(r), 0
	for _, c := range r.Cases {
		for _, f := range c.Findings {
			if f.Severity != verdict.Failure {
				warnings++
			}
		}
	}
	var parts []string
	for _, o := range outcomes {
		if counts[o] == 0 {
			continue
		}
		part := fmt.Sprintf("%d %s", counts[o], o.name)
		if o == passed && partial > 0 {
			part += fmt.Sprintf(" (%d %s)", partial, partly)
		}
		parts = append(parts, part)
	}
	if warnings > 0 {
		parts = append(parts, plural(warnings, "warning"))
	}
	o := outcomeOf(Case{Verdict: r.Verdict})
	if o == passed && partial > 0 {
		o.colour = yellow
	}
	line := fmt.Sprintf("Verdict: %s. %s in %s: %s", l.paint(o.colour, o.name), plural(len(r.Cases), "case"), runTime(r), strings.Join(parts, ", "))
	return strings.TrimSuffix(line, ": ") + "\n"
}

// runTime tells the time spent on timers apart, unless cases waited side by side.
func runTime(r Result) string {
	var waited float64
	for _, c := range r.Cases {
		waited += c.Waited
	}
	if waited < 1 || waited > r.Seconds {
		return fmt.Sprintf("%.1fs", r.Seconds)
	}
	return fmt.Sprintf("%.1fs (%.1fs on timers)", r.Seconds, waited)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
