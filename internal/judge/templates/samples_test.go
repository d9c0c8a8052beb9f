package templates_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func judgeFile(t *testing.T, path string, p *settings.PIXIT) (id string, outcome templates.Outcome) {
	t.Helper()
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	m := scan.SIP(raw, scan.Options{Release: p.Release})
	id = builtIn(t).Pick(m, templates.Context{})
	return id, match(t, builtIn(t), m, id, templates.Context{PIXIT: p})
}

func TestSharedAcceptanceMessages(t *testing.T) {
	dir := sharedtest.Path(t, "acceptance")
	p := loadPIXIT(t, settings.Sources{Files: []string{filepath.Join(dir, "pixit.yaml")}})
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range slices.Collect(strings.Lines(string(table)))[1:] {
		want := strings.Fields(line)
		t.Run(want[0], func(t *testing.T) {
			id, outcome := judgeFile(t, filepath.Join(dir, "messages", want[0]), p)
			switch {
			case id == "":
				t.Error("no template was picked")
			case want[1] == "pass":
				wantFindings(t, outcome, "")
			case len(outcome.Findings) != 1 || verdict.Of(outcome.Findings) != verdict.Fail ||
				!regexp.MustCompile("(?i)"+want[2]).MatchString(outcome.Findings[0].Path):
				t.Errorf("want one failure at %s, got %+v", want[2], outcome.Findings)
			}
		})
	}
}

func TestSharedOtherImplementations(t *testing.T) {
	dir := sharedtest.Path(t, "third-party")
	profiles := map[string]*settings.PIXIT{
		"mcop": loadPIXIT(t, settings.Sources{Files: []string{filepath.Join(dir, "mcop", "pixit.yaml")}}),
		"cims": loadPIXIT(t, settings.Sources{Sets: []string{"ss_profile=core"}}),
	}
	for _, sample := range []struct{ file, id, failures, warning string }{
		{"mcop/01-register-REGISTER.sip", "5.5.2.13-1", "", ""},
		{"mcop/02-register-REGISTER.sip", "5.5.2.13-1", "", "Authorization/auts"},
		{"mcop/03-authorize-PUBLISH.sip", "publish-settings", "Route", ""},
		{"mcop/07-group-INVITE.sip", inviteTable, "body/mcptt-info/mcptt-client-id Route", "P-Early-Media"},
		{"mcop/08-group-ACK.sip", "5.5.2.1.1-1", "", ""},
		{"mcop/11-group-BYE.sip", "5.5.2.2.1-1", "", ""},
		{"mcop/20-emerggroup-INVITE.sip", inviteTable, "body/mcptt-info/mcptt-client-id body/mcptt-info/alert-ind Route", ""},
		{"mcop/34-deregister-REGISTER.sip", "5.5.2.13-1", "", "Authorization/auts"},
		{"cims/01_private_invite.sip", inviteTable, "", "Accept"},
		{"cims/14_poc_settings_publish_auth.sip", "publish-settings", "", ""},
	} {
		t.Run(sample.file, func(t *testing.T) {
			id, outcome := judgeFile(t, filepath.Join(dir, sample.file), profiles[sample.file[:4]])
			if id != sample.id {
				t.Errorf("picked %q, want %q", id, sample.id)
			}
			all := summary(outcome.Findings)
			if strings.Contains(all, "location") || sample.warning != "" && !slices.Contains(strings.Fields(all), "?"+sample.warning) {
				t.Errorf("findings at %s; want none on location, and a warning at %q", all, sample.warning)
			}
			outcome.Findings = slices.DeleteFunc(outcome.Findings, func(f verdict.Finding) bool { return f.Severity == verdict.Warning })
			wantFindings(t, outcome, sample.failures)
		})
	}
}
