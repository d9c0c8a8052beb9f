package run

import (
	"time"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// PowerOn switches the device on. If an earlier case left it on, it is switched off first.
func (x *Execution) PowerOn() {
	if x.deviceOn {
		x.seekLife()
		x.switchOff()
		x.Backlog = nil
	}
	x.judgeLife() // a device that starts afresh says nothing of how it was before
	x.deviceOn = true
	x.Ask(uppertester.PowerOn, uppertester.Params{}) // a device that is early is not at fault
}

// PowerOff asks the user to switch the device off.
func (x *Execution) PowerOff() {
	x.seekLife()
	x.Act(uppertester.PowerOff, uppertester.Params{})
	x.deviceOn = false
}

// switchOff waits until the device is off, and makes the network forget it.
func (x *Execution) switchOff() {
	x.Ask(uppertester.PowerOff, uppertester.Params{})
	if x.Settle().Result == uppertester.OK {
		x.deviceOn, x.emergencyOf = false, ""
		x.Network.ForgetDevice()
	}
}

// resetDevice keeps a case's state, such as an emergency, from reaching the next.
func (x *Execution) resetDevice() {
	switch {
	case !x.deviceOn:
		x.emergencyOf = ""
		x.Network.ForgetDevice()
	case x.PIXIT.Reset == settings.ResetPowerCycle:
		ginkgo.By("the user switches the device off")
		x.switchOff()
	case x.PIXIT.Reset == settings.ResetClear:
		ginkgo.By("the user clears any emergency")
		x.Act(uppertester.ClearEmergency, uppertester.Params{})
		if x.Settle().Result == uppertester.OK {
			x.emergencyOf = ""
		}
	}
}

// recoveryPause is the time between two tries to reach a device that has died.
const recoveryPause = time.Second

// recoverDevice keeps a client that has died or restarted from spoiling the
// next case, which would otherwise take it to be registered still.
func (x *Execution) recoverDevice() {
	if x.record.Verdict == verdict.Pass || !x.deviceOn || !x.driverWorks || x.PIXIT.Driver == settings.DriverNone || x.answersOPTIONS() {
		return
	}
	ginkgo.By("the client does not answer, and the user switches the device off as soon as that can be done")
	x.Network.ForgetDevice()
	for deadline := time.Now().Add(x.PIXIT.BootTimeout); x.ctx.Err() == nil; x.PauseUntil(time.Now().Add(recoveryPause)) {
		x.attempt(x.switchOff)
		x.abandon()
		if x.driverWorks = x.last.Result != uppertester.Error; x.driverWorks || time.Now().After(deadline) {
			return
		}
	}
}
