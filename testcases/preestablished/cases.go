// Package preestablished holds the cases of pre-established sessions, and of the
// group and private calls on them.
package preestablished

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		sessionLife,                // 5.4
		sessionGroupOriginated,     // 6.1.1.5
		sessionGroupTerminated,     // 6.1.1.6
		sessionGroupManual,         // 6.1.1.7
		sessionBroadcastOriginated, // 6.1.1.17
		sessionBroadcastTerminated, // 6.1.1.18
		sessionChat,                // 6.1.2.2
		sessionPrivateOriginated,   // 6.2.9
		sessionPrivateTerminated,   // 6.2.10
		sessionPrivateManual,       // 6.2.11
	}
}
