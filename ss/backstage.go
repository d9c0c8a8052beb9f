package ss

import (
	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/backstage"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func init() {
	backstage.Describe = func(c backstage.Case) reports.Case { return c.(TestCase).describe() }
	backstage.Applies = func(c backstage.Case, p *settings.PIXIT) (bool, string) { return c.(TestCase).applies(p) }
	backstage.OpenService = openService
	backstage.RunSuite = func(t ginkgo.GinkgoTestingT, config backstage.Config, cases []backstage.Case) (reports.Result, error) {
		own := make([]TestCase, len(cases))
		for i, c := range cases {
			own[i] = c.(TestCase)
		}
		return runSuite(t, config, own)
	}
}
