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
	// Verdict is fail for anything regressed, newly failing or missing. A new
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
	// Warned is a case that still passes, with other warnings.
	Warned Change = "warnings"
)

// CaseChange is one case, with all its repeats, in both results.
type CaseChange struct {
	ID      string `json:"id"`
	Variant string `json:"variant,omitempty"`
	Change  Change `json:"change"`
	// Was and Now are a verdict, a status of a case that did not run, or "absent".
	Was      string          `json:"was"`
	Now      string          `json:"now"`
	Reason   string          `json:"reason,omitempty"`
	Unstable bool            `json:"unstable,omitempty"`
	Findings []FindingChange `json:"findings,omitempty"`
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
	for _, change := range []Change{Regressed, Missing, New, Known, Fixed} {
		if counts[change] > 0 {
			fmt.Fprintf(&text, "%d %s, ", counts[change], change)
		}
	}
	return fmt.Sprintf("%s%d unchanged", &text, c.Unchanged+counts[Warned])
}
