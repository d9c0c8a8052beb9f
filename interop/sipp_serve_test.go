//go:build interop

package interop

import (
	"os"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sipptest"
)

func TestOneSIPpCallsAnotherThroughServe(t *testing.T) {
	for protocol, transport := range sippTransports {
		t.Run(protocol, func(t *testing.T) {
			t.Parallel()
			port := clitest.FreePort(t)
			serve := clitest.Serve(t, "--pixit", sipptest.PIXIT(t, port), "--set", "ss_users=sip:user-a@mcptt.example.test,sip:ue-b@mcptt.example.test")
			caller := sipptest.Client{User: "ue-a", Transport: transport, Emergency: true, Alert: true, Location: true}
			callee, called := sipptest.Client{User: "ue-b", Transport: transport}, make(chan struct{})
			scenarios := []string{"-sf", callee.Scenario(t, "register", "authorise", "stay"), "-oocsf", callee.Scenario(t, "called")}
			go func() {
				defer close(called)
				callee.Play(t, clitest.FreePort(t), port, scenarios...)
			}()
			serve.Output.Await(t, "ue-b has registered")
			caller.Play(t, clitest.FreePort(t), port, "-sf", caller.Scenario(t, "register", "authorise", "call"))
			<-called
			serve.Output.Await(t, "the call of Group A has ended")
			if err := serve.Process.Signal(os.Interrupt); err != nil {
				t.Fatal(err)
			}
			run, relayed := serve.Wait(), false
			for _, m := range run.Cases[0].Messages {
				relayed = relayed || m.Direction == "to-client" && m.Summary == "INVITE" && strings.Contains(m.Text, "<threebytes>4890000<")
			}
			if run.Status != 0 || len(run.Cases[0].Findings) > 0 || !relayed {
				t.Errorf("want a pass without findings, and the caller's location at the callee:\n%s", run.Output)
			}
		})
	}
}
