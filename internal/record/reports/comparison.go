package reports

import (
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

var changeColours = map[evidence.Change]colour{
	evidence.Regressed: red, evidence.Missing: red, evidence.New: magenta,
	evidence.Undecided: yellow, evidence.Known: yellow, evidence.Fixed: green, evidence.Warned: faint,
}

// comparison words a new failure in full, and any other finding in a line.
func (l layout) comparison(c evidence.Comparison) string {
	var out strings.Builder
	for _, change := range c.Cases {
		text := fmt.Sprintf("was %s%s, now %s%s", shown(change.Was), change.WasRate.Remark(), shown(change.Now), change.NowRate.Remark())
		if change.Partial && change.Now == string(verdict.Pass) {
			text += ", " + partly
		}
		if change.Unstable {
			text += " (unstable)"
		}
		label := outcome{label: fmt.Sprintf("%-9s", shown(strings.ToUpper(string(change.Change)))), colour: changeColours[change.Change]}
		out.WriteString(l.heading(label, Case{ID: change.ID, Variant: change.Variant}.Name(), text))
		for _, line := range []string{change.Reason, change.Stopped} {
			if line != "" {
				out.WriteString("  " + shown(line) + "\n")
			}
		}
		for _, f := range change.Findings[:min(len(change.Findings), maxFindings)] {
			kind := string(f.Change) + " failure"
			if f.Severity != verdict.Failure {
				kind = string(f.Change) + " warning"
			}
			fmt.Fprintf(&out, "  %s: %s   %s\n", shown(kind), shown(f.Path), l.paint(faint, shown(f.Check)))
			if f.Change == evidence.New && f.Severity == verdict.Failure {
				_, details, _ := strings.Cut(l.finding(f.Finding, ""), "\n")
				out.WriteString(details)
			}
		}
		out.WriteString(leftOut(len(change.Findings), "findings"))
	}
	for _, note := range c.Notes {
		out.WriteString(l.paint(faint, "note: "+shown(note)) + "\n")
	}
	o := outcomeOf(Case{Verdict: c.Verdict})
	fmt.Fprintf(&out, "Against %s: %s. %s\n", shown(c.Baseline), l.paint(o.colour, o.name), c.Totals())
	return out.String()
}
