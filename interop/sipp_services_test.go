//go:build interop

package interop

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sipptest"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestSIPpPasses(t *testing.T) {
	for _, test := range []struct {
		id string
		// After signing on SIPp plays then, and meets the network's requests with answer.
		then, answer string
		items        []string
	}{
		{"incoming.emergency", "stay", "called", nil},
		{"incoming.emergency-alert", "stay", "called", nil},
		{"incoming.private", "stay", "called", nil},
		{"location.request", "stay", "located", []string{"pc_MCPTT_Location=true", "pc_MCPTT_LocationCell=true", "pc_MCPTT_LocationCoordinates=true"}},
		{"affiliation.subscribe", "subscribe", "", []string{"pc_MCPTT_AffiliationSubscription=true"}},
	} {
		for protocol, transport := range sippTransports {
			t.Run(test.id+"/"+protocol, func(t *testing.T) {
				t.Parallel()
				c := sipptest.Client{User: "ue-a", Transport: transport}
				args := []string{"-sf", c.Scenario(t, "register", "authorise", test.then)}
				if test.answer != "" {
					args = append(args, "-oocsf", c.Scenario(t, test.answer))
				}
				run := runWithSIPp(t, append(clitest.Set(test.items...), test.id), c, args...)
				if run.Status != 0 || len(run.Cases[0].Findings) > 0 {
					t.Errorf("want a pass without findings:\n%s", run.Output)
				}
			})
		}
	}
}
