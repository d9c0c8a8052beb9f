package testcases_test

import (
	"os"
	"slices"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// orderVariable, set to "reverse", shows that no case depends on an earlier one.
const orderVariable = "MCPTT_TEST_ORDER"

// TestCases runs every case against the reference client, as Ginkgo specs.
func TestCases(t *testing.T) {
	t.Parallel()
	cases := testcases.All()
	if os.Getenv(orderVariable) == "reverse" {
		slices.Reverse(cases)
	}
	result, err := run.Suite(t, run.Config{Strict: true}, run.Cases(cases...))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range result.Cases {
		for _, f := range c.Findings {
			t.Errorf("%s: %s at %s: expected %s, got %s", c.ID, f.Severity, f.Path, f.Expected, f.Got)
		}
	}
	t.Run("check agrees", func(t *testing.T) { checkAgrees(t, result) })
}
