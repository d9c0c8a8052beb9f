package run

import (
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/device/operator"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// livePeriod is how often a waiting case looks for news for the operator's page.
const livePeriod = 100 * time.Millisecond

// openPage opens the operator's page if any variant has one. They all share it,
// so that the operator keeps one tab for the run.
func (r *suite) openPage() (err error) {
	i := slices.IndexFunc(r.config.Variants, func(v Variant) bool { return v.PIXIT.Driver == settings.DriverWeb })
	if i < 0 {
		return nil
	}
	r.page, err = operator.Open(r.config.Variants[i].PIXIT.WebListen, r.result.Setups[i].Device)
	return err
}

// announcePage prints to the terminal itself, since the console may write to Ginkgo's report.
func (r *suite) announcePage() {
	if r.page != nil {
		fmt.Fprintf(os.Stdout, "Operator console for %s: %s\n", textfile.Safe(r.result.Setups[0].Device), r.page.URL())
	}
}

func (r *suite) closePage() {
	if r.page != nil {
		r.page.Close()
	}
}

// liveView keeps the operator's page up with one case. The zero value has no page.
type liveView struct {
	// due fires when the case is to call showLive.
	due <-chan time.Time
	// index and planned are the case's place and record in the run's result.
	index   int
	planned reports.Case
	// shown is the size of the record that the page has.
	shown int
}

// goLive shows the case on the operator's page, if there is one.
func (x *Execution) goLive(index int, planned reports.Case) {
	if x.page != nil {
		x.live = liveView{due: time.Tick(livePeriod), index: index, planned: planned}
	}
}

// showLive shows the record so far, if it has grown.
func (x *Execution) showLive() {
	entries := x.wire.listed()
	size := len(entries) + len(x.record.Steps) + len(x.record.Findings) + len(x.record.Checks) + len(x.record.Unchecked)
	if size != x.live.shown {
		x.live.shown = size
		record := x.withMessages(entries)
		record.Variant, record.Repeat = x.live.planned.Variant, x.live.planned.Repeat
		x.page.Show(x.live.index, record, x.tables)
	}
}

// SayAwaited tells the terminal and the page what a step waits for.
func (x *Execution) SayAwaited(timeout time.Duration, awaited string) (done func()) {
	x.console.Say(fmt.Sprintf("waiting up to %s for %s", timeout, awaited))
	if x.page == nil {
		return func() {}
	}
	x.page.Awaiting("waiting for " + awaited)
	return func() { x.page.Awaiting("") }
}
