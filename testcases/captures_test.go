package testcases_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// followed matches the reasons for leaving a row unchecked that a whole capture never has.
var followed = regexp.MustCompile(`was not seen|dialog|SDP|provisional|queueing|subtype|P-CSCF|Service-Route|server port|entity tag|report was configured|bearers`)

// agree checks a run's captures, and wants the findings of the run.
func agree(t *testing.T, run clitest.Outcome) (findings int) {
	args := []string{"--pixit", run.PIXITFile(t)}
	for _, c := range run.Cases {
		if c.Capture != "" {
			args = append(args, filepath.Join(run.Dir, c.Capture))
		}
	}
	checked := clitest.Check(t, args...)
	for _, warning := range checked.Warnings {
		late := slices.ContainsFunc(run.Cases, func(c reports.Case) bool {
			return strings.Contains(warning, "/"+filepath.Base(c.Capture)) && (hasLateResponse(c) || hasLeftover(c, run.Cases))
		})
		if !late || !strings.Contains(warning, "known client") {
			t.Errorf("warning: %s", warning)
		}
	}
	results := map[int64][]clitest.CheckedMessage{} // by time, as a capture has more packets than a case has messages
	for _, m := range checked.Messages {
		results[m.Packet.Time.UnixNano()] = append(results[m.Packet.Time.UnixNano()], m)
	}
	name := func(f verdict.Finding) string { return f.Path + ": " + f.Got }
	for _, c := range run.Cases {
		if c.ID == "config.priority" { // it overrides the PIXIT by a document that it serves inside TLS
			continue
		}
		for i, message := range c.Messages {
			if message.Direction != reports.FromClient || message.Transport == "HTTPS" {
				continue
			}
			var live, later []string
			for _, f := range c.Findings {
				if f.Message == i+1 {
					live = append(live, name(f.Finding))
				}
			}
			place := fmt.Sprintf("message %d of %s", i+1, c.ID)
			matched := slices.ContainsFunc(c.Checks, func(check reports.Check) bool { return check.Message == i+1 })
			tabled := false
			for _, m := range results[message.Time.UnixNano()] {
				tabled = tabled || m.Template != ""
				for _, f := range m.Findings {
					later = append(later, name(f))
				}
				for _, u := range m.Unchecked {
					nor := slices.ContainsFunc(c.Unchecked, func(live reports.Unchecked) bool { return live.Unchecked == u })
					if matched && !nor && followed.MatchString(u.Reason) {
						t.Errorf("%s (%s): %s is not checked: %s", place, message.Summary, u.Path, u.Reason)
					}
				}
			}
			slices.Sort(live)
			slices.Sort(later)
			// A faulty client repeats its fault in messages that its case does not judge.
			if findings += len(live); !slices.Equal(live, later) && (matched || live != nil || len(c.Findings) == 0) {
				t.Errorf("%s (%s): the run found %q, and check %q", place, message.Summary, live, later)
			}
			if matched && !tabled {
				t.Errorf("%s (%s): the run judged it by a table, and check by none", place, message.Summary)
			}
		}
	}
	return findings
}

var callIDHeader = regexp.MustCompile(`(?im)^(?:Call-ID|i): (\S+)`)

// hasLateResponse reports whether a response that was on its way as the case
// before ended is in this one. Its capture does not show who the sender is.
func hasLateResponse(c reports.Case) bool {
	requested := map[string]bool{}
	for _, m := range c.Messages {
		if id := callIDHeader.FindStringSubmatch(m.Text + "\ni: none")[1]; !strings.HasPrefix(m.Text, "SIP/2.0 ") {
			requested[id] = true
		} else if !requested[id] {
			return true
		}
	}
	return false
}

// hasLeftover reports whether c has SIP from or to a port that the client had
// only before it was switched on for c.
func hasLeftover(c reports.Case, all []reports.Case) bool {
	clientEnd := func(m reports.Message) string {
		if m.Direction == reports.FromClient {
			return m.From
		}
		return m.To
	}
	first := slices.IndexFunc(c.Messages, func(m reports.Message) bool { return m.Summary == "REGISTER" })
	return first >= 0 && slices.ContainsFunc(all, func(earlier reports.Case) bool {
		ends := map[string]bool{}
		for _, m := range earlier.Messages {
			ends[clientEnd(m)] = ends[clientEnd(m)] || strings.Contains(m.Text, "SIP/2.0") && m.Time.Before(c.Steps[0].Time)
		}
		return !ends[c.Messages[first].From] && slices.ContainsFunc(c.Messages, func(m reports.Message) bool { return ends[clientEnd(m)] })
	})
}

// checkAgrees is agree for a run that was made in this process.
func checkAgrees(t *testing.T, result reports.Result) {
	run := clitest.Outcome{Dir: t.TempDir()}
	written := reports.Write(run.Dir, result)
	data, read := os.ReadFile(filepath.Join(run.Dir, "result.json")) // which names the captures
	if err := errors.Join(written, read, json.Unmarshal(data, &run.Result)); err != nil {
		t.Fatal(err)
	}
	agree(t, run)
}

func TestCheckAgreesWithARunOverTCP(t *testing.T) {
	agree(t, clitest.Run(t, "register", "invite", "--set", "ref_transport=tcp"))
}

func TestCheckAgreesWithAFailingRun(t *testing.T) {
	for fault, id := range map[string]string{
		"omit-security-verify": "register.initial", "wrong-password": "register.initial", "zero-auts": "register.initial",
		"truncate-res": "register.zero-byte-res", "bad-auts": "register.resync",
		"wrong-group": "invite.group", "omit-pcscf-route": "invite.group", "malformed-invite": "invite.group",
		"wrong-callee": "invite.private", "omit-location": "invite.emergency-alert", "always-location": "invite.emergency",
		"malformed-floor-request": "floor.talk", "omit-queueing-bit": "floor.talk", "wrong-floor-ack": "floor.ack", "normal-floor-indicator": "floor.emergency",
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			if agree(t, clitest.Run(t, id, "--set", "ref_faults="+fault)) == 0 {
				t.Error("there was no finding to agree on")
			}
		})
	}
}
