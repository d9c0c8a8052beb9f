package ss

import (
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
)

// The requests of a sign-in.
var (
	// AuthenticationRequest asks for the login form, which the user then fills in.
	AuthenticationRequest = httpEvent("authentication request", func(r *web.Request) bool {
		return r.Path() == idms.AuthenticationPath && !idms.IsLogin(r)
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
		s.stop(verdict.Error, "the case works on sign-in, so it must need pc_sign_in")
	}
	return s.network.Provider
}

// Pending reports whether such a message has come, and no step has taken it.
func (s *Sim) Pending(e Event) bool {
	return slices.ContainsFunc(s.backlog, func(m *Message) bool { return m.Is(e) })
}

// fillInLoginForm is what the user does whenever the device asks, since a client
// chooses for itself when to sign in. A user who has been denied gives up.
func (u *User) fillInLoginForm() {
	s := u.sim
	occupied := slices.ContainsFunc(u.pending, func(r uppertester.Request) bool {
		return r.Action == uppertester.SignIn || r.Action == uppertester.PowerOff
	})
	if occupied || !s.deviceOn || u.denied {
		return
	}
	u.denied = s.network.Provider.Deny
	u.ask(uppertester.SignIn, uppertester.Params{SignInParams: uppertester.SignInParams{
		Username: s.pixit.SignIn.User, Password: s.pixit.SignIn.Password,
	}})
}
