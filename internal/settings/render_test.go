package settings

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
)

func TestStarterHoldsTheDefaults(t *testing.T) {
	starter, defaults := mustLoad(t, files(Starter())), mustLoad(t, Sources{})
	for it := range allItems {
		if got, want := it.text(starter), it.text(defaults); got != want {
			t.Errorf("%s is %s, want %s", it.name, got, want)
		}
		line := regexp.MustCompile(`(?m)^#?(`+it.name+`: .*)$`).FindAllStringSubmatch(Starter(), -1)
		if len(line) != 1 {
			t.Fatalf("%s has %d lines", it.name, len(line))
		}
		mustLoad(t, files(line[0][1]))
	}
}

func TestManualIsCurrent(t *testing.T) { manualtest.Current(t, "../../docs/pixit.md", itemTables()) }

func itemTables() string {
	var out strings.Builder
	names := regexp.MustCompile(`\b(px|pc|ss|ue|ut|ref)_\w+`)
	for _, topic := range topics {
		fmt.Fprintf(&out, "\n### %s\n\n| Item | Meaning | Default |\n|---|---|---|\n", topic.title)
		for _, it := range topic.items {
			help, preset := it.help, it.preset
			if it.value.choices != nil {
				help += " One of `" + strings.Join(it.value.choices, "`, `") + "`."
			}
			if it.secret {
				help += " Secret."
			}
			if it.derive == nil && preset != "" {
				preset = "`" + preset + "`"
			}
			if it.reference != "" {
				preset += "; reference profile: `" + it.reference + "`"
			}
			out.WriteString(names.ReplaceAllString(fmt.Sprintf("| %s | %s | %s |\n", it.name, help, preset), "`$0`"))
		}
	}
	return out.String()
}
