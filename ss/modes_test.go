package ss_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// inEveryMode has a device act before run's case, and before serve. It returns the
// failures of both, and those of check on the run's capture.
func inEveryMode(t *testing.T, id string, act func(*wire), args ...string) (failures map[string][]verdict.Finding, run clitest.Outcome) {
	failures = map[string][]verdict.Finding{"run": nil, "check": nil, "serve": nil}
	add := func(mode string, f verdict.Finding) {
		if f.Severity == verdict.Failure {
			failures[mode] = append(failures[mode], f)
		}
	}
	start := func(mode func(testing.TB, ...string) *clitest.Running, more ...string) lab {
		address := freeAddress(t)
		return lab{mode(t, slices.Concat(more, args, []string{"--set", "ss_auth=none", "--pixit", devicePIXIT(t, address)})...), t, address, new(int)}
	}

	l := start(clitest.Start, id)
	l.Output.Await(t, "Switch the device on")
	act(l.dial("udp"))
	run = l.Wait()
	for _, f := range run.Cases[0].Findings {
		add("run", f.Finding)
	}

	for _, m := range clitest.Check(t, append(args, filepath.Join(run.Dir, run.Cases[0].Capture), "--pixit", run.PIXITFile(t))...).Messages {
		for _, f := range m.Findings {
			add("check", f)
		}
	}

	l = start(clitest.Serve)
	act(l.dial("udp"))
	if err := l.Process.Signal(os.Interrupt); err != nil {
		t.Skip("serve cannot be stopped here:", err)
	}
	for _, f := range l.Wait().Cases[0].Findings {
		add("serve", f.Finding)
	}
	return failures, run
}

func TestALabsRowAppliesInEveryMode(t *testing.T) {
	const row = "rows:\n  - {at: Subject, present: true, basis: table, ref: Lab plan 5}\n"
	for name, c := range map[string]struct{ id, head string }{
		"a patch":               {"5.5.2.5.1-1", "modifies: 5.5.2.5.1-1\ndrops: [P-Early-Media]\n"},
		"a table that modifies": {"lab-invite", "modifies: 5.5.2.5.1-1\npicks: {at: Method, is: INVITE}\n"},
		"a table of its own":    {"lab-invite", "title: Our INVITE\npicks: {of: procedure, is: call}\n"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := filepath.Join(t.TempDir(), "invite.yaml")
			if err := os.WriteFile(file, []byte("id: "+c.id+"\n"+c.head+row), 0o600); err != nil {
				t.Fatal(err)
			}
			failures, run := inEveryMode(t, "invite.group", func(w *wire) {
				w.signOn()
				if invite := w.groupInvite(); strings.Contains(c.head, "drops") {
					w.call(edited(invite, "P-Early-Media: inactive\r\n", ""))
				} else {
					w.call(invite)
				}
			}, "--templates", filepath.Dir(file))
			for mode, findings := range failures {
				if len(findings) != 1 || findings[0].Path != "Subject" || findings[0].Row != file+":5" {
					t.Errorf("%s: want one failure, at Subject and from %s:5, got %+v", mode, file, findings)
				}
			}
			if changed := run.Setups[0].Templates.Changed; !slices.Equal(changed, []string{c.id}) {
				t.Errorf("the run lists %v as changed", changed)
			}
			if plain := clitest.Run(t, "invite.group"); plain.Setups[0].Templates.Digest == run.Setups[0].Templates.Digest {
				t.Error("the lab's file does not change the digest of the templates")
			}
		})
	}
}

// Both publish presence, and a refresh shows only its entity tag.
func TestAnEntityTagBelongsToItsServiceInEveryMode(t *testing.T) {
	t.Parallel()
	failures, _ := inEveryMode(t, "invite.group", func(w *wire) {
		refresh := func(etag string) string {
			return w.toServer("PUBLISH", []string{"Event: presence", "Accept: application/pidf+xml", "Expires: 4294967295", "SIP-If-Match: " + etag})
		}
		w.signOn()
		affiliation := w.ask(w.affiliate()).Get("SIP-ETag")
		alias := w.ask(edited(w.publishPresence(`<m:functionalAlias functionalAliasID="sip:chief@mcptt.example.test"/>`, "alias", "Expires: 4294967295"),
			"mcpttPresInfo:", "mcpttPresInfoFA:", "m:p-id", "m:p-id-fa")).Get("SIP-ETag")
		w.ask(refresh(w.ask(refresh(alias)).Get("SIP-ETag")))
		w.ask(refresh(affiliation))
		w.call(w.groupInvite())
	})
	for mode, findings := range failures {
		if findings != nil {
			t.Errorf("%s: %+v", mode, findings)
		}
	}
}

func TestWhatNoStepTakesIsAnsweredAsServeAnswersIt(t *testing.T) {
	t.Parallel()
	failures, _ := inEveryMode(t, "invite.group", func(w *wire) {
		w.signOn()
		w.send(edited(w.affiliate(), "Expires: 4294967295", "Expires: 3600"))
		w.awaitStatus("423")
		w.call(w.groupInvite())
	})
	// It is not what the case is about, so the run only warns.
	for mode, want := range map[string]int{"run": 0, "check": 1, "serve": 1} {
		if got := failures[mode]; len(got) != want || want == 1 && got[0].Path != "Expires" {
			t.Errorf("%s: %+v", mode, got)
		}
	}
}

func TestCheckFindsWhatTheWireShowsOfAnEarlierMessage(t *testing.T) {
	for fault, c := range map[string]struct{ id, path string }{
		"omit-report-id":       {"location.request", "body/location-info/Report/@ReportID"},
		"wrong-report-id":      {"location.request", "body/location-info/Report/@ReportID"},
		"conference-to-server": {"6.1.3.1", "Request-URI"},
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			run := clitest.Run(t, c.id, "--set", "ref_faults="+fault)
			checked := clitest.Check(t, filepath.Join(run.Dir, run.Cases[0].Capture))
			var paths []string
			for _, m := range checked.Messages {
				for _, f := range m.Findings {
					paths = append(paths, f.Path)
				}
			}
			if run.Status != 1 || checked.Status != 1 || !slices.Equal(paths, []string{c.path}) {
				t.Errorf("run exits with %d, and check, with no PIXIT, with %d and findings at %v", run.Status, checked.Status, paths)
			}
		})
	}
}
