// Package callcontrol holds the cases of single SIP procedures of a call, in both
// directions: the INVITE, its bodies, the answer, upgrades, refresh and release.
// Whole calls are in groupcall and privatecall.
package callcontrol

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		inviteGroup,
		invitePrivate,
		inviteEmergency,
		inviteEmergencyAlert,
		inviteImminentPeril,
		incomingGroup,
		incomingPrivate,
		incomingEmergency,
		incomingEmergencyAlert,
		incomingImminentPeril,
		incomingChat,
		incomingBroadcast,
		incomingManual,
		incomingReliable,
		incomingDecline,
		incomingCancel,
		incomingUpgrade,
		callChat,
		callBroadcast,
		callUpgrade,
		callUpgradeAlert,
		callUpgradePrivate,
		callRefresh,
		callUpdate,
		bodySingle,
		bodyMultipart,
		bodyOrder,
		callCancel,
	}
}
