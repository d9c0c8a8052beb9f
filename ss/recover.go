package ss

import (
	"time"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// recoveryPause is the time between two tries to reach a device that has died.
const recoveryPause = time.Second

// recoverDevice keeps a client that has died or restarted from spoiling the
// next case, which would otherwise take it to be registered still.
func (s *Sim) recoverDevice() {
	if s.record.Verdict == verdict.Pass || !s.deviceOn || !s.driverWorks || s.pixit.Driver == settings.DriverNone || s.answersOPTIONS() {
		return
	}
	ginkgo.By("the client does not answer, and the user switches the device off as soon as that can be done")
	s.forgetDevice()
	for deadline := time.Now().Add(s.pixit.BootTimeout); s.ctx.Err() == nil; s.pauseUntil(time.Now().Add(recoveryPause)) {
		s.attempt(s.User.switchOff)
		s.User.abandon()
		if s.driverWorks = s.User.last.Result != uppertester.Error; s.driverWorks || time.Now().After(deadline) {
			return
		}
	}
}

// answersOPTIONS takes a response of any status for a sign of life.
func (s *Sim) answersOPTIONS() bool {
	if !s.Registered() {
		return false
	}
	ginkgo.By("the network asks whether the client is still there")
	options := s.request(s.network.Server.Send(s.client(), "OPTIONS", "send-capabilities", compose.Values{}, nil))
	return s.Optional(options.Final()) != nil
}
