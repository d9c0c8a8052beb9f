// Package groupcall holds the cases of on-demand group calls, prearranged and chat,
// from set-up to release (TS 36.579-2 6.1).
package groupcall

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		prearrangedAutoOriginated,          // 6.1.1.1
		prearrangedAutoTerminated,          // 6.1.1.2
		prearrangedManualOriginated,        // 6.1.1.3
		prearrangedManualTerminated,        // 6.1.1.4
		broadcastOriginated,                // 6.1.1.8
		broadcastTerminated,                // 6.1.1.9
		prearrangedEmergencyOriginated,     // 6.1.1.11
		prearrangedEmergencyTerminated,     // 6.1.1.12
		prearrangedImminentPerilOriginated, // 6.1.1.13
		prearrangedImminentPerilTerminated, // 6.1.1.14
		prearrangedWithoutImplicitRequest,  // 6.1.1.21
		chatEmergencyOriginated,            // 6.1.2.7
		chatEmergencyTerminated,            // 6.1.2.8
		chatImminentPerilOriginated,        // 6.1.2.9
		chatImminentPerilTerminated,        // 6.1.2.10
		chatChangesOriginated,              // 6.1.2.11
		chatChangesTerminated,              // 6.1.2.12
		conferenceEvents,                   // 6.1.3.1
	}
}
