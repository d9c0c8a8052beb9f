//go:build interop

package interop

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sipptest"
)

// runWithSIPp runs a case with SIPp as the client.
func runWithSIPp(t *testing.T, runArgs []string, c sipptest.Client, args ...string) clitest.Outcome {
	t.Helper()
	port := clitest.FreePort(t)
	run := clitest.Start(t, append(runArgs, "--strict", "--pixit", sipptest.PIXIT(t, port))...)
	run.Output.Await(t, "Switch the device on")
	c.Play(t, clitest.FreePort(t), port, args...)
	return run.Wait()
}

var sippTransports = map[string]string{"UDP": "u1", "TCP": "t1"}
