package testcases_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// official is an on-network case of TS 36.579-2.
type official struct {
	id      string
	number  reports.Confirmation
	subject string
}

func catalogue(t *testing.T) []official {
	t.Helper()
	table, err := os.ReadFile("testdata/catalogue.tsv")
	if err != nil {
		t.Fatal(err)
	}
	var all []official
	for line := range strings.Lines(string(table)) {
		columns := strings.Split(strings.TrimSpace(line), "\t")
		if len(columns) != 3 {
			t.Fatalf("want a number, its confirmation and a subject: %q", line)
		}
		all = append(all, official{columns[0], reports.Confirmation(columns[1]), columns[2]})
	}
	return all
}

func described() []reports.Case {
	var all []reports.Case
	for _, c := range testcases.All() {
		all = append(all, run.Case(c).Describe())
	}
	return all
}

func TestCoverageManualIsCurrent(t *testing.T) {
	manualtest.Current(t, "../docs/coverage.md", clauseTables(described())+missingTable(described(), catalogue(t)))
}

// TestNumbersClaimNoMoreThanIsKnown keeps a case from calling its number better
// confirmed than the catalogue does.
func TestNumbersClaimNoMoreThanIsKnown(t *testing.T) {
	rank := []reports.Confirmation{reports.Unconfirmed, reports.SecondHand, reports.Confirmed}
	known := catalogue(t)
	for _, c := range described() {
		i := slices.IndexFunc(known, func(o official) bool { return o.id == c.ID })
		switch {
		case (i >= 0) != (c.Origin != nil):
			t.Errorf("%s: a case is Modelled if, and only if, testdata/catalogue.tsv has its number", c.ID)
		case i >= 0 && slices.Index(rank, c.Origin.Number) > slices.Index(rank, known[i].number):
			t.Errorf("%s calls its number %s, but it is %s", c.ID, c.Origin.Number, known[i].number)
		}
	}
}

var citation = regexp.MustCompile(`^((?:TS|RFC) [\d.-]+) ?(.*)$`)

// clauseTables has a table for each of MCPTT's own specifications, and one for all others.
func clauseTables(cases []reports.Case) string {
	const others = "Other specifications"
	sections := []string{"TS 24.379", "TS 24.380", others}
	covered := map[string]map[string][]string{}
	for _, c := range cases {
		for _, clause := range c.Clauses {
			section := others
			if parts := citation.FindStringSubmatch(clause); parts != nil && slices.Contains(sections, parts[1]) {
				section, clause = parts[1], cmp.Or(parts[2], "all")
			}
			if covered[section] == nil {
				covered[section] = map[string][]string{}
			}
			covered[section][clause] = append(covered[section][clause], "`"+c.ID+"`")
		}
	}
	var page strings.Builder
	for _, section := range sections {
		if covered[section] == nil {
			continue
		}
		fmt.Fprintf(&page, "\n## %s\n\n| Clause | Cases |\n|---|---|\n", section)
		for _, clause := range slices.SortedFunc(maps.Keys(covered[section]), compareClauses) {
			fmt.Fprintf(&page, "| %s | %s |\n", clause, strings.Join(covered[section][clause], ", "))
		}
	}
	return page.String()
}

var digits = regexp.MustCompile(`\d+`)

// compareClauses puts 7.2 before 10.1.
func compareClauses(a, b string) int {
	padded := func(clause string) string {
		return digits.ReplaceAllStringFunc(clause, func(text string) string {
			number, _ := strconv.Atoi(text)
			return fmt.Sprintf("%06d", number)
		})
	}
	return strings.Compare(padded(a), padded(b))
}

func missingTable(cases []reports.Case, known []official) string {
	var missing []string
	for _, o := range known {
		if !slices.ContainsFunc(cases, func(c reports.Case) bool { return c.ID == o.id && c.Origin != nil }) {
			missing = append(missing, fmt.Sprintf("| %s | %s | %s |\n", o.id, o.subject, o.number))
		}
	}
	return fmt.Sprintf("\n## TS 36.579-2 cases that are missing\n\n"+
		"Of the %d on-network cases that are known, %d are [modelled](cases.md#cases-modelled-on-ts-36579-2). These are not:\n\n"+
		"| Case | Subject | Number |\n|---|---|---|\n%s",
		len(known), len(known)-len(missing), strings.Join(missing, ""))
}
