// Package verdict holds the outcomes of judging: findings and TTCN-3 verdicts.
package verdict

import "slices"

// Verdict is a TTCN-3 verdict.
type Verdict string

// The verdicts, from best to worst.
const (
	None   Verdict = "none"
	Pass   Verdict = "pass"
	Inconc Verdict = "inconc"
	Fail   Verdict = "fail"
	Error  Verdict = "error"
)

var worsening = []Verdict{None, Pass, Inconc, Fail, Error}

// Worst returns the worse of two verdicts.
func Worst(a, b Verdict) Verdict {
	return worsening[max(0, slices.Index(worsening, a), slices.Index(worsening, b))]
}

// Of returns the verdict on a message that was judged and gave these findings.
func Of(findings []Finding) Verdict {
	if slices.ContainsFunc(findings, func(f Finding) bool { return f.Severity == Failure }) {
		return Fail
	}
	return Pass
}
