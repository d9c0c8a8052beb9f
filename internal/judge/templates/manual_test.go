package templates_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
)

func TestManualIsCurrent(t *testing.T) {
	set, err := templates.Load("")
	if err != nil {
		t.Fatal(err)
	}
	lines := map[templates.Kind]string{}
	for _, id := range set.IDs() {
		info, err := set.Describe(id)
		if err != nil {
			t.Fatal(err)
		}
		lines[info.Kind] += manualLine(info)
	}
	const (
		judging = "| ID | Title | Core | Table | Unconfirmed | Conditions |\n|---|---|---|---|---|---|\n"
		other   = "| ID | Title |\n|---|---|\n"
	)
	manualtest.Current(t, "../../../docs/template-list.md",
		"\n## Messages\n\n"+judging+lines[templates.KindMessage]+
			"\n## Body parts\n\n"+judging+lines[templates.KindBody]+
			"\n## Shared rows and names\n\n"+other+lines[templates.KindShared]+
			"\n## What the simulator sends\n\n"+other+lines[templates.KindSend])
}

func manualLine(info templates.Info) string {
	file, _, _ := strings.Cut(info.File, ":")
	line := fmt.Sprintf("| [`%s`](../%s) | %s |", info.ID, file, info.Title)
	if info.Kind == templates.KindMessage || info.Kind == templates.KindBody {
		rows := map[verdict.Basis]int{}
		for _, row := range info.Rows {
			rows[row.Basis]++
		}
		line += fmt.Sprintf(" %d | %d | %d | %s |",
			rows[verdict.Core], rows[verdict.Table], rows[verdict.Unconfirmed], strings.Join(info.Conditions, ", "))
	}
	return line + "\n"
}
