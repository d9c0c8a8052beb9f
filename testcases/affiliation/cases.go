// Package affiliation holds the cases of affiliation to groups.
package affiliation

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		affiliationJoinAndLeave,
		affiliationTwoGroups,
		affiliationRefresh,
		affiliationSubscribe,
		affiliationNotify,
		affiliationFetch,
		affiliationCommand,
		affiliationAndRemoteChange, // 5.3
	}
}
