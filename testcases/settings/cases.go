// Package settings holds the cases of service settings, such as the answer mode.
package settings

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		settingsSet,
		settingsUpdate,
		settingsRefresh,
		settingsLongestExpiry,
		settingsStaleTag,
		settingsRemove,
		settingsSubscription, // 5.5
	}
}
