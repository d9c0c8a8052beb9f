// Package privatecall holds the cases of on-demand private calls, from set-up to
// release (TS 36.579-2 6.2).
package privatecall

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		privateFloorOriginated,  // 6.2.1
		privateFloorTerminated,  // 6.2.2
		privateAutoOriginated,   // 6.2.3
		privateAutoTerminated,   // 6.2.4
		privateForcedOriginated, // 6.2.5
		privateForcedTerminated, // 6.2.6
		privateManualOriginated, // 6.2.7
		privateManualTerminated, // 6.2.8
	}
}
