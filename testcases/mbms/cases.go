// Package mbms holds the cases of MBMS bearers: announcements, listening status and
// calls over a bearer.
package mbms

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		mbmsAnnouncement,
		mbmsUpdate,
		mbmsSecondBearer,
		mbmsCancel,
		mbmsCoverage,
		mbmsRiding,
		mbmsTransitions, // 6.4.1
	}
}
