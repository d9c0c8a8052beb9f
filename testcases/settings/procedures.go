package settings

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// onlyRegistered switches the device on and registers it, and leaves its first
// service settings to the case.
func onlyRegistered(s *Sim) { Register(s, SwitchOn(s)) }
