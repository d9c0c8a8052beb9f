package run

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

const interruption = "the run was interrupted"

// UntilSignal returns a context that Ctrl-C, SIGTERM or SIGHUP ends. Until release
// is called, no such signal ends the process, and nor does a closed pipe: Ctrl-C
// ends a tee too, and the record is still to be written.
func UntilSignal(parent context.Context) (_ context.Context, release func()) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(parent, signals...)
	pipes := make(chan os.Signal, 1) // drivers would inherit signal.Ignore
	signal.Notify(pipes, syscall.SIGPIPE)
	return ctx, func() { stop(); signal.Stop(pipes) }
}

// signalled reports whether a signal, and not Ginkgo's watchdog, has ended a
// case's context. Ginkgo hears of signals too, and may be the first.
func (r *suite) signalled(playing context.Context) bool {
	if playing.Err() == nil {
		return false
	}
	select {
	case <-r.stop.Done():
		return true
	case <-time.After(time.Second):
		return false
	}
}

// interrupted is the record of a case that a signal cut short. It has no verdict, but keeps what was seen.
func interrupted(planned, played reports.Case) reports.Case {
	planned.Reason, planned.Seconds = interruption+" during this case", played.Seconds
	planned.Messages, planned.Packets, planned.TLSKeys = played.Messages, played.Packets, played.TLSKeys
	planned.Steps, planned.Findings, planned.Checks = played.Steps, played.Findings, played.Checks
	for i, step := range planned.Steps {
		if step.Verdict == verdict.Error { // the one that was cut short
			planned.Steps[i].Verdict = verdict.None
		}
	}
	for _, f := range played.Findings {
		if f.Severity == verdict.Failure {
			planned.Reason += ", after a failure at " + f.Path
			break
		}
	}
	return planned
}

// takeTurn does not wait for a case that Ginkgo's watchdog has given up.
func (r *suite) takeTurn() (end func()) {
	select {
	case r.turn <- struct{}{}:
		return func() { <-r.turn }
	default:
		return func() {}
	}
}

// awaitCase lets the case in progress stop its driver. After a second signal, Ginkgo does not wait for that.
func (r *suite) awaitCase(limit time.Duration) {
	select {
	case r.turn <- struct{}{}:
	case <-time.After(limit):
	}
}
