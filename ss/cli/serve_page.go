package cli

import (
	"cmp"
	"context"

	"github.com/mcptt-ss/mcptt-ss/internal/device/operator"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/serve"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// servePage is the live view of serve. Without ut_driver: web it has no console.
type servePage struct{ *operator.Console }

func openServePage(p *settings.PIXIT) (page servePage, err error) {
	if p.Driver == settings.DriverWeb {
		page.Console, err = operator.Open(p.WebListen, cmp.Or(p.DeviceName, "The network with no script"))
	}
	return page, err
}

// run is service.Run, shown on the page.
func (p servePage) run(ctx context.Context, service *serve.Service, console *reports.Console) reports.Result {
	if p.Console == nil {
		return service.Run(ctx)
	}
	feed := p.Feed()
	service.Watch(feed.Add)
	console.Say("Live view: " + p.URL())
	result := service.Run(ctx)
	feed.End(result.Verdict)
	return result
}

func (p servePage) close() {
	if p.Console != nil {
		p.Close()
	}
}
