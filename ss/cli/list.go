package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

type listing struct {
	Schema int          `json:"schema"`
	Cases  []listedCase `json:"cases"`
}

type listedCase struct {
	ID         string          `json:"id"`
	Title      string          `json:"title"`
	Applicable bool            `json:"applicable"`
	Reason     string          `json:"reason"`
	Origin     *reports.Origin `json:"origin,omitempty"`
	Clauses    []string        `json:"clauses,omitempty"`
	Purposes   []string        `json:"purposes,omitempty"`
}

func listCommand(cases []ss.TestCase) *cobra.Command {
	var (
		device pixitFlags
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "list [CASE...]",
		Short: "List the test cases, and whether each applies to a device",
		Long: `List the test cases, and whether each applies to the device that --pixit describes,
or without it to the reference client. One that does not apply names an item that it
needs. CASE is an ID, or a prefix that ends at a dot.`,
		Example: `  mcptt-ss list
  mcptt-ss list register --pixit device.yaml --json`,
		RunE: func(cmd *cobra.Command, names []string) error {
			selected, err := selectCases(cases, names)
			if err != nil {
				return err
			}
			p, err := device.load(true)
			if err != nil {
				return err
			}
			list := listing{Schema: reports.Schema}
			for _, c := range selected {
				applies, reason := run.Case(c).Applies(p)
				about := run.Case(c).Describe()
				var purposes []string
				for _, purpose := range about.Purposes {
					purposes = append(purposes, purpose.Text)
				}
				list.Cases = append(list.Cases, listedCase{c.ID(), about.Title, applies, reason, about.Origin, about.Clauses, purposes})
			}
			if asJSON {
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				return encoder.Encode(list)
			}
			return list.print(cmd.OutOrStdout())
		},
	}
	device.add(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, with each case's clauses and purposes")
	return cmd
}

// print puts what is long in the last column, so that a terminal need not wrap it.
func (l listing) print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "CASE\tAPPLIES\tTITLE")
	for _, c := range l.Cases {
		if c.Applicable {
			fmt.Fprintf(table, "%s\tyes\t%s\n", c.ID, c.Title)
		} else {
			fmt.Fprintf(table, "%s\tno\t%s\n\t\t  %s\n", c.ID, c.Title, c.Reason)
		}
		if c.Origin != nil {
			fmt.Fprintf(table, "\t\t  %s\n", c.Origin)
		}
	}
	return table.Flush()
}
