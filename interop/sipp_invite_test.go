//go:build interop

package interop

import (
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sipptest"
)

func TestSIPpIsJudgedByTheLocationRule(t *testing.T) {
	for _, test := range []struct {
		name, id        string
		alert, location bool
		findings        []string
	}{
		{"alert with location", "invite.emergency-alert", true, true, nil},
		{"alert without location", "invite.emergency-alert", true, false, []string{"body/location-info"}},
		{"no alert and no location", "invite.emergency", false, false, nil},
		{"location without an alert", "invite.emergency", false, true, []string{"body/location-info"}},
	} {
		for protocol, transport := range sippTransports {
			t.Run(test.name+"/"+protocol, func(t *testing.T) {
				t.Parallel()
				c := sipptest.Client{User: "ue-a", Transport: transport, Emergency: true, Alert: test.alert, Location: test.location}
				run := runWithSIPp(t, []string{test.id}, c, "-sf", c.Scenario(t, "register", "authorise", "call"))
				var paths []string
				for _, f := range run.Cases[0].Findings {
					paths = append(paths, f.Path)
				}
				if wantStatus := len(test.findings); run.Status != wantStatus || !slices.Equal(paths, test.findings) {
					t.Errorf("exit status %d with findings at %v, want %d and %v:\n%s", run.Status, paths, wantStatus, test.findings, run.Output)
				}
				for _, m := range run.Cases[0].Messages {
					if strings.Contains(m.Text, "SIP/2.0") && m.Transport != protocol {
						t.Errorf("the %s went over %s", m.Summary, m.Transport)
					}
				}
			})
		}
	}
}
