package signin

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var signInRefused = Case("signin.refused", "A sign-in that the identity management server denies", func(s *Sim) {
	s.RefuseSignIn()

	By("the user switches the device on")
	s.User.PowerOn()
	RequestLoginForm(s)
	LogIn(s)

	By("the server denies access, so the client asks for no tokens and for no service")
	s.Silence(s.PIXIT.Silence, "RFC 6749 4.1.2.1; TS 24.379 7.2.2", TokenRequest, AuthorisingPUBLISH, AuthorisingREGISTER)
}).Needs("pc_sign_in").Covers("TS 24.482 6.2.1", "RFC 6749 4.1.2.1")
