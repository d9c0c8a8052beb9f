package registration

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// One RES in 32 has a zero byte, so a client that cuts it there fails now and then in the field.
var registerZeroByteRES = Case("register.zero-byte-res", "Registration with a RES that holds a zero byte", func(s *Sim) {
	s.ChallengeWithZeroByteRES()
	Register(s, SwitchOn(s))
	s.Postamble(Authorise)
}).Needs("ss_auth", "aka").Covers("TS 24.229 5.1.1.5.1")
