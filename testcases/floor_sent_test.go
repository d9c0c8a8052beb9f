package testcases_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// conversation returns the text of a passing case's messages, in order.
func conversation(t *testing.T, id string, items ...string) string {
	t.Helper()
	run := clitest.Run(t, append(clitest.Set(items...), id)...)
	if run.Status != 0 {
		t.Fatalf("exit status %d:\n%s", run.Status, run.Output)
	}
	var texts []string
	for _, m := range run.Cases[0].Messages {
		texts = append(texts, m.Text)
	}
	return strings.Join(texts, "\n")
}

func TestAGrantNamesTheSSRCThatTheAnswerGave(t *testing.T) {
	t.Parallel()
	text := conversation(t, "floor.implicit-request")
	given := regexp.MustCompile(`mc_implicit_request;mc_ssrc=(\d+)`).FindStringSubmatch(text)
	if given == nil || !regexp.MustCompile(`Floor Granted.*SSRC\W+`+given[1]).MatchString(text) {
		t.Errorf("want one SSRC in the SDP answer and in Floor Granted:\n%s", text)
	}
}

func TestACallerThatDoesNotAskIsToldThatTheFloorIsIdle(t *testing.T) {
	t.Parallel()
	text := conversation(t, "floor.talk", "pc_implicit_floor_request=false")
	if before, _, _ := strings.Cut(text, "Floor Request"); !strings.Contains(before, "Floor Idle") {
		t.Errorf("want Floor Idle before the user's request:\n%s", text)
	}
}
