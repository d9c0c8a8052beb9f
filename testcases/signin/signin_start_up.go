package signin

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var signInStartUp = Case("signin.start-up", "Sign-in, authorisation and documents, for a device with or without keys", func(s *Sim) {
	Register(s, SwitchOn(s))

	RequestLoginForm(s)
	LogIn(s)
	RedeemCode(s)
	askForService(s)
	FetchConfiguration(s)
	FetchGroupDocument(s)
}).Needs("pc_sign_in").Needs("pc_configuration").Needs("pc_group_documents").
	Covers("TS 24.482 6.2.1", "TS 24.379 7.2.2", "TS 24.484 6.3.13", "TS 24.481 6.3.13")
