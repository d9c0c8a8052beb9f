package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
)

func compareCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Say what has regressed or been fixed since an earlier result",
		Long: `Compare two results, each a result.json or its folder, down to the single
finding. The exit status is 1 when a case has regressed, is new and fails, or is
missing. A known failure gives 0, unless it has a new fault, stops earlier, or
has become constant. A case that is still inconclusive gives 3.`,
		Example: `  mcptt-ss compare baseline.json results
  mcptt-ss compare release-2.3 release-2.4 --json`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) != 2 {
				return errors.New("name two results, the old and then the new; see mcptt-ss compare --help")
			}
			saved, err := readResults(paths)
			if err != nil {
				return err
			}
			if err := results.CheckComparable(saved[0], saved[1].Path, saved[1].Setups); err != nil {
				return err
			}
			comparison := results.Compare(saved[0], saved[1].Result)
			if !asJSON {
				reports.NewConsole(cmd.OutOrStdout()).Compared(comparison)
				return exitFor(comparison.Verdict)
			}
			if err := printJSON(cmd.OutOrStdout(), struct {
				Schema int `json:"schema"`
				evidence.Comparison
			}{reports.Schema, comparison}); err != nil {
				return err
			}
			return exitFor(comparison.Verdict)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}
