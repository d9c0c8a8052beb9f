package testcases_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
	"github.com/mcptt-ss/mcptt-ss/ss"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

func TestCasesManualIsCurrent(t *testing.T) {
	reference, err := settings.Load(settings.Sources{Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	var own, modelled, purposes strings.Builder
	for _, c := range testcases.All() {
		about, id := run.Case(c).Describe(), "`"+c.ID()+"`"
		if len(about.Purposes) > 0 {
			id = fmt.Sprintf("[%s](#case-%s)", id, strings.ReplaceAll(c.ID(), ".", ""))
			fmt.Fprintf(&purposes, "\n### Case %s\n\n", c.ID())
		}
		for _, purpose := range about.Purposes {
			fmt.Fprintf(&purposes, "%d. %s\n", purpose.Number, purpose.Text)
		}
		line := fmt.Sprintf("| %s | %s | %s |", id, about.Title, needs(t, c, reference))
		if about.Origin == nil {
			fmt.Fprintln(&own, line)
		} else {
			fmt.Fprintf(&modelled, "%s %s | %s |\n", line, about.Origin.Number, about.Origin.Purposes)
		}
	}
	manualtest.Current(t, "../docs/cases.md",
		"\n## Named cases\n\n| Case | Title | Needs |\n|---|---|---|\n"+own.String()+
			"\n## Cases modelled on TS 36.579-2\n\n| Case | Title | Needs | Number | Purposes |\n|---|---|---|---|---|\n"+modelled.String()+
			"\n## Test purposes\n"+purposes.String())
}

var metNeed = regexp.MustCompile(`(\w+) is (\w+)`)

// needs reads what a case needs from the reason why it applies to the reference client.
func needs(t *testing.T, c ss.TestCase, reference *settings.PIXIT) string {
	t.Helper()
	applies, reason := run.Case(c).Applies(reference)
	if !applies {
		t.Errorf("%s does not apply to the reference client: %s", c.ID(), reason)
	}
	var all []string
	for _, m := range metNeed.FindAllStringSubmatch(reason, -1) {
		if strings.HasPrefix(m[1], "pc_") {
			all = append(all, "`"+m[1]+"`")
		} else {
			all = append(all, "`"+m[1]+": "+m[2]+"`")
		}
	}
	return strings.Join(all, ", ")
}
