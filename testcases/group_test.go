package testcases_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestGroupCasesAllowOtherClients(t *testing.T) {
	for name, set := range map[string][]string{
		"chatty over TCP":     {"ref_chatty_media=true", "ref_transport=tcp"},
		"no implicit request": {"ref_faults=no-implicit-request", "pc_MCPTT_FloorRequestQueueing=false"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run := clitest.Run(t, append(clitest.Set(set...), "--strict", "6.1.1.8", "6.1.2.11", "6.1.2.12", "6.4.1")...)
			if run.Verdict != verdict.Pass {
				t.Error(run.Output)
			}
		})
	}
}

func TestConferenceEventsNameTheParticipants(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("px_MCPTT_ID_User_B=sip:other@example.test"), "6.1.3.1")...)
	capture, err := os.ReadFile(filepath.Join(run.Dir, run.Cases[0].Capture))
	if err != nil || !bytes.Contains(capture, []byte(`entity="sip:other@example.test"`)) {
		t.Errorf("no NOTIFY names user B (%v):\n%s", err, run.Output)
	}
}

func TestAChangeOfPriorityCitesTheClauseOfItsCall(t *testing.T) {
	t.Parallel()
	for _, c := range clitest.Run(t, "--set", "ref_faults=hide-call-priority", "incoming.upgrade", "6.1.2.12", "6.2.2").Cases {
		if len(c.Findings) == 0 {
			t.Errorf("%s has no finding", c.ID)
		}
		for _, f := range c.Findings {
			if !slices.Contains(c.Clauses, f.Reference) {
				t.Errorf("%s cites %s at %s, and covers %v", c.ID, f.Reference, f.Path, c.Clauses)
			}
		}
	}
}
