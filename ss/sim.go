package ss

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/pixit"
)

// Sim is the simulator during one case. It is used only from the case's own
// goroutine, and serves the client whenever the case waits.
type Sim struct {
	// User works the device.
	User *User
	// PIXIT is the settings of the run.
	PIXIT pixit.PIXIT

	*bench
	recorder
	testCase TestCase
	ctx      context.Context
	guard    *time.Timer
	// backlog is what has come and no step has taken yet.
	backlog []*Message
	storm   stormWatch
	// setUp is the INVITE and the ACK of the latest pre-established session.
	setUp []*Message
	// floorAction is when the user was last asked to act on the floor.
	floorAction time.Time
}

func newSim(ctx context.Context, b *bench, c TestCase) *Sim {
	s := &Sim{bench: b, testCase: c, ctx: ctx, recorder: newRecorder(b, c)}
	s.User = newUser(s)
	b.log.Store(s.wire)
	return s
}

// stopped unwinds a case that cannot go on. Its verdict is already recorded.
type stopped struct{}

// stop ends the case with a verdict that does not blame the client.
func (s *Sim) stop(v verdict.Verdict, format string, args ...any) {
	s.conclude(v, fmt.Sprintf(format, args...))
	panic(stopped{})
}

// giveUp ends a phase whose last finding leaves the protocol no way on.
func (s *Sim) giveUp(why string) {
	if s.phase == reports.Preamble {
		s.conclude(verdict.Inconc, "the preamble did not reach its state: "+why)
	}
	panic(stopped{})
}

// Inconclusive ends the case without a judgement on the client.
func (s *Sim) Inconclusive(reason string) { s.stop(verdict.Inconc, "%s", reason) }

// Purpose says that the steps from the next one on serve that test purpose,
// counted from 1.
func (s *Sim) Purpose(number int) {
	if number < 1 || number > len(s.record.Purposes) {
		s.stop(verdict.Error, "the case has no test purpose %d", number)
	}
	s.readSteps()
	s.purpose = number
}

// Preamble brings the client to the state that the case starts from. A mismatch
// there only warns, since another case judges it.
func (s *Sim) Preamble(procedures ...Procedure) {
	s.enter(reports.Preamble)
	for _, procedure := range procedures {
		procedure(s)
	}
	s.User.settle()
	if s.pixit.Driver != settings.DriverNone {
		s.sweep()
	}
	s.enter(reports.Body)
}

// Postamble ends the part of the case that can fail the client, and runs the
// procedures. The simulator then releases any calls and resets the device.
func (s *Sim) Postamble(procedures ...Procedure) {
	if s.phase != reports.Postamble {
		s.User.settle()
		s.sweep()
		s.enter(reports.Postamble)
	}
	for _, procedure := range procedures {
		procedure(s)
	}
	s.User.settle() // or the last action would be abandoned
}

func (s *Sim) play() reports.Case {
	s.guard = time.NewTimer(s.pixit.GuardTimeout)
	defer s.guard.Stop()
	emergencyPriority := s.pixit.Priority.Emergency
	s.attempt(func() {
		s.setUpLayers()
		s.showPIXIT()
		s.testCase.body(s)
		s.Postamble()
	})
	s.User.abandon()
	s.backlog = nil
	if s.ctx.Err() == nil {
		s.enter(reports.Postamble)
		s.guard.Reset(s.pixit.GuardTimeout)
		s.noteEmergency()
		s.attempt(s.releaseCalls)
		s.attempt(s.endReporting)
		s.attempt(s.resetDevice)
		s.User.abandon()
		s.attempt(s.recoverDevice)
	}
	s.restoreLayers(emergencyPriority)
	s.network.Stack.Quiet()
	s.network.Media.Reset()
	s.network.Core.Challenges = 0
	if s.network.Identity != nil {
		s.record.TLSKeys = s.network.Identity.TakeKeyLog()
	}
	return s.finish()
}

// attempt runs steps until they end or are stopped.
func (s *Sim) attempt(steps func()) {
	defer func() {
		var failed types.GinkgoError
		switch cause := recover().(type) {
		case nil, stopped:
		case error:
			if errors.As(cause, &failed) {
				s.assertionFailed()
				return
			}
			s.crashed(cause.Error())
		default:
			s.crashed(fmt.Sprint(cause))
		}
	}()
	steps()
}

// assertionFailed deals with Gomega's own Expect, which says nothing of the
// client unless a template has already failed it.
func (s *Sim) assertionFailed() {
	if s.record.Verdict != verdict.Fail {
		s.conclude(verdict.Error, "an assertion of the case failed; Sim.Check judges the client")
	}
}

func (s *Sim) crashed(cause string) {
	s.conclude(verdict.Error, "the simulator or the case crashed: "+cause+"\n"+string(debug.Stack()))
}

func (s *Sim) client() *mcptt.Client { return s.network.Server.Client(s.network.Core.Subscribers[0]) }

func (s *Sim) releaseCalls() {
	for _, call := range s.network.Server.Calls(s.client()) {
		ginkgo.By("the network releases the call that is left")
		if call.Decline() {
			s.Receive(Request("ACK"))
		} else {
			s.Receive(s.request(call.Release(nil)).Final())
		}
	}
}

// resetDevice keeps a case's state, such as an emergency, from reaching the next.
func (s *Sim) resetDevice() {
	switch {
	case !s.deviceOn:
		s.emergencyOf = ""
		s.forgetDevice()
	case s.pixit.Reset == settings.ResetPowerCycle:
		ginkgo.By("the user switches the device off")
		s.User.switchOff()
	case s.pixit.Reset == settings.ResetClear:
		ginkgo.By("the user clears any emergency")
		s.User.ClearEmergency()
		s.User.settle()
		if s.User.last.Result == uppertester.OK {
			s.emergencyOf = ""
		}
	}
}

func (s *Sim) forgetDevice() { s.network.Core.Deregister(s.client().Subscriber) }

// Registered reports whether the client is registered.
func (s *Sim) Registered() bool { return s.client().Binding != nil }

// Authorised reports whether the client is registered and has been authorised
// for the MCPTT service, by REGISTER or by PUBLISH.
func (s *Sim) Authorised() bool { return s.Registered() && s.client().Authorised }
