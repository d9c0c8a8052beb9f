package ss

import (
	"encoding/json"
	"errors"
	"io/fs"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/pixit"
	"github.com/mcptt-ss/mcptt-ss/reports"
)

// Config is the settings of a run. The zero value tests the reference client.
type Config struct {
	// PIXIT says where the device's items come from.
	PIXIT pixit.Sources
	// Templates, if set, holds a lab's YAML files, which add to the built-in ones.
	Templates fs.FS
	// Strict makes a mismatch in a preamble or a postamble inconclusive.
	Strict bool
}

// Run runs the cases, in order, as one Ginkgo suite; Ginkgo allows one in a
// process. In a test, t is its *testing.T. Elsewhere it is nil.
func Run(t ginkgo.GinkgoTestingT, config Config, cases ...TestCase) (result reports.Result, err error) {
	var lab []fs.FS
	if config.Templates != nil {
		lab = append(lab, config.Templates)
	}
	set, badTemplates := templates.Load("", lab...)
	p, badPIXIT := settings.Load(settings.Sources{Files: config.PIXIT.Files, Sets: config.PIXIT.Sets, Reference: len(config.PIXIT.Files) == 0})
	if err := errors.Join(badPIXIT, badTemplates); err != nil {
		return result, err
	}
	whole, failure := run.Suite(t, run.Config{Variants: []run.Variant{{PIXIT: p}}, Templates: set, Strict: config.Strict}, run.Cases(cases...))
	// A lab's record is a part of result.json, so it is read from that.
	encoded, err := json.Marshal(whole)
	if err == nil {
		err = json.Unmarshal(encoded, &result)
	}
	return result, errors.Join(failure, err)
}

func labPIXIT(p *settings.PIXIT) pixit.PIXIT {
	return pixit.PIXIT{
		Items:                 p,
		UserA:                 p.UserA,
		UserB:                 p.UserB,
		GroupA:                p.GroupA,
		GroupB:                p.Services.GroupB,
		Organisation:          p.Services.Organisation,
		EmergencyPriority:     p.Priority.Emergency,
		StepTimeout:           p.StepTimeout,
		Silence:               p.Silence,
		BootTimeout:           p.BootTimeout,
		SettleTime:            p.Services.SettleTime,
		ShortExpires:          p.Services.ShortExpires,
		KeyTime:               p.Keys.Time,
		LocationInterval:      p.Location.Interval,
		TMGI:                  p.Location.TMGI,
		ServiceArea:           p.Location.ServiceArea,
		HasDriver:             p.Driver != settings.DriverNone,
		ReferenceClient:       p.Driver == settings.DriverBuiltin,
		FetchesConfiguration:  p.Documents.Configuration,
		FetchesGroupDocuments: p.Documents.Groups,
		UsesKeys:              p.Keys.Used(),
		UsesGMK:               p.Keys.UsesGMK(),
	}
}
