package ss_test

import (
	"slices"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// These are least times, so a busy machine cannot spoil them.
func TestTheNetworkAndTheUserAreAsSlowAsRealOnes(t *testing.T) {
	t.Parallel()
	const response, user = 30 * time.Millisecond, 120 * time.Millisecond
	run := clitest.Run(t, append(clitest.Set("ss_response_delay="+response.String(), "ss_user_delay="+user.String(), "ue_t100=2s", "ue_t101=2s"),
		"floor.talk", "config.priority", "affiliation.two-groups")...)
	if run.Status != 0 {
		t.Fatal(run.Output)
	}
	answers := map[string]string{"REGISTER": "401 Unauthorized", "INVITE": "100 Trying", "BYE": "200 OK", "Floor Release": "Floor Idle"}
	byUser := []string{"INVITE", "Floor Request", "Floor Release", "BYE"}
	answered, acted := 0, 0
	for _, c := range run.Cases {
		messages := slices.DeleteFunc(c.Messages, func(m reports.Message) bool { return m.Note == "retransmission" })
		var lastSent reports.Message
		for i, m := range messages {
			if m.Direction == reports.ToClient {
				lastSent = m
				continue
			}
			if slices.Contains(byUser, m.Summary) {
				if acted++; m.Time.Sub(lastSent.Time) < user {
					t.Errorf("%s: the user's %s came %s after the network's %s", c.ID, m.Summary, m.Time.Sub(lastSent.Time), lastSent.Summary)
				}
			}
			if next := slices.IndexFunc(messages[i:], func(a reports.Message) bool { return a.Summary == answers[m.Summary] }); next > 0 {
				if answered++; messages[i+next].Time.Sub(m.Time) < response {
					t.Errorf("%s: the %s was answered after %s", c.ID, m.Summary, messages[i+next].Time.Sub(m.Time))
				}
			}
		}
	}
	if answered < 6 || acted < 4 {
		t.Errorf("only %d answers and %d actions were timed", answered, acted)
	}
}

func TestADeviceGetsARealPaceByDefault(t *testing.T) {
	device, err := settings.Load(settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	if device.ResponseDelay < 5*time.Millisecond || device.UserDelay < 200*time.Millisecond {
		t.Errorf("the network takes %s, and the user %s", device.ResponseDelay, device.UserDelay)
	}
}
