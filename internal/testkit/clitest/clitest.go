// Package clitest runs the real mcptt-ss binary for tests.
package clitest

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/leaktest"
)

var (
	folder string
	build  = sync.OnceValues(func() (path string, err error) {
		if folder, err = os.MkdirTemp("", "mcptt-ss-binary"); err != nil {
			return "", err
		}
		if path = filepath.Join(folder, "mcptt-ss"); runtime.GOOS == "windows" {
			path += ".exe"
		}
		if output, err := exec.Command("go", "build", "-o", path, "github.com/mcptt-ss/mcptt-ss/cmd/mcptt-ss").CombinedOutput(); err != nil {
			return "", fmt.Errorf("building mcptt-ss: %w\n%s", err, output)
		}
		return path, nil
	})
)

// Main runs a package's tests, and then removes the binary. Call it from TestMain.
func Main(m *testing.M) {
	// Runs mostly wait on protocol timers, so more go at once than there are
	// cores. Only the default changes, because Ginkgo refuses the flag itself.
	_ = flag.Lookup("test.parallel").Value.Set("6") // a number is always taken
	leaktest.Main(m, func() { os.RemoveAll(folder) })
}

// Binary returns the path of the binary, which is built on first use.
func Binary(t testing.TB) string {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Outcome is what came of mcptt-ss run.
type Outcome struct {
	reports.Result
	Status int
	Output string
	Dir    string
}

// Run runs mcptt-ss run with the arguments, and reads its results.
func Run(t testing.TB, args ...string) Outcome {
	t.Helper()
	return Start(t, args...).Wait()
}

// Running is a run that has been started.
type Running struct {
	*exec.Cmd
	// Output is what the run has printed.
	Output *Transcript
	t      testing.TB
	dir    string
}

// Start starts mcptt-ss run with the arguments.
func Start(t testing.TB, args ...string) *Running {
	t.Helper()
	return start(t, "run", args)
}

// Serve starts mcptt-ss serve with the arguments, and waits until it listens.
func Serve(t testing.TB, args ...string) *Running {
	t.Helper()
	r := start(t, "serve", args)
	r.Output.Await(t, "Serving at")
	return r
}

func start(t testing.TB, command string, args []string) *Running {
	t.Helper()
	r := &Running{Output: NewTranscript(), t: t, dir: filepath.Join(t.TempDir(), "out")}
	r.Cmd = exec.CommandContext(t.Context(), Binary(t), append([]string{command, "--out", r.dir}, args...)...)
	r.Stdout, r.Stderr = r.Output, r.Output
	if err := r.Start(); err != nil {
		t.Fatal(err)
	}
	// A test that stops early leaves the process to be killed. After Wait this does nothing.
	t.Cleanup(func() { _ = r.Cmd.Wait() })
	return r
}

// Wait waits for the run to end, and reads its results.
func (r *Running) Wait() Outcome {
	r.t.Helper()
	var exit *exec.ExitError
	if err := r.Cmd.Wait(); err != nil && !errors.As(err, &exit) {
		r.t.Fatal(err)
	}
	o := Outcome{Status: r.ProcessState.ExitCode(), Output: r.Output.String(), Dir: r.dir}
	data, err := os.ReadFile(filepath.Join(r.dir, "result.json"))
	if err == nil {
		err = json.Unmarshal(data, &o.Result)
	}
	if err != nil {
		r.t.Fatalf("%s: exit status %d, %v\n%s", strings.Join(r.Args[1:], " "), o.Status, err, o.Output)
	}
	return o
}

// Set returns a --set flag for each NAME=VALUE.
func Set(items ...string) []string {
	var args []string
	for _, item := range items {
		args = append(args, "--set", item)
	}
	return args
}
