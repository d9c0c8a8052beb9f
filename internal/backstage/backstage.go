// Package backstage is how the command line and our own tests reach the parts of
// package ss that are not promised to labs. Importing ss sets the functions.
package backstage

import (
	"context"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Case is an ss.TestCase.
type Case interface{ ID() string }

// Config is the settings of a run. The zero value tests the reference client,
// and leaves the reporting to Ginkgo.
type Config struct {
	Templates *templates.Set
	// Variants are the PIXITs: each case runs once under each.
	Variants []Variant
	// Repeat, if above 1, is how many times each case runs.
	Repeat int
	// Strict makes a mismatch in a preamble or a postamble inconclusive.
	Strict bool
	// Console shows the run in place of Ginkgo's reporter.
	Console *reports.Console
	// Save is given the results so far, before the first case and after each.
	// Its error ends the run.
	Save func(reports.Result) error
}

// Variant is a named PIXIT.
type Variant struct {
	Name  string
	PIXIT *settings.PIXIT
}

// Service is the network with no script.
type Service interface {
	// Watch, before Run, sets what is told of each message in either direction,
	// with its findings. Calls come one at a time, and must not block.
	Watch(func(reports.Message, []reports.Finding))
	// Run serves until ctx ends, releases the calls that are left, and returns the record.
	Run(ctx context.Context) reports.Result
}

var (
	// Describe returns the record of a case before it has run.
	Describe func(Case) reports.Case
	// Applies reports whether a case applies to a device, and why.
	Applies func(Case, *settings.PIXIT) (applies bool, reason string)
	// OpenService opens the network's ports, and writes the bound ones into the PIXIT. Run closes them.
	OpenService func(*settings.PIXIT, *templates.Set, *reports.Console) (Service, error)
	// RunSuite is what Run calls.
	RunSuite func(ginkgo.GinkgoTestingT, Config, []Case) (reports.Result, error)
)

// Run is ss.Run with every setting and the whole record.
func Run[C Case](t ginkgo.GinkgoTestingT, config Config, cases ...C) (reports.Result, error) {
	all := make([]Case, len(cases))
	for i, c := range cases {
		all[i] = c
	}
	return RunSuite(t, config, all)
}
