// Package alert holds the cases of emergency alerts.
package alert

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		messageAlert,
		alertConfirmPending,
		alertAlreadyRaised,
		alertRejected,
		alertCancelPending,
		alertAfterCancellation,
		alertEmergencyState,
		alertNotAuthorised,
		alertGroupEmergency,
		alertText,
		alertOriginated, // 6.1.1.15
		alertTerminated, // 6.1.1.16
	}
}
