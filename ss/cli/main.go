// Package cli is the mcptt-ss command line. A lab builds its own binary by
// calling Main with its own cases.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

// Main runs the command in os.Args with these cases, and exits with its status:
// 0 pass, 1 fail, 2 bad usage or input, 3 inconclusive, 4 error.
func Main(cases ...ss.TestCase) {
	os.Exit(int(execute(rootCommand(cases))))
}

func rootCommand(cases []ss.TestCase) *cobra.Command {
	root := &cobra.Command{
		Use:   "mcptt-ss",
		Short: "Conformance test system simulator for MCPTT clients",
		Long: `mcptt-ss plays the network towards an MCPTT client, runs test cases against it,
and judges what it sends by the message tables of 3GPP TS 36.579-1.

Exit status: 0 pass, 1 fail, 2 bad usage, PIXIT or input, 3 inconclusive,
4 error in the simulator.`,
		Example: `  # Run every case against the built-in reference client
  mcptt-ss run

  # See what a failure looks like
  mcptt-ss run invite --set ref_faults=omit-location

  # Describe your own device, see which cases apply, and run two families
  mcptt-ss pixit init > device.yaml
  mcptt-ss list --pixit device.yaml
  mcptt-ss run register invite --pixit device.yaml --out results

  # Judge a saved message, and read the table that it is judged by
  mcptt-ss check invite.sip --pixit device.yaml
  mcptt-ss templates show 5.5.2.5.1-1`,
		Version:       evidence.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(runCommand(cases), listCommand(cases), checkCommand(), serveCommand(), compareCommand(), reportCommand(),
		pixitCommand(), provisionCommand(), templatesCommand(), clientCommand(), versionCommand())
	addCompletions(root, cases)
	return root
}

func execute(root *cobra.Command) (status exitStatus) {
	// An uncaught panic exits with 2, which would blame the user's input.
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(root.ErrOrStderr(), "mcptt-ss: internal error: %s\n%s", textfile.Safe(fmt.Sprint(cause)), debug.Stack())
			status = exitError
		}
	}()
	err := root.Execute()
	if err == nil || errors.As(err, &status) {
		return status
	}
	printError(root.ErrOrStderr(), err)
	return exitUsage
}

// printError keeps an error's lines and indentation, and escapes any other
// control character that a file name or a file put there.
func printError(w io.Writer, err error) {
	lines := strings.Split(strings.TrimRight(err.Error(), "\n"), "\n")
	for i, line := range lines {
		lines[i] = textfile.Safe(strings.ReplaceAll(line, "\t", "  "))
	}
	fmt.Fprintln(w, "mcptt-ss:", strings.Join(lines, "\n"))
}

// exitStatus, as an error, ends a command that has already said why.
type exitStatus int

const (
	exitFail   exitStatus = 1
	exitUsage  exitStatus = 2
	exitInconc exitStatus = 3
	exitError  exitStatus = 4
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// exitFor returns what a command returns for its verdict. To have judged
// nothing is not to pass.
func exitFor(v verdict.Verdict) error {
	switch v {
	case verdict.Pass:
		return nil
	case verdict.Fail:
		return exitFail
	case verdict.Error:
		return exitError
	default:
		return exitInconc
	}
}
