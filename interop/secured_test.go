//go:build interop

package interop

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestSuiteWithEveryLayerOverIPsec(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Overlay(t, "../pixit/examples/secured-ipsec.yaml"), "--strict")...)
	if run.Status != 0 {
		t.Fatalf("exit status %d:\n%s", run.Status, run.Output)
	}
	for _, c := range run.Cases {
		if len(c.Findings) > 0 {
			t.Errorf("%s has findings: %v", c.ID, c.Findings)
		}
	}
}
