package ss

import (
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
)

// The requests of a sign-in.
var (
	// AuthenticationRequest asks for the login form, which the user then fills in.
	AuthenticationRequest = httpEvent("authentication request", func(r *web.Request) bool {
		return r.Path() == idms.AuthenticationPath && !idms.IsLogin(r) && !idms.IsSilent(r)
	})
	// Login is that form, filled in.
	Login = httpEvent("login", idms.IsLogin)
	// TokenRequest trades a code or a refresh token for tokens.
	TokenRequest = httpEvent("token request", func(r *web.Request) bool { return r.Path() == idms.TokenPath })
)

// RefuseSignIn makes the identity management server deny the user for the rest of the case.
func (s *Sim) RefuseSignIn() { s.identityServer().Deny = true }

// IssueBriefTokens gives the tokens that are issued from now on ss_short_token_lifetime.
func (s *Sim) IssueBriefTokens() { s.identityServer().IssueBriefTokens() }

// OutlastTokens ends that, and serves the client until the last of them has expired.
func (s *Sim) OutlastTokens() {
	end := s.identityServer().IssueUsualTokens()
	if end.IsZero() {
		s.Inconclusive("the device has kept its tokens and asked for none: make power_on or power_off sign its user out")
	}
	s.await(time.Until(end), nil)
}

func (s *Sim) identityServer() *idms.Provider {
	if !s.pixit.SignIn.On {
		s.x.Stop(verdict.Error, "the case works on sign-in, so it must need pc_sign_in")
	}
	return s.network.Provider
}
