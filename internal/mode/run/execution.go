package run

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/onsi/ginkgo/v2/types"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Execution is one case in progress. It is used only from the case's own
// goroutine, and serves the client whenever the case waits.
type Execution struct {
	Network *network.Network
	// PIXIT is the run's settings, with the ports that were bound.
	PIXIT *settings.PIXIT
	// Backlog is what has come and no step has taken yet.
	Backlog []*Message
	// Received, if it is set, is told of each new request before anything is done about it.
	Received func(*Message)
	recorder
	user

	*bench
	testCase Case
	ctx      context.Context
	guard    *time.Timer
	// taken is what steps have taken in this phase.
	taken []*Message
	// passedOver is what the last user action has kept from the steps after it.
	passedOver []*Message
	storm      stormWatch
	life       life
	// waitingSince is when the time of the last wait began to run.
	waitingSince time.Time
}

func newExecution(ctx context.Context, b *bench, c Case) *Execution {
	x := &Execution{Network: b.network, PIXIT: b.pixit, bench: b, testCase: c, ctx: ctx, recorder: newRecorder(b, c)}
	x.replies = make(chan uppertester.Reply, 1)
	b.log.Store(x.wire)
	return x
}

// Reference names the case, as the rule behind a finding that no clause has.
func (x *Execution) Reference() string { return "case " + x.testCase.ID() }

// Clauses returns those that the case tests.
func (x *Execution) Clauses() []string { return x.testCase.d.Clauses }

// CheckPath ends a case that names a field by a misspelt path, for which the client is not to blame.
func (x *Execution) CheckPath(path string) {
	if err := x.config.Templates.Misspelt(path); err != nil {
		x.Stop(verdict.Error, "the case names %v", err)
	}
}

// Client returns what the MCPTT server knows of the device.
func (x *Execution) Client() *mcptt.Client {
	return x.Network.Server.Client(x.Network.Core.Subscribers[0])
}

func (x *Execution) play() reports.Case {
	x.guard = time.NewTimer(x.PIXIT.GuardTimeout)
	defer x.guard.Stop()
	x.Network.Server.Store.Reissue() // so that a device's stored copies do not spare it a step
	steps, cleanUp := x.testCase.d.Script(x)
	x.attempt(steps)
	x.abandon()
	if x.Backlog = nil; x.ctx.Err() == nil {
		x.Enter(reports.Postamble)
		x.guard.Reset(x.PIXIT.GuardTimeout)
		x.noteEmergency()
		for _, steps := range append(cleanUp, x.seekLife, x.resetDevice) {
			x.attempt(steps)
		}
		x.abandon()
		x.judgeLife()
		x.attempt(x.recoverDevice)
	}
	x.Network.Reset()
	if x.Network.Identity != nil {
		x.record.TLSKeys = x.Network.Identity.TakeKeyLog()
	}
	return x.finish()
}

// stopped unwinds a case that cannot go on. Its verdict is already recorded.
type stopped struct{}

// Stop ends the case with a verdict that does not blame the client.
func (x *Execution) Stop(v verdict.Verdict, format string, args ...any) {
	x.stopAt(v, fmt.Sprintf(format, args...))
	panic(stopped{})
}

// GiveUp ends a phase whose last finding leaves the protocol no way on.
func (x *Execution) GiveUp(why string) {
	switch x.Phase {
	case reports.Preamble:
		x.stopAt(verdict.Inconc, "the preamble did not reach its state: "+why)
	case reports.Body: // a body that is cut short cannot pass
		x.stopAt(verdict.Worst(x.record.Verdict, verdict.Inconc), why)
	case reports.Postamble: // its finding is a warning, and nothing was left to judge
	}
	panic(stopped{})
}

// attempt runs steps until they end or are stopped.
func (x *Execution) attempt(steps func()) {
	defer func() {
		var failed types.GinkgoError
		switch cause := recover().(type) {
		case nil, stopped:
		case error:
			if errors.As(cause, &failed) {
				x.assertionFailed()
				return
			}
			x.crashed(cause.Error())
		default:
			x.crashed(fmt.Sprint(cause))
		}
	}()
	steps()
}

// assertionFailed deals with Gomega's own Expect, which says nothing of the
// client unless a template has already failed it.
func (x *Execution) assertionFailed() {
	if x.record.Verdict != verdict.Fail {
		x.stopAt(verdict.Error, "an assertion of the case failed; Sim.Check judges the client")
	} else if x.Phase == reports.Body {
		x.stopAt(verdict.Fail, "an assertion of the case failed")
	}
}

func (x *Execution) crashed(cause string) {
	x.stopAt(verdict.Error, "the simulator or the case crashed: "+cause+"\n"+string(debug.Stack()))
}

// Refused ends a case that a refusal leaves no way on. It cannot pass.
func (x *Execution) Refused(why string) {
	if x.Phase == reports.Body && x.record.Verdict != verdict.Fail {
		x.Conclude(verdict.Inconc, why)
	}
	x.GiveUp(why)
}

// CheckNetwork ends the case if the simulator itself has failed.
func (x *Execution) CheckNetwork() {
	if fault := x.Network.Fault(); fault != nil {
		x.Stop(verdict.Error, "the simulator failed: %v", fault)
	}
}
