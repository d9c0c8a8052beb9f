package uppertester

import (
	"fmt"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
)

func TestManualIsCurrent(t *testing.T) {
	actions := "\n## Actions\n\n| `action` | The user | `params` |\n|---|---|---|\n"
	notices := "\n## Notices\n\n| `notice` | Did the device tell its user | `params` |\n|---|---|---|\n"
	for _, topic := range topics {
		for _, a := range topic.actions {
			actions += fmt.Sprintf("| `%s` | %s | %s |\n", a.name, a.does, a.params)
		}
		for _, n := range topic.notices {
			notices += fmt.Sprintf("| `%s` | %s | %s |\n", n.name, n.told, n.params)
		}
	}
	manualtest.Current(t, "../../../docs/upper-tester.md", actions+notices)
}
