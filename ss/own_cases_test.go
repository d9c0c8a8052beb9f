package ss_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/onsi/gomega"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/ss"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// asLabVariable makes the test binary a lab's own, with ownCases.
const asLabVariable = "MCPTT_TEST_AS_LAB"

func checksINVITE(path string) ss.Procedure {
	return func(s *ss.Sim) {
		s.Preamble(testcases.Registered)
		s.User.Call(ss.GroupA)
		invite := s.Receive(ss.INVITE)
		s.Check(invite).At(path).To(gomega.Not(gomega.BeEmpty()))
	}
}

var ownCases = []struct {
	id     string
	body   ss.Procedure
	want   verdict.Verdict
	reason string
}{
	{"plan/4.3 (a, b)", checksINVITE("Call-ID"), verdict.Pass, ""},
	{"misspelt-header", checksINVITE("Resource-Priorty"), verdict.Error, "did you mean Resource-Priority?"},
	{"misspelt-element", checksINVITE("body/mcptt-info/sesion-type"), verdict.Error, "did you mean session-type?"},
	{"unreadable-path", checksINVITE("Via[0]"), verdict.Error, "a selector is"},
	{"own-header", checksINVITE("X-Battery"), verdict.Fail, "X-Battery"},
	{"unsupported", func(s *ss.Sim) {
		s.Preamble(testcases.Registered, func(s *ss.Sim) {
			s.User.Do("press_sos")
			s.Receive(ss.INVITE)
		})
	}, verdict.Inconc, "the upper tester replied unsupported to press_sos"},
	{"off", func(s *ss.Sim) {
		s.Preamble(testcases.Registered)
		s.Silence(s.PIXIT.Silence, "plan 1", ss.INVITE)
		s.User.PowerOff()
		s.Silence(s.PIXIT.Silence, "plan 2", ss.INVITE)
	}, verdict.Pass, ""},
}

func labCases() (cases []ss.TestCase) {
	for _, c := range ownCases {
		cases = append(cases, ss.Case(c.id, "A lab's own", c.body))
	}
	return cases
}

func TestALabsOwnCases(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out")
	run := exec.CommandContext(t.Context(), os.Args[0], "run", "--out", out)
	run.Env = append(os.Environ(), asLabVariable+"=1")
	output, _ := run.CombinedOutput() // the verdicts say more than the exit status
	var result reports.Result
	data, err := os.ReadFile(filepath.Join(out, "result.json"))
	if err != nil || json.Unmarshal(data, &result) != nil || len(result.Cases) != len(ownCases) {
		t.Fatalf("%v\n%s", err, output)
	}
	for i, want := range ownCases {
		if got := result.Cases[i]; got.Verdict != want.want || !strings.Contains(got.Reason, want.reason) {
			t.Errorf("%s: %s: %s", got.ID, got.Verdict, got.Reason)
		}
	}
}
