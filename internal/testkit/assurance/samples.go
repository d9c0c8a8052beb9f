package assurance

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/mutate"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/httpscan"
)

// samples are good SIP and HTTP messages, one a file, of forms that the reference client never sends.
//
//go:embed samples
var samples embed.FS

func readSamples(set *templates.Set, p *settings.PIXIT) (checks []Check, err error) {
	names, err := fs.Glob(samples, "samples/*")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		raw, err := samples.ReadFile(name)
		if err != nil {
			return nil, err
		}
		text := strings.NewReplacer("\r\n", "\r\n", "\n", "\r\n").Replace(string(raw))
		m := httpscan.Request([]byte(strings.TrimSpace(text)))
		if m.Broken {
			m = scan.SIP([]byte(text), scan.Options{})
		}
		c := Check{mutate.Rescan(m, p.Release), set.Pick(m, templates.Context{}), templates.Context{PIXIT: p}}
		if outcome, err := set.Match(m, c.Table, c.Context); err != nil || c.Table == "" || len(outcome.Findings) > 0 {
			return nil, fmt.Errorf("%s is not a good message of any table: %+v", name, outcome.Findings)
		}
		checks = append(checks, c)
	}
	return checks, nil
}
