package testcases_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// brief are waits short enough for a sweep, in which most runs end in a time-out.
var brief = clitest.Set("ss_step_timeout=400ms", "ue_boot_timeout=1s")

// counted returns the messages that ref_breakdown_at counts.
func counted(c reports.Case) []reports.Message {
	return slices.DeleteFunc(slices.Clone(c.Messages), func(m reports.Message) bool {
		return m.Transport == "HTTPS" || m.Summary == "RTP" || m.Summary == "keep-alive"
	})
}

func bodySteps(c reports.Case) []reports.Step {
	return slices.DeleteFunc(slices.Clone(c.Steps), func(s reports.Step) bool { return s.Phase != reports.Body })
}

// before counts the messages that crossed the wire before a step began.
func before(c reports.Case, step reports.Step) int {
	return len(slices.DeleteFunc(counted(c), func(m reports.Message) bool { return !m.Time.Before(step.Time) }))
}

// sentInLastStep reports whether the client sent anything once the last step had
// begun. Messages to different ports overtake each other, so it may break down later than planned.
func sentInLastStep(c reports.Case) bool {
	steps := bodySteps(c)
	return slices.ContainsFunc(c.Messages, func(m reports.Message) bool {
		return m.Direction == reports.FromClient && m.Time.After(steps[len(steps)-1].Time)
	})
}

// sweep has the client break down in each way at each message from the last of
// a case's preamble to the last before its final step. No run may pass in
// which it had died or hung by then.
func sweep(t *testing.T, atOnce int, ids []string, ways ...string) {
	var mu sync.Mutex
	verdicts, cases := map[string]int{}, 0
	sound := clitest.Run(t, append([]string{"--jobs", "4"}, ids...)...).Cases
	var names []string
	for _, c := range sound {
		names = append(names, c.ID)
	}
	eachAtOnce(t, atOnce, names, func(t *testing.T, i int) {
		if sound[i].Status == reports.NotApplicable {
			t.Skip(sound[i].Reason)
		}
		if sound[i].Verdict != verdict.Pass {
			t.Fatalf("a sound client has the verdict %s: %s", sound[i].Verdict, sound[i].Reason)
		}
		steps, args, dir := bodySteps(sound[i]), append([]string{names[i]}, brief...), t.TempDir()
		for at := max(1, before(sound[i], steps[0])); at <= max(1, before(sound[i], steps[len(steps)-1])); at++ {
			for _, way := range ways {
				name := fmt.Sprint(way, "-at-", at)
				overlay := filepath.Join(dir, name+".yaml")
				if err := os.WriteFile(overlay, fmt.Appendf(nil, "ref_breakdown: %s\nref_breakdown_at: %d\n", way, at), 0o600); err != nil {
					t.Fatal(err)
				}
				args = append(args, "--variant", overlay)
			}
		}
		run := clitest.Run(t, args...)
		mu.Lock()
		defer mu.Unlock()
		cases++
		for _, c := range run.Cases {
			outcome := string(c.Verdict)
			switch {
			case c.Verdict == verdict.Pass && sentInLastStep(c):
				outcome = "pass, as the client still sent in the last step"
			case c.Verdict != verdict.Fail && c.Verdict != verdict.Inconc:
				t.Errorf("%s: %s %s", c.Name(), c.Verdict, c.Reason)
			case strings.Contains(c.Reason, "stopped responding"):
				outcome = "inconc, as the device stopped responding"
			}
			verdicts[outcome]++
		}
	})
	t.Logf("%d cases: %v", cases, verdicts)
}

func TestNoCasePassesABrokenClient(t *testing.T) {
	t.Parallel()
	sweep(t, 4, []string{"floor.deny", "register.deregister", "settings.longest-expiry", "incoming.cancel"}, "hang")
}

// The client breaks down on the Floor Deny, and so stays silent as the case demands.
func TestADeadDevicesSilenceIsInconclusive(t *testing.T) {
	t.Parallel()
	sound := clitest.Run(t, "floor.deny").Cases[0]
	deny := slices.IndexFunc(counted(sound), func(m reports.Message) bool { return m.Summary == "Floor Deny" }) + 1
	if probed := slices.ContainsFunc(sound.Messages, func(m reports.Message) bool { return m.Summary == "OPTIONS" }); probed || sound.Verdict != verdict.Pass {
		t.Fatalf("a sound client, whose answer to the BYE is enough: %s, probed %t", sound.Verdict, probed)
	}
	ways := []string{"die", "hang", "deaf"}
	eachAtOnce(t, len(ways), ways, func(t *testing.T, i int) {
		run := clitest.Run(t, append(clitest.Set("ref_breakdown="+ways[i], fmt.Sprint("ref_breakdown_at=", deny)), "floor.deny")...)
		c := run.Cases[0]
		if steps := bodySteps(c); run.Status != 3 || !strings.Contains(c.Reason, "the device stopped responding") || steps[len(steps)-1].Verdict != verdict.Inconc {
			t.Errorf("exit status %d:\n%s", run.Status, run.Output)
		}
	})
}

func TestATimeOutCitesItsClauseAndTellsWhatCame(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, "floor.revoke", "--set", "ref_faults=ignore-floor-revoke")
	if f := run.Cases[0].Findings; len(f) == 0 || !strings.Contains(f[0].Reference, "TS 24.380 6.2.4.5") || !strings.Contains(f[0].Got, "speech") {
		t.Error(run.Output)
	}
}

func TestRepliesThatAreLostAreNamed(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("ref_breakdown=deaf", "ss_step_timeout=4s"), "register.initial")...)
	if c := run.Cases[0]; c.Verdict != verdict.Inconc || !strings.Contains(c.Reason, "our replies do not seem to reach the device") || !strings.Contains(c.Reason, "401") {
		t.Error(run.Output)
	}
}
