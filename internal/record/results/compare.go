package results

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Compare sets a result beside a baseline, case by case and finding by finding.
func Compare(baseline Saved, r reports.Result) evidence.Comparison {
	c := evidence.Comparison{Baseline: baseline.Path, Verdict: verdict.Pass, Cases: []evidence.CaseChange{}}
	oldOrder, old := standings(baseline.Result)
	order, now := standings(r)
	for _, key := range oldOrder {
		if now[key] == nil {
			order = append(order, key)
		}
	}
	templatesDiffer := false
	for _, key := range order {
		change, bearing := compareCase(old[key], now[key])
		change.ID, change.Variant = key.id, key.variant
		c.Verdict = worse(c.Verdict, bearing)
		if change.Change != "" {
			c.Cases = append(c.Cases, change)
		} else if now[key].ran() {
			c.Unchanged++
		}
		templatesDiffer = templatesDiffer || old[key].ran() && now[key].ran() && old[key].templates != now[key].templates
	}
	// What stops a merge comes last, beside the totals.
	urgency := []evidence.Change{evidence.Warned, evidence.Fixed, evidence.Known, evidence.New, evidence.Undecided, evidence.Missing, evidence.Regressed}
	slices.SortStableFunc(c.Cases, func(a, b evidence.CaseChange) int {
		return slices.Index(urgency, a.Change) - slices.Index(urgency, b.Change)
	})
	if templatesDiffer {
		c.Notes = append(c.Notes, "The two results were not judged by the same templates, so a change may not be the device's.")
	}
	c.Notes = append(c.Notes, differences(baseline.Result, r, "the baseline", "this run")...)
	if relaxed := r.Relaxed(); relaxed != nil {
		c.Notes = append(c.Notes, "This run's judging is relaxed by "+strings.Join(relaxed, ", ")+".")
	}
	if baseline.Partial {
		c.Notes = append(c.Notes, "The baseline is a partial run.")
	}
	if !slices.ContainsFunc(r.Cases, func(c reports.Case) bool { return c.Status == reports.Ran }) {
		c.Verdict, c.Notes = worse(c.Verdict, verdict.Inconc), append(c.Notes, "No case ran.")
	}
	return c
}

// worse lets nothing hide a fail, which is what a gate looks for.
func worse(a, b verdict.Verdict) verdict.Verdict {
	if a == verdict.Fail || b == verdict.Fail {
		return verdict.Fail
	}
	return verdict.Worst(a, b)
}

// compareCase returns a case's change, which is empty if there is nothing to
// say, and its bearing on the comparison's verdict. Either standing may be nil.
func compareCase(old, now *standing) (evidence.CaseChange, verdict.Verdict) {
	change := evidence.CaseChange{Was: old.String(), Now: now.String()}
	if now != nil {
		change.Unstable, change.Partial, change.Stopped = now.unstable, now.partial, now.reach.where
		if now.verdict != verdict.Fail && !strings.HasSuffix(change.Stopped, now.reason) {
			change.Reason = now.reason
		}
	}
	if !now.ran() {
		if !old.ran() && (now == nil || now.status == reports.NotApplicable) {
			return evidence.CaseChange{}, verdict.Pass
		}
		change.Change = evidence.Missing
		return change, verdict.Fail
	}
	if !old.ran() {
		change.Change, change.Findings = evidence.New, compareFindings(&standing{}, now)
		if now.verdict == verdict.None {
			return change, verdict.Inconc
		}
		return change, now.verdict
	}
	change.Findings = compareFindings(old, now)
	if old.rate.Runs > 1 || now.rate.Runs > 1 {
		change.WasRate, change.NowRate = old.rate, now.rate
	}
	newFailure := slices.ContainsFunc(change.Findings, func(f evidence.FindingChange) bool {
		return f.Change == evidence.New && f.Severity == verdict.Failure
	})
	hidden := slices.IndexFunc(old.findings, func(f reports.Finding) bool { return f.Severity == verdict.Failure && now.unchecked[f.Path] })
	switch {
	case now.verdict == verdict.Fail && now.reach.before(old.reach):
		change.Change, change.Reason = evidence.Regressed, "it stopped earlier than in the baseline"
		return change, verdict.Fail
	case newFailure || now.verdict != verdict.Pass && now.verdict != old.verdict:
		// A known failure that turns inconclusive may hide any new one.
		change.Change = evidence.Regressed
		return change, verdict.Fail
	case turnedConstant(old, now):
		change.Change, change.Reason = evidence.Regressed, "what failed in some repeats now fails in all"
		return change, verdict.Fail
	case now.undecided != verdict.Pass:
		// It says nothing of the device, however often it has been seen.
		if change.Change = evidence.Undecided; now.verdict == verdict.Fail {
			change.Reason = "some repeats neither passed nor failed"
		}
		return change, now.undecided
	case now.verdict != verdict.Pass:
		change.Change = evidence.Known
	case hidden >= 0:
		change.Change, change.Reason = evidence.Undecided, old.findings[hidden].Path+" failed in the baseline, and was not checked now"
		return change, verdict.Inconc
	case old.verdict != verdict.Pass:
		change.Change = evidence.Fixed
	case len(change.Findings) > 0 || now.partial && !old.partial:
		change.Change = evidence.Warned
	}
	return change, verdict.Pass
}

