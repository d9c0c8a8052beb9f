package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// partly is what every rendering calls a case or a purpose that is partial.
const partly = "partly verified"

// Stop is where and why a case ended before its script had.
type Stop struct {
	Phase Phase `json:"phase"`
	Step  int   `json:"step"`
	// Verdict is what the stop alone comes to: fail when the client left no way on.
	Verdict verdict.Verdict `json:"verdict"`
	Reason  string          `json:"reason"`
}

// Marked returns the case with Partial set, on it and on its purposes, wherever
// something was not seen, not read or not reached. It is the one rule for that,
// and every rendering applies it.
func (c Case) Marked() Case {
	c.Purposes = slices.Clone(c.Purposes)
	c.Partial = c.Status == Ran && (len(c.Unchecked) > 0 || c.cutShort())
	for i, p := range c.Purposes {
		c.Purposes[i].Partial = c.Status == Ran && (p.Verdict == verdict.None || c.hasGap(p.Number))
		c.Partial = c.Partial || c.Purposes[i].Partial
	}
	return c
}

// cutShort reports whether steps that can fail the client were left out.
func (c Case) cutShort() bool { return c.Stopped != nil && c.Stopped.Phase != Postamble }

// hasGap reports whether a step of the purpose left something unchecked, or was where the case stopped.
func (c Case) hasGap(purpose int) bool {
	return slices.ContainsFunc(c.Steps, func(s Step) bool {
		if s.Purpose != purpose {
			return false
		}
		return c.cutShort() && c.Stopped.Phase == s.Phase && c.Stopped.Step == s.Number ||
			slices.ContainsFunc(c.Unchecked, func(u Unchecked) bool { return u.Phase == s.Phase && u.Step == s.Number })
	})
}

// partlyPassed reports whether the case must not be shown as a plain pass.
func (c Case) partlyPassed() bool { return c.Verdict == verdict.Pass && c.Marked().Partial }

func countPartlyPassed(r Result) (count int) {
	for _, c := range r.Cases {
		if c.partlyPassed() {
			count++
		}
	}
	return count
}

// Where says at which step the case stopped and why, or is empty if it did not.
func (c Case) Where() string {
	if c.Stopped == nil {
		return ""
	}
	text := "stopped at " + stepName(c.Stopped.Phase, c.Stopped.Step)
	for _, s := range c.Steps {
		if s.Phase == c.Stopped.Phase && s.Number == c.Stopped.Step && s.Text != "" {
			text += " (" + s.Text + ")"
		}
	}
	why, _, _ := strings.Cut(c.Stopped.Reason, "\n")
	return strings.TrimSuffix(text+": "+why, ": ")
}

// gaps words, a line each, where the case stopped and what it did not reach.
func (c Case) gaps() (lines []string) {
	if c.Stopped != nil {
		lines = append(lines, c.Where())
		switch c.Stopped.Phase {
		case Preamble:
			lines = append(lines, "not run: every step of the test body")
		case Body:
			lines = append(lines, fmt.Sprintf("not run: the rest of step %d, and any step after it", c.Stopped.Step))
		}
	}
	for _, p := range c.Purposes {
		if c.Status != Ran || p.Verdict != verdict.None {
			continue
		}
		state := "not reached"
		if slices.ContainsFunc(c.Steps, func(s Step) bool { return s.Purpose == p.Number }) {
			state = "not judged"
		}
		lines = append(lines, fmt.Sprintf("%s: TP%d, %s", state, p.Number, p.Text))
	}
	return lines
}

// coverage says how many of the cases that apply were run, and whether that is all of them.
func (r Result) coverage() (text string, whole bool) {
	ran := map[string]bool{}
	for _, c := range r.Cases {
		if c.Status == Ran {
			ran[c.ID] = true
		}
	}
	if r.Applicable == 0 {
		return "", true
	}
	return fmt.Sprintf("%d of %s", len(ran), plural(max(r.Applicable, len(ran)), "applicable case")), len(ran) >= r.Applicable
}

// Relaxed names the settings that judged less strictly than the defaults.
func (r Result) Relaxed() (items []string) {
	for _, setup := range r.Setups {
		for _, item := range setup.Relaxed() {
			items = withNew(items, item)
		}
	}
	return items
}
