// Package idms is the identity management server (TS 24.482, TS 33.180 annex B):
// OpenID Connect's code flow with PKCE, and the check of the tokens that it issues.
package idms

import (
	"crypto"
	"encoding/base64"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/pki"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Root starts the path of every endpoint, and ends the issuer's URL.
const Root = "/idms"

// The endpoints' paths.
const (
	AuthenticationPath = Root + "/authorize"
	TokenPath          = Root + "/token"
	loginPath          = Root + "/login"
	keysPath           = Root + "/keys"
	discoveryPath      = Root + "/.well-known/openid-configuration"
)

// Provider is the server. It belongs to the network's goroutine.
type Provider struct {
	// Deny refuses every user who signs in, and every refresh.
	Deny bool
	// Users are those who may sign in, each as user A of its settings.
	Users []*settings.PIXIT
	// Owner returns the MCPTT ID of the only user who may make a request, or "".
	Owner func(*web.Request) string

	pixit    *settings.PIXIT
	composer compose.Composer
	key      jose.JSONWebKey
	// attempts are the sign-ins that have not had their tokens, oldest first.
	attempts []*attempt
	// brief is true while tokens get the short lifetime, and briefUntil is when the last such ends.
	brief      bool
	briefUntil time.Time
}

// New returns a provider that signs with the key kept in ss_ca_folder.
func New(p *settings.PIXIT, composer compose.Composer) (*Provider, error) {
	private, err := pki.TokenKey(p)
	if err != nil {
		return nil, err
	}
	key := jose.JSONWebKey{Key: private, Algorithm: string(p.SignIn.Algorithm), Use: "sig"}
	thumbprint, err := key.Thumbprint(crypto.SHA256)
	if err != nil {
		return nil, fmt.Errorf("the token key: %w", err)
	}
	key.KeyID = base64.RawURLEncoding.EncodeToString(thumbprint)
	provider := &Provider{pixit: p, composer: composer, key: key}
	provider.Users, provider.Owner = []*settings.PIXIT{p}, func(*web.Request) string { return "" }
	if _, err := provider.sign(claims{}, idToken); err != nil {
		return nil, fmt.Errorf("the token key in ss_ca_folder does not suit %s: %w", key.Algorithm, err)
	}
	return provider, nil
}

// Keys returns the public key that verifies tokens.
func (p *Provider) Keys() jose.JSONWebKeySet {
	return jose.JSONWebKeySet{Keys: []jose.JSONWebKey{p.key.Public()}}
}

// user returns the settings of the first user that fits, or nil.
func (p *Provider) user(fits func(*settings.PIXIT) bool) *settings.PIXIT {
	if i := slices.IndexFunc(p.Users, fits); i >= 0 {
		return p.Users[i]
	}
	return nil
}

func (p *Provider) issuer() string { return p.pixit.HTTPS.Origin() + Root }

// IsLogin reports whether a request is the login form, filled in. A client
// that has the form built in may post it to the authentication endpoint.
func IsLogin(r *web.Request) bool {
	return r.Path() == loginPath || r.Path() == AuthenticationPath && r.Has("body/form/password")
}

// Serve answers a request below Root.
func (p *Provider) Serve(r *web.Request) web.Response {
	allow := func(handler web.Handler, methods ...string) web.Response {
		if !slices.Contains(methods, r.Text("Method")) {
			return web.Plain(http.StatusMethodNotAllowed).With("Allow", strings.Join(methods, ", ")).
				Noting(web.Refusal(r.First("Method"), "Method", strings.Join(methods, " or "), r.Text("Method"), "RFC 6749 3.1, 3.2"))
		}
		return handler(r)
	}
	switch path := r.Path(); {
	case IsLogin(r):
		return allow(p.login, http.MethodPost)
	case path == AuthenticationPath:
		return allow(p.authenticate, http.MethodGet, http.MethodPost)
	case path == TokenPath:
		return allow(p.token, http.MethodPost)
	case path == keysPath:
		return web.JSON(http.StatusOK, p.Keys())
	case path == discoveryPath:
		return web.JSON(http.StatusOK, p.metadata())
	}
	return web.Plain(http.StatusNotFound)
}

// metadata is that of OpenID Connect Discovery 1.0 section 3.
type metadata struct {
	Issuer         string   `json:"issuer"`
	Authentication string   `json:"authorization_endpoint"`
	Token          string   `json:"token_endpoint"`
	Keys           string   `json:"jwks_uri"`
	ResponseTypes  []string `json:"response_types_supported"`
	GrantTypes     []string `json:"grant_types_supported"`
	SubjectTypes   []string `json:"subject_types_supported"`
	Algorithms     []string `json:"id_token_signing_alg_values_supported"`
	Challenges     []string `json:"code_challenge_methods_supported"`
	ClientAuth     []string `json:"token_endpoint_auth_methods_supported"`
	ACRs           []string `json:"acr_values_supported"`
}

func (p *Provider) metadata() metadata {
	origin := p.pixit.HTTPS.Origin()
	return metadata{
		Issuer: p.issuer(), Authentication: origin + AuthenticationPath, Token: origin + TokenPath, Keys: origin + keysPath,
		ResponseTypes: []string{"code"}, GrantTypes: []string{"authorization_code", "refresh_token"}, SubjectTypes: []string{"public"},
		Algorithms: []string{p.key.Algorithm}, Challenges: []string{"S256"}, ClientAuth: []string{"none"}, ACRs: []string{passwordACR},
	}
}
