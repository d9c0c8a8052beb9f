package ss_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestALabsPatchAppliesInEveryMode(t *testing.T) {
	t.Parallel()
	const table = "5.5.2.5.1-1"
	dir := t.TempDir()
	file := filepath.Join(dir, "invite.yaml")
	text := "id: " + table + "\nmodifies: " + table + "\ndrops: [P-Early-Media]\nrows:\n  - {at: Subject, present: true, basis: table, ref: Lab plan 5}\n"
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	wantOnlyTheLabsRow := func(mode string, findings []verdict.Finding) {
		t.Helper()
		findings = slices.DeleteFunc(findings, func(f verdict.Finding) bool { return f.Severity != verdict.Failure })
		if len(findings) != 1 || findings[0].Path != "Subject" || findings[0].Row != file+":5" {
			t.Errorf("%s: want one failure, at Subject and from %s:5, got %+v", mode, file, findings)
		}
	}
	call := func(l lab) {
		w := l.dial("udp")
		w.signOn()
		w.call(edited(w.groupInvite(), "P-Early-Media: inactive\r\n", ""))
	}
	judged := func(mode string, o clitest.Outcome) {
		t.Helper()
		var findings []verdict.Finding
		for _, c := range o.Cases {
			for _, f := range c.Findings {
				findings = append(findings, f.Finding)
			}
		}
		wantOnlyTheLabsRow(mode, findings)
		if changed := o.Setups[0].Templates.Changed; !slices.Equal(changed, []string{table}) {
			t.Errorf("%s lists %v as changed", mode, changed)
		}
	}
	start := func(mode func(testing.TB, ...string) *clitest.Running, args ...string) lab {
		address := freeAddress(t)
		return lab{mode(t, append(args, "--templates", dir, "--set", "ss_auth=none", "--pixit", devicePIXIT(t, address))...), t, address, new(int)}
	}

	l := start(clitest.Start, "invite.group")
	l.Output.Await(t, "Switch the device on")
	call(l)
	run := l.Wait()
	judged("run", run)
	if plain := clitest.Run(t, "invite.group"); plain.Setups[0].Templates.Digest == run.Setups[0].Templates.Digest {
		t.Error("the patch does not change the digest of the templates")
	}

	captures, _ := filepath.Glob(filepath.Join(run.Dir, "*", "*.pcapng"))
	var findings []verdict.Finding
	for _, m := range clitest.Check(t, append(captures, "--templates", dir, "--pixit", run.PIXITFile(t))...).Messages {
		findings = append(findings, m.Findings...)
	}
	wantOnlyTheLabsRow("check", findings)

	l = start(clitest.Serve)
	call(l)
	if err := l.Process.Signal(os.Interrupt); err != nil {
		t.Skip("serve cannot be stopped here:", err)
	}
	judged("serve", l.Wait())
}
