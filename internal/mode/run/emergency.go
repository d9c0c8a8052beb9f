package run

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

const (
	emergencyInd = "body/mcptt-info/emergency-ind"
	alertInd     = "body/mcptt-info/alert-ind"
	emergencyBit = "MCPT/Floor-Indicator/emergency"
)

// noteEmergency remembers a case in which the client entered an emergency. A
// reset of the device forgets it again.
func (x *Execution) noteEmergency() {
	for _, entry := range x.wire.listed() {
		if m := entry.Fields; m != nil && (m.Holds(emergencyInd, "true") || m.Holds(alertInd, "true")) {
			x.emergencyOf = x.testCase.ID()
		}
	}
}

// excuseLeftover ends a case whose findings may come from the emergency of an
// earlier one. In an emergency every group call is an emergency call, and an
// alert that is up is not raised again (TS 24.379 6.2.8.1.1, 10.1.1.2.1.1).
func (x *Execution) excuseLeftover(m *Message, findings []verdict.Finding) {
	if x.emergencyOf == "" || x.Phase == reports.Postamble {
		return
	}
	for _, f := range findings {
		stillSet := (f.Path == emergencyInd || f.Path == emergencyBit) && m.Fields.Holds(f.Path, "true")
		stillRaised := f.Path == alertInd && !m.Fields.Holds("Method", "MESSAGE") && !m.Fields.Holds(alertInd, "true")
		if f.Severity == verdict.Failure && (stillSet || stillRaised) {
			x.Stop(verdict.Inconc, "%s: expected %s, got %s; the device was not reset after case %s, and may still be in its emergency (ue_reset)",
				f.Path, f.Expected, f.Got, x.emergencyOf)
		}
	}
}
