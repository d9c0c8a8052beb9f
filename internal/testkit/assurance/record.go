// Package assurance gives tests good messages, each with all that the simulator
// knew when it judged it. docs/assurance.md says what is shown with them.
package assurance

import (
	"flag"
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/mutate"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// Check is a message that a case matched against a table.
type Check struct {
	Message mutate.Message
	Table   string
	Context templates.Context
}

// profiles are the PIXITs that are recorded, each with the cases that it runs.
var profiles = []struct{ name, items, cases string }{
	{"default", "", ".*"},
	{"tcp", "ref_transport=tcp ref_authorise=register ss_auth=digest ss_security=none", `register\.initial|invite\.group`},
	{"tls", "ss_security=tls ss_auth=digest", `register\.initial|register\.deregister|invite\.group`},
	{"no-queue", "pc_MCPTT_FloorRequestQueueing=false", `floor\.talk`},
	{"http", "pc_sign_in=true pc_configuration=true pc_group_documents=true pc_http_proxy=true", `5\.1`},
}

// Checks runs the suite against the reference client, once in a process, and
// returns its checks, then the samples. The process can run no other suite.
var Checks = sync.OnceValues(func() (checks []Check, err error) {
	config := run.Config{Console: reports.NewConsole(io.Discard)}
	if config.Templates, err = templates.Load(""); err != nil {
		return nil, err
	}
	var focus []string
	for _, profile := range profiles {
		p, err := settings.Load(settings.Sources{Reference: true, Sets: strings.Fields(profile.items)})
		if err != nil {
			return nil, err
		}
		config.Variants = append(config.Variants, run.Variant{Name: profile.name, PIXIT: p})
		runs := regexp.MustCompile("^(" + profile.cases + ")$")
		for _, c := range testcases.All() {
			if runs.MatchString(c.ID()) {
				record := run.Case(c).Describe()
				record.Variant = profile.name
				focus = append(focus, " "+regexp.QuoteMeta(record.Name())+" ")
			}
		}
	}
	config.Matched = func(m *field.Message, table string, c templates.Context) {
		c.Explain = false
		checks = append(checks, Check{mutate.Rescan(m, c.PIXIT.Release), table, c})
	}
	if err := flag.Set("ginkgo.focus", strings.Join(focus, "|")); err != nil {
		return nil, err
	}
	if _, err = run.Suite(nil, config, run.Cases(testcases.All()...)); err != nil {
		return nil, err
	}
	saved, err := readSamples(config.Templates, config.Variants[0].PIXIT)
	return append(checks, saved...), err
})
