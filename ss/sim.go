package ss

import (
	"time"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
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

	x       *run.Execution
	network *network.Network
	pixit   *settings.PIXIT
	// setUp is the INVITE and the ACK of the latest pre-established session.
	setUp []*run.Message
	// floorAction is when the user was last asked to act on the floor.
	floorAction time.Time
}

// script makes a procedure the body of a case.
func (body Procedure) script(x *run.Execution) (steps func(), cleanUp []func()) {
	s := &Sim{PIXIT: labPIXIT(x.PIXIT), x: x, network: x.Network, pixit: x.PIXIT}
	s.User, x.Received = &User{sim: s, asked: Values{}}, s.noteSetUp
	return func() { body(s); s.Postamble() }, []func(){s.releaseCalls, s.endReporting}
}

// Inconclusive ends the case without a judgement on the client.
func (s *Sim) Inconclusive(reason string) { s.x.Stop(verdict.Inconc, "%s", reason) }

// Purpose says that the steps from the next one on serve that test purpose,
// counted from 1.
func (s *Sim) Purpose(number int) {
	if !s.x.Purpose(number) {
		s.x.Stop(verdict.Error, "the case has no test purpose %d", number)
	}
}

// Preamble brings the client to the state that the case starts from. A mismatch
// there only warns, since another case judges it.
func (s *Sim) Preamble(procedures ...Procedure) {
	s.x.Enter(reports.Preamble)
	for _, procedure := range procedures {
		procedure(s)
	}
	s.x.Settle()
	if s.pixit.Driver != settings.DriverNone {
		s.x.Sweep()
	}
	s.x.Enter(reports.Body)
}

// Postamble ends the part of the case that can fail the client, and runs the
// procedures. The simulator then releases any calls and resets the device.
func (s *Sim) Postamble(procedures ...Procedure) {
	if s.x.Phase != reports.Postamble {
		s.x.Settle()
		s.x.Sweep()
		s.x.EndBody()
		s.x.Enter(reports.Postamble)
	}
	for _, procedure := range procedures {
		procedure(s)
	}
	s.x.Settle() // or the last action would be abandoned
}

func (s *Sim) releaseCalls() {
	for _, call := range s.network.Server.Calls(s.x.Client()) {
		ginkgo.By("the network releases the call that is left")
		if call.Decline() {
			s.Receive(Request("ACK"))
		} else {
			s.Receive(s.request(call.Release(nil)).Final())
		}
	}
}

// Registered reports whether the client is registered.
func (s *Sim) Registered() bool { return s.x.Client().Binding != nil }

// Authorised reports whether the client is registered and has been authorised
// for the MCPTT service, by REGISTER or by PUBLISH.
func (s *Sim) Authorised() bool { return s.Registered() && s.x.Client().Authorised }