// turnedConstant reports whether the case, or one of its failures, came in some
// repeats and now comes in all. A single run shows no rate.
func turnedConstant(old, now *standing) bool {
	if now.rate.Runs < 2 || now.rate.Failed < now.rate.Runs {
		return false
	}
	for i, f := range now.findings {
		most := 0
		for n, was := range old.findings {
			if sameFault(f, was, old.templates == now.templates) {
				most = max(most, old.repeats[n])
			}
		}
		if f.Severity == verdict.Failure && now.repeats[i] == now.rate.Runs && most < old.rate.Runs {
			return true
		}
	}
	return old.rate.Failed < old.rate.Runs
}

// compareFindings pairs findings off, first within their steps. It leaves out known warnings.
func compareFindings(old, now *standing) []evidence.FindingChange {
	byRow := old.templates != "" && old.templates == now.templates
	unpaired, known := slices.Clone(old.findings), make([]bool, len(now.findings))
	for _, anyStep := range []bool{false, true} {
		for i, f := range now.findings {
			at := slices.IndexFunc(unpaired, func(was reports.Finding) bool {
				return !known[i] && (anyStep || sameStep(f, was)) && sameFault(f, was, byRow)
			})
			if at >= 0 {
				known[i], unpaired = true, slices.Delete(unpaired, at, at+1)
			}
		}
	}
	var changes []evidence.FindingChange
	add := func(change evidence.Change, f reports.Finding) {
		changes = append(changes, evidence.FindingChange{Change: change, Check: f.Check, Finding: f.Finding})
	}
	for i, f := range now.findings {
		if !known[i] {
			add(evidence.New, f)
		}
	}
	for i, f := range now.findings {
		if known[i] && f.Severity == verdict.Failure {
			add(evidence.Known, f)
		}
	}
	// What was not looked at is not fixed.
	reached := !now.reach.before(old.reach) && (now.verdict == verdict.Pass || now.verdict == verdict.Fail)
	for _, f := range unpaired {
		if reached && !now.unchecked[f.Path] {
			add(evidence.Fixed, f)
		}
	}
	return changes
}

func sameStep(a, b reports.Finding) bool { return a.Phase == b.Phase && a.Step == b.Step }

// sameFault reports whether two findings break one requirement, in one way, in
// one kind of message. Values are left out, since tags, ports and nonces differ
// from run to run. byRow says that both come from the same templates.
func sameFault(a, b reports.Finding, byRow bool) bool {
	subject := func(f reports.Finding) string {
		name, _, _ := strings.Cut(f.Check, " against ")
		return name
	}
	absent := func(f reports.Finding) bool { return f.Span == field.Span{} }
	switch {
	case a.Path != b.Path || a.Severity != b.Severity || a.Reference != b.Reference || subject(a) != subject(b) || absent(a) != absent(b):
		return false
	case a.Row == "" && b.Row == "":
		return wording(a.Expected) == wording(b.Expected)
	}
	// The folder of a lab's templates may have another name on another machine.
	place := func(f reports.Finding) string { return f.Row[strings.LastIndexAny(f.Row, `/\`)+1:] }
	return !byRow || place(a) == place(b)
}

// variable matches a word with a digit, or one that is too long to be English.
var variable = regexp.MustCompile(`\S*\d\S*|\S{16,}`)

func wording(text string) string { return variable.ReplaceAllString(text, "") }
