package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
)

func reportCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "report RESULT...",
		Short: "Merge results and render their reports",
		Long: `Merge results into one, and write its result.json, junit.xml, report.html and
captures. RESULT is a result.json or its folder. The exit status is that of the
merged verdict. Missing cases are named and make the run partial; cases that ran
twice are named, kept as repeats, and give exit status 2. Results of different
firmware, or of a device and the reference client, are refused.`,
		Example: `  mcptt-ss report shard-1 shard-2 --out results
  mcptt-ss report killed-run/result.json --out rescued`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New("name at least one result.json or its folder; see mcptt-ss report --help")
			}
			saved, err := readResults(paths)
			if err != nil {
				return err
			}
			if err := results.CheckMergeable(saved...); err != nil {
				return err
			}
			dir, err := reports.NewFolder(out)
			if err != nil {
				return err
			}
			merged := results.Merge(saved...)
			if err := errors.Join(merged.CopyCaptures(dir), reports.Write(dir, merged.Result)); err != nil {
				return err
			}
			console := reports.NewConsole(cmd.OutOrStdout())
			for _, c := range merged.Cases {
				console.CaseEnded(c)
			}
			console.RunEnded(merged.Result, dir)
			if merged.Doubled != nil {
				return fmt.Errorf("doubled cases, which ran in more than one result: %s", strings.Join(merged.Doubled, ", "))
			}
			return exitFor(merged.Verdict)
		},
	}
	addOutFlag(cmd, &out)
	return cmd
}

func addOutFlag(cmd *cobra.Command, out *string) {
	cmd.Flags().StringVar(out, "out", "", "write the results to this new or empty `DIR` (default: a new one under mcptt-runs)")
}

// readResults names every file that cannot be read.
func readResults(paths []string) ([]results.Saved, error) {
	saved, errs := make([]results.Saved, len(paths)), make([]error, len(paths))
	for i, path := range paths {
		saved[i], errs[i] = results.Read(path)
	}
	return saved, errors.Join(errs...)
}
