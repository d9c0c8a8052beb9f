package floor

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var floorRevoke = Case("floor.revoke", "The floor is revoked", func(s *Sim) {
	call := inIdleCall(s, NormalFloor)
	RequestFloor(s)
	GrantFloor(s, call)
	RevokeFloor(s, call)
}).Covers("TS 24.380 6.2.4.5")
