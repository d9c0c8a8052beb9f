package cli

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

var (
	codeSpan    = regexp.MustCompile("`([^`]+)`")
	commandLine = regexp.MustCompile(`(?:^|[ (])(?:\./cmd/)?mcptt-ss +([a-z][^|&;#>)]*)`)
	itemName    = regexp.MustCompile(`(?:^|[^\w-])((?:px|pc|ss|ue|ut|ref)_\w*[[:alnum:]])(?:$|[^\w*])`)
	// A CI server's variables would not parse as the value of a flag.
	ciShard = regexp.MustCompile(`--shard \$.*?/\S+`)
)

// checkCommandLine parses the words after "mcptt-ss", without running them.
func checkCommandLine(line string) error {
	cases := testcases.All()
	root := rootCommand(cases)
	root.InitDefaultCompletionCmd()
	cmd, args, err := root.Find(strings.Fields(ciShard.ReplaceAllString(line, "--shard 1/2")))
	if err != nil {
		return err
	}
	cmd.InitDefaultHelpFlag()
	if err := cmd.ParseFlags(args); err != nil {
		return err
	}
	switch args = cmd.Flags().Args(); {
	case cmd.HasSubCommands() && len(args) > 0:
		return fmt.Errorf("unknown command %q", args[0])
	case strings.Contains(cmd.Use, "[CASE...]"):
		_, err = selectCases(cases, args)
	}
	return err
}

// checkCode checks each command line and PIXIT name in a line of code.
func checkCode(code string) error {
	var errs []error
	for _, m := range commandLine.FindAllStringSubmatch(code, -1) {
		errs = append(errs, checkCommandLine(m[1]))
	}
	// An error message may quote a misspelt item, and pc_X stands for any option.
	for _, m := range itemName.FindAllStringSubmatch(code, -1) {
		if !settings.Known(m[1]) && m[1] != "pc_X" && !strings.Contains(code, "unknown item") {
			errs = append(errs, fmt.Errorf("%s is no PIXIT item", m[1]))
		}
	}
	return errors.Join(errs...)
}

func TestTheManualAndTheHelpUseRealNames(t *testing.T) {
	check := func(where string, lines []string) {
		for _, line := range lines {
			if err := checkCode(line); err != nil {
				t.Errorf("%s: %s: %v", where, line, err)
			}
		}
	}
	for _, page := range manualtest.Pages(t, "../..") {
		code := slices.Clone(page.Code)
		for _, m := range codeSpan.FindAllStringSubmatch(strings.Join(page.Prose, " "), -1) {
			code = append(code, m[1])
		}
		check(page.Path, code)
	}
	for commands := []*cobra.Command{rootCommand(nil)}; len(commands) > 0; commands = append(commands[1:], commands[0].Commands()...) {
		check(commands[0].CommandPath()+" --help", strings.Split(commands[0].Example, "\n"))
	}
}

func TestWrongNamesInTheManualAreFound(t *testing.T) {
	for _, code := range []string{
		"mcptt-ss rnu",
		"mcptt-ss pixit innit > device.yaml",
		"tcpdump -w - | mcptt-ss check - --pixt device.yaml",
		"go run ./cmd/mcptt-ss run invite.nothing",
		"sudo mcptt-ss run --set ss_securty=ipsec",
		"ut_drivr: http",
	} {
		if checkCode(code) == nil {
			t.Errorf("%q was accepted", code)
		}
	}
}

func TestTheREADMEShowsTheRealFailure(t *testing.T) {
	const prompt = "$ mcptt-ss "
	shown := manualtest.Pages(t, "../..")[0].Code
	at := slices.IndexFunc(shown, func(line string) bool { return strings.HasPrefix(line, prompt) })
	if at < 0 {
		t.Fatal("the README shows no command with its output")
	}
	cmd := exec.CommandContext(t.Context(), clitest.Binary(t), strings.Fields(strings.TrimPrefix(shown[at], prompt))...)
	cmd.Dir = t.TempDir()
	out, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != int(exitFail) {
		t.Fatalf("want a failure, got %v", err)
	}
	for _, line := range shown[at+1:] {
		// The number of the row's line may drift.
		if !strings.Contains(string(out), strings.TrimRight(line, "0123456789")) {
			t.Errorf("the README shows %q, but the output is:\n%s", line, out)
		}
	}
}
