//go:build unix

package testcases_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestASignalLeavesTheRecordOfServe(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			serve := clitest.Serve(t, clitest.Set("ss_listen=127.0.0.1:0")...)
			address := serve.Output.Await(t, `Serving at (\S+)`)[1]
			client, shown := exec.CommandContext(t.Context(), clitest.Binary(t), "client", "--user", "user-a", "--set", "ss_listen="+address), clitest.NewTranscript()
			client.Stdout, client.Stderr = shown, shown
			keys, err := client.StdinPipe()
			if err != nil || client.Start() != nil {
				t.Fatal("the client did not start: ", err)
			}
			t.Cleanup(func() { _ = client.Wait() }) // which says that it was killed
			fmt.Fprintln(keys, "call nobody\r\ncall group-b emergency alert")
			shown.Await(t, `(?s)"nobody" is not one of.*call-established`)
			fmt.Fprintln(keys, "talk")
			shown.Await(t, "floor-granted")
			if err := serve.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			run := serve.Wait()
			shown.Await(t, "call-ended")
			messages := run.Cases[0].Messages
			if run.Status != 0 || run.Partial || messages[0].Summary != "REGISTER" || messages[len(messages)-1].Summary != "BYE" {
				t.Errorf("want a pass, from the REGISTER to the BYE:\n%s", run.Output)
			}
			for _, name := range []string{"report.html", "junit.xml", run.Cases[0].Capture} {
				if data, err := os.ReadFile(filepath.Join(run.Dir, name)); len(data) == 0 {
					t.Errorf("%s is empty: %v", name, err)
				}
			}
		})
	}
}
