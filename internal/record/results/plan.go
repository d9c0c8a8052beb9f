package results

import "github.com/mcptt-ss/mcptt-ss/internal/record/reports"

// Planned returns a record for each repeat of a case that has yet to run.
func Planned(c reports.Case, variant string, setup, repeats int) []reports.Case {
	c.Variant, c.Setup, c.Reason = variant, setup, "the run ended before this case"
	if repeats <= 1 {
		return []reports.Case{c}
	}
	records := make([]reports.Case, repeats)
	for i := range records {
		c.Repeat = i + 1
		records[i] = c
	}
	return records
}
