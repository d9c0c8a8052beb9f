package testcases_test

import (
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestAChattyClientPasses(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("ref_chatty_media=true", "ref_transport=tcp"),
		"--strict", "invite.group", "floor.implicit-request", "floor.ack", "floor.revoke", "floor.queue")...)
	doubled := false
	for _, c := range run.Cases {
		if c.Verdict != verdict.Pass || len(c.Findings) > 0 {
			t.Fatal(run.Output)
		}
		doubled = doubled || slices.ContainsFunc(c.Messages, func(m reports.Message) bool { return m.Summary == "Floor Ack, Floor Ack" })
	}
	if !doubled {
		t.Errorf("no datagram had two messages:\n%s", run.Output)
	}
}

func TestFloorCasesNeedNoImplicitRequest(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("ref_faults=no-implicit-request", "pc_MCPTT_FloorRequestQueueing=false"), "--strict", "floor.ack")...)
	if run.Verdict != verdict.Pass || len(run.Cases[0].Findings) > 0 {
		t.Error(run.Output)
	}
}

func TestSpeechDoesNotFloodTheReport(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("ss_talk_burst=200ms"), "floor.listen")...)
	listed := slices.DeleteFunc(run.Cases[0].Messages, func(m reports.Message) bool { return m.Summary != "RTP" })
	if len(listed) != 2 {
		t.Errorf("want the first packet of each side's talk burst, got %+v", listed)
	}
}
