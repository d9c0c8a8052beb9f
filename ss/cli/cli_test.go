package cli_test

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	_ "github.com/mcptt-ss/mcptt-ss/testcases" // so that a change to the binary runs these tests again
)

func TestMain(m *testing.M) { clitest.Main(m) }

func TestScripts(t *testing.T) { runScripts(t, "testdata") }

// These scripts find the reference material at $SHARED.
func TestSharedScripts(t *testing.T) {
	runScripts(t, "testdata/shared", "SHARED="+sharedtest.Path(t, "."))
}

// runScripts runs the .txtar files of a folder. Beyond testscript's own words, a script has
//
//	status N COMMAND ARG...   run a command that must exit with N
func runScripts(t *testing.T, dir string, variables ...string) {
	binary := clitest.Binary(t)
	testscript.Run(t, testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, variables...)
			env.Setenv("PATH", filepath.Dir(binary)+string(filepath.ListSeparator)+env.Getenv("PATH"))
			return nil
		},
	})
}

func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND ARG...")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit status %d, want %d", got, want)
	}
}
