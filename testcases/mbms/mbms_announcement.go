package mbms

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var mbmsAnnouncement = Case("mbms.announcement", "MBMS bearer announcement and listening status", func(s *Sim) {
	s.Preamble(Registered, inMBMSArea)
	announceBearer(s)
}).Needs("pc_MCPTT_MBMS").Covers("TS 24.379 14.2.2.2", "TS 24.379 14.3.2", "TS 24.379 14.3.3")
