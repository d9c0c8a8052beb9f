package procedure

import (
	"time"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

// startUpTime is how long a device that has registered may take to ask for service authorisation.
func startUpTime(s *Sim) time.Duration {
	if s.PIXIT.UsesKeys {
		return s.PIXIT.BootTimeout + s.PIXIT.KeyTime
	}
	return s.PIXIT.BootTimeout
}

// judgeKeyRequests judges the requests to the KMS that went before service
// authorisation. A device that has kept its keys needs none.
func judgeKeyRequests(s *Sim) {
	for _, request := range []Event{KMSInitialise, KeyProvision} {
		if s.Pending(request) {
			By("the client has made a request to the KMS")
			Judge(s, s.Receive(request), "kms-request")
		}
	}
}

// FollowGroupKeys waits for the subscription that brings the GMK, if the PICS
// call for one. It may be the one to the group's document.
func FollowGroupKeys(s *Sim) {
	if s.PIXIT.UsesGMK && (s.Pending(GroupKeys.Subscription()) || !s.FollowsGroupKeys()) {
		subscribeTo(s, "its group's keys", "GROUP", GroupKeys)
	}
}
