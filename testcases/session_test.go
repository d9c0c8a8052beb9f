package testcases_test

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// The chatty client sends its Floor Request before the Acknowledge of the Connect.
func TestAnUnaskedSessionFailsNoCase(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("ref_unasked_session=true", "ref_chatty_media=true", "ref_transport=tcp"), "--strict",
		"register.initial", "invite.group", "incoming.group", "floor.talk",
		"5.4", "6.1.1.5", "6.1.1.6", "6.1.1.7", "6.1.1.17", "6.1.1.18", "6.1.2.2", "6.2.9", "6.2.10", "6.2.11")...)
	for _, c := range run.Cases {
		if c.Verdict != verdict.Pass || len(c.Findings) > 0 {
			t.Fatal(run.Output)
		}
	}
	agree(t, run)
}

func TestAnUnaskedSessionIsJudgedByItsCase(t *testing.T) {
	t.Parallel()
	catch{id: "5.4", fault: "omit-candidates", step: "sets up", path: "body/sdp/audio/candidate", purpose: 1, set: []string{"ref_unasked_session=true"}}.check(t)
}

func TestCheckAgreesOnAFaultyREFER(t *testing.T) {
	for fault, id := range map[string]string{
		"omit-location": "6.1.2.2", "always-location": "6.1.2.2", "wrong-group": "6.1.1.5", "leave-wrong-call": "6.2.9", "unescaped-body": "6.1.1.5",
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			if agree(t, clitest.Run(t, id, "--set", "ref_faults="+fault)) == 0 {
				t.Error("there was no finding to agree on")
			}
		})
	}
}
