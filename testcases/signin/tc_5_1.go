package signin

import (
	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var startUpSecured = Case("5.1", "Authentication, authorisation, configuration, user profile and keys", func(s *Sim) {
	Register(s, SwitchOn(s))

	s.Purpose(1)
	RequestLoginForm(s)
	LogIn(s)
	RedeemCode(s)

	s.Purpose(2)
	getKeys(s)

	s.Purpose(3)
	askForService(s)

	s.Purpose(4)
	FetchConfiguration(s)

	s.Purpose(5)
	FetchGroupDocument(s)
	FollowGroupKeys(s)
}).Needs("pc_sign_in").Needs("pc_key_management").Needs("pc_configuration").Needs("pc_group_documents").
	Modelled(Confirmed, Unconfirmed).
	Purposes(
		"The client authenticates its user with the identity management server",
		"The client gets its user's identity keys from the key management server",
		"The client asks for service authorisation with the access token, and any CSK",
		"The client subscribes to its three configuration documents, and fetches them",
		"The client subscribes to its group's document and any keys, and fetches the document",
	).Covers("TS 24.482 6.2.1", "TS 33.180 5.3.3", "TS 24.379 7.2.2", "TS 24.484 6.3.13", "TS 24.481 6.3.13")
