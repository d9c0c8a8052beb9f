// Package floor holds the cases of floor control (TS 24.380).
package floor

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		floorImplicitRequest,
		floorGrantInAnswer,
		floorTalk,
		floorListen,
		floorDeny,
		floorRevoke,
		floorQueue,
		floorQueueCancel,
		floorAck,
		floorEmergency,
		floorImminentPeril,
		floorT100,
		floorT101,
		floorT104,
	}
}
