package evidence

import (
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// Comparison sets a result beside an earlier one. It alters no verdict.
type Comparison struct {
	// Baseline names the earlier result.
	Baseline string `json:"baseline"`
	// Verdict is fail for anything regressed, newly failing or missing. Any other
	// case that is inconclusive or in error gives it that verdict.
	Verdict verdict.Verdict `json:"verdict"`
	// Unchanged counts the cases that passed before and pass in the same way now.
	Unchanged int          `json:"unchanged"`
	Cases     []CaseChange `json:"cases"`
	Notes     []string     `json:"notes,omitempty"`
}

// Change says how a case or a finding differs from the baseline.
type Change string

// The changes.
const (
	Regressed Change = "regressed"
	Missing   Change = "missing"
	New       Change = "new"
	Known     Change = "known"
	Fixed     Change = "fixed"
	// Undecided is a case that still says nothing of the device. It is never known.
	Undecided Change = "undecided"
	// Warned is a case that still passes, with other warnings or less verified.
	Warned Change = "warnings"
)

// CaseChange is one case, with all its repeats, in both results.
type CaseChange struct {
	ID      string `json:"id"`
	Variant string `json:"variant,omitempty"`
	Change  Change `json:"change"`
	// Was and Now are a verdict, a status of a case that did not run, or "absent".
	Was      string `json:"was"`
	Now      string `json:"now"`
	Reason   string `json:"reason,omitempty"`
	Unstable bool   `json:"unstable,omitempty"`
	// Partial and Stopped say what the case left unchecked now, and where and why it stopped.
	Partial bool   `json:"partial,omitempty"`
	Stopped string `json:"stopped,omitempty"`
	// WasRate and NowRate are set when either result repeated the case.
	WasRate  Rate            `json:"was_rate,omitzero"`
	NowRate  Rate            `json:"now_rate,omitzero"`
	Findings []FindingChange `json:"findings,omitempty"`
}

// Rate says how many of a case's repeats failed.
type Rate struct {
	Failed int `json:"failed"`
	Runs   int `json:"runs"`
}

// Remark words the rate to follow a verdict, or is empty if there is none.
func (r Rate) Remark() string {
	if r.Runs == 0 {
		return ""
	}
	return fmt.Sprintf(" (%d of %d failed)", r.Failed, r.Runs)
}

// FindingChange is a finding that is new, known or fixed.
type FindingChange struct {
	Change Change `json:"change"`
	Check  string `json:"check"`
	verdict.Finding
}

// Totals counts the cases by their change, as in "1 regressed, 8 unchanged".
func (c Comparison) Totals() string {
	counts := map[Change]int{}
	for _, change := range c.Cases {
		counts[change.Change]++
	}
	var text strings.Builder
	for _, change := range []Change{Regressed, Missing, Undecided, New, Known, Fixed} {
		if counts[change] > 0 {
			fmt.Fprintf(&text, "%d %s, ", counts[change], change)
		}
	}
	return fmt.Sprintf("%s%d unchanged", &text, c.Unchanged+counts[Warned])
}
