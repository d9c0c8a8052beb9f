package testcases_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// badLink loses and repeats that percentage of datagrams, and reorders them.
func badLink(percent, seed int) []string {
	return clitest.Set(fmt.Sprint("ref_loss=", percent), fmt.Sprint("ref_duplicates=", percent), "ref_delay=60ms", fmt.Sprint("ref_seed=", seed))
}

// wantNoBlame allows inconc only where the case counts the client's repeats.
func wantNoBlame(t *testing.T, run clitest.Outcome) {
	t.Helper()
	for _, c := range run.Cases {
		uncountable := c.Verdict == verdict.Inconc && strings.Contains(c.Reason, "ss_lossy_link")
		if c.Verdict != verdict.Pass && !uncountable {
			t.Errorf("%s: %s: %s\n%s", c.ID, c.Verdict, c.Reason, run.Output)
		}
	}
}

// eachAtOnce runs subtests that mostly wait, so many at a time.
func eachAtOnce(t *testing.T, many int, names []string, test func(t *testing.T, i int)) {
	clitest.Binary(t)
	turns := make(chan struct{}, many)
	var runs sync.WaitGroup
	for i, name := range names {
		runs.Go(func() {
			turns <- struct{}{}
			defer func() { <-turns }()
			t.Run(name, func(t *testing.T) { test(t, i) })
		})
	}
	runs.Wait()
}

func TestABadLinkFailsNoCorrectClient(t *testing.T) {
	t.Parallel()
	ids := []string{
		"register.initial", "invite.emergency-alert", "incoming.cancel", "incoming.upgrade", "alert.rejected",
		"affiliation.subscribe", "location.request", "floor.ack", "floor.revoke", "floor.queue", "floor.t101",
	}
	var repeats sync.Map
	eachAtOnce(t, len(ids), ids, func(t *testing.T, i int) {
		run := clitest.Run(t, append(badLink(30, i), "--strict", ids[i])...)
		wantNoBlame(t, run)
		if slices.ContainsFunc(run.Cases[0].Messages, func(m reports.Message) bool { return m.Note == "retransmission" }) {
			repeats.Store("seen", true)
		}
	})
	if _, seen := repeats.Load("seen"); !seen {
		t.Error("no message came twice, so the link was not bad")
	}
}

func TestABadLinkHidesNoFault(t *testing.T) {
	t.Parallel()
	faults := []string{"omit-location", "no-floor-release", "ignore-floor-revoke", "refuse-final-notify", "no-floor-ack"}
	catches := allCatches()
	eachAtOnce(t, len(faults), faults, func(t *testing.T, i int) {
		c := catches[slices.IndexFunc(catches, func(c catch) bool { return c.fault == faults[i] })]
		c.set = append(slices.Clone(c.set), "ref_loss=10", "ref_duplicates=10", "ref_delay=60ms")
		c.check(t)
	})
}
