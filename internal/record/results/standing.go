package results

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// standing is what all the repeats of a case come to: their worst verdict, each
// finding that any of them made, and how far the shortest got.
type standing struct {
	caseKey
	// status is not-run when any repeat did not run.
	status            reports.Status
	verdict           verdict.Verdict
	reason            string
	unstable, partial bool
	templates         string
	rate              evidence.Rate
	// undecided is the worst verdict of the repeats that neither passed nor failed.
	undecided verdict.Verdict
	reach     reach
	findings  []reports.Finding
	// repeats counts, for each finding, the repeats that made it.
	repeats []int
	// unchecked holds the paths of the checks that could not be made.
	unchecked map[string]bool
}

func standings(r reports.Result) (order []caseKey, all map[caseKey]*standing) {
	all = map[caseKey]*standing{}
	for _, c := range r.Cases {
		s := all[keyOf(c)]
		if s == nil {
			s = &standing{caseKey: keyOf(c), status: c.Status, verdict: c.Verdict, reason: c.Reason, undecided: verdict.Pass, unchecked: map[string]bool{}}
			order, all[s.caseKey] = append(order, s.caseKey), s
		}
		if c.Setup < len(r.Setups) {
			s.templates = r.Setups[c.Setup].Templates.Digest
		}
		switch c.Status {
		case reports.NotRun:
			s.status = reports.NotRun
		case reports.Ran:
			s.add(c)
		case reports.NotApplicable:
		}
	}
	return order, all
}

func (s *standing) add(c reports.Case) {
	if gravity(c.Verdict) > gravity(s.verdict) {
		s.verdict, s.reason = c.Verdict, c.Reason
	}
	if s.rate.Runs++; c.Verdict == verdict.Fail {
		s.rate.Failed++
	} else if c.Verdict != verdict.Pass {
		s.undecided = verdict.Worst(s.undecided, verdict.Worst(c.Verdict, verdict.Inconc))
	}
	if r := reachOf(c); s.rate.Runs == 1 || r.before(s.reach) {
		s.reach = r
	}
	s.unstable, s.partial = s.unstable || c.Unstable, s.partial || c.Marked().Partial
	for _, u := range c.Unchecked {
		s.unchecked[u.Path] = true
	}
	counted := map[int]bool{}
	for _, f := range c.Findings {
		at := slices.IndexFunc(s.findings, func(other reports.Finding) bool { return sameStep(f, other) && sameFault(f, other, true) })
		if at < 0 {
			at, s.findings, s.repeats = len(s.findings), append(s.findings, f), append(s.repeats, 0)
		}
		if !counted[at] {
			counted[at] = true
			s.repeats[at]++
		}
	}
}

// gravity orders verdicts as a gate must: to have checked nothing is worse than to pass.
func gravity(v verdict.Verdict) int {
	return slices.Index([]verdict.Verdict{verdict.Pass, verdict.None, verdict.Inconc, verdict.Fail, verdict.Error}, v)
}

func (s *standing) ran() bool { return s != nil && s.status == reports.Ran }

func (s *standing) String() string {
	switch {
	case s == nil:
		return "absent"
	case s.ran():
		return string(s.verdict)
	}
	return string(s.status)
}

// reach is how far one run of a case got.
type reach struct {
	// steps counts those of the test body that began.
	steps int
	// where says where and why the case stopped, if its record does.
	where string
	// cut is a stop that the client did not cause. The step has its verdict, so
	// it shows in results that have no "stopped" too.
	cut bool
	// lastFailed is all that such a result shows of a stop that the client caused.
	lastFailed bool
}

func reachOf(c reports.Case) reach {
	r := reach{where: c.Where(), cut: c.Stopped != nil && c.Stopped.Verdict != verdict.Fail}
	for _, s := range c.Steps {
		if s.Phase == reports.Body {
			r.steps, r.lastFailed = r.steps+1, s.Verdict == verdict.Fail
		}
		r.cut = r.cut || c.Stopped == nil && (s.Verdict == verdict.Inconc || s.Verdict == verdict.Error)
	}
	return r
}

func (r reach) stopped() bool { return r.where != "" || r.cut }

// before reports whether r stopped earlier than other. Steps are counted only
// for a case that stopped, since a later version may give a case more or fewer.
func (r reach) before(other reach) bool {
	if r.stopped() && r.steps < other.steps {
		return true
	}
	ranToItsEnd := !other.stopped() && !other.lastFailed
	return r.cut && !other.cut && (ranToItsEnd || r.steps == other.steps)
}
