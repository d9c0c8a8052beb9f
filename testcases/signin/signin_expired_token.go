package signin

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var signInExpiredToken = Case("signin.expired-token", "Renewal of an access token that has expired", func(s *Sim) {
	s.Preamble(func(s *Sim) {
		s.IssueBriefTokens()
		Register(s, SwitchOn(s))
		Authorise(s)
		StartUpLayers(s)
	})

	By("the lifetime that the client was told for its access token runs out")
	s.OutlastTokens()
	changeBack := changeEmergencyPriority(s)

	By("the client gets a new token, by refresh or by signing in again; it may try the old one first")
	switch request := s.Optional(TokenRequest, AuthenticationRequest); {
	case request == nil:
		for s.Pending(ServiceConfiguration.Request()) {
			s.Accept(s.Receive(ServiceConfiguration.Request())) // which warns of the old token
		}
		s.Inconclusive("the client asked for no new token, which RFC 6750 3.1 allows but does not demand")
	case request.Is(TokenRequest):
		Judge(s, request, "oidc-token", "REFRESH")
	default:
		Judge(s, request, "oidc-authentication")
		LogIn(s)
		RedeemCode(s)
	}

	Fetch(s, ServiceConfiguration)
	s.Postamble(changeBack)
}).Needs("pc_sign_in").Needs("pc_configuration").Covers("TS 33.180 B.5", "RFC 6749 6", "RFC 6750 3.1")
