package idms

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// refreshLife lets a device keep its refresh token from one run to the next.
const refreshLife = 30 * 24 * time.Hour

// token is the token endpoint.
func (p *Provider) token(r *web.Request) web.Response {
	form := parametersOf(r)
	if f, found := form.doubled("grant_type", "code", "client_id", "redirect_uri", "code_verifier", "refresh_token", "scope"); found {
		return refuse("invalid_request", f)
	}
	switch form.Text("grant_type") {
	case "authorization_code":
		return p.redeem(form, clientOf(r))
	case "refresh_token":
		return p.refresh(form, clientOf(r))
	}
	return refuse("unsupported_grant_type", form.wrong("grant_type", "authorization_code or refresh_token", "RFC 6749 4.1.3, 6"))
}

// clientOf returns the client's identifier, from the form or from Basic credentials (RFC 6749 2.3.1).
func clientOf(r *web.Request) string {
	basic := http.Request{Header: http.Header{"Authorization": {r.Text("Authorization") + " " + r.Text("Authorization/token")}}}
	name, _, _ := basic.BasicAuth()
	name, _ = url.QueryUnescape(name)
	return cmp.Or(r.Text("body/form/client_id"), name)
}

func refuse(code string, findings ...verdict.Finding) web.Response {
	return web.JSON(http.StatusBadRequest, map[string]string{"error": code}).Noting(findings...)
}

var verifierSyntax = regexp.MustCompile(`^[-._~A-Za-z0-9]{43,128}$`)

func (p *Provider) redeem(form parameters, client string) web.Response {
	const reference = "RFC 6749 4.1.3"
	i := slices.IndexFunc(p.attempts, func(a *attempt) bool { return a.code != "" && a.code == form.Text("code") })
	if i < 0 {
		return refuse("invalid_grant", form.wrongSecret("code", "a code from this server, not used before", "another code", reference))
	}
	a, verifier := p.attempts[i], form.Text("code_verifier")
	p.forget(a) // a code has one try
	switch hash := sha256.Sum256([]byte(verifier)); {
	case client != a.client:
		return refuse("invalid_grant", form.wrong("client_id", a.client+", as in the authentication request", reference))
	case form.Text("redirect_uri") != a.redirect:
		return refuse("invalid_grant", form.wrong("redirect_uri", a.redirect+", as in the authentication request", reference))
	case !verifierSyntax.MatchString(verifier):
		return refuse("invalid_grant", form.wrongSecret("code_verifier", "43 to 128 unreserved characters", "other text", "RFC 7636 4.1"))
	case base64.RawURLEncoding.EncodeToString(hash[:]) != a.challenge:
		return refuse("invalid_grant", form.wrongSecret("code_verifier",
			"the verifier whose SHA-256 hash was the code_challenge", "another verifier", "RFC 7636 4.5, 4.6"))
	}
	return p.grant(a.user, a.client, a.scope, a.scope, a.nonce, a.signedIn)
}

func (p *Provider) refresh(form parameters, client string) web.Response {
	const reference = "RFC 6749 6"
	c, genuine := p.read(form.Text("refresh_token"), refreshToken)
	beyond := func(word string) bool { return !slices.Contains(strings.Fields(c.Scope), word) }
	switch {
	case !genuine:
		return refuse("invalid_grant", form.wrongSecret("refresh_token", "a refresh token from this server", "another token", reference))
	case client != "" && client != c.Client:
		return refuse("invalid_grant", form.wrong("client_id", c.Client+", to which the token was issued", reference))
	case slices.ContainsFunc(strings.Fields(form.Text("scope")), beyond):
		return refuse("invalid_scope", form.wrong("scope", "no more than was granted: "+c.Scope, reference))
	case p.Deny || c.lapsed(): // neither of which the client can know
		return refuse("invalid_grant")
	}
	return p.grant(p.user(c.names), c.Client, cmp.Or(form.Text("scope"), c.Scope), c.Scope, "", c.SignedIn)
}

type tokenResponse struct {
	Access    string `json:"access_token"`
	Refresh   string `json:"refresh_token"`
	ID        string `json:"id_token"`
	Type      string `json:"token_type"`
	ExpiresIn int64  `json:"expires_in"`
}

// grant issues the three tokens. The refresh token keeps the whole scope.
func (p *Provider) grant(user *settings.PIXIT, client, scope, wholeScope, nonce string, signedIn *jwt.NumericDate) web.Response {
	now, lifetime := time.Now(), max(time.Second, p.pixit.SignIn.Lifetime)
	if p.brief {
		lifetime = p.pixit.SignIn.ShortLifetime
	}
	id := claims{MCPTTID: user.UserA, Claims: jwt.Claims{
		Issuer: p.issuer(), Subject: user.SignIn.User, IssuedAt: jwt.NewNumericDate(now),
		Expiry: jwt.NewNumericDate(now.Add(lifetime + time.Second - 1)), // never before expires_in says
	}}
	if p.brief {
		p.briefUntil = id.Expiry.Time()
	}
	access := id
	access.Client, access.Scope, access.ID = client, scope, rand.Text()
	refresh := access
	refresh.Scope, refresh.Expiry = wholeScope, jwt.NewNumericDate(now.Add(lifetime+refreshLife))
	refresh.SignedIn, id.SignedIn = signedIn, signedIn
	id.Audience, id.Nonce, id.ACR = jwt.Audience{client}, nonce, passwordACR

	signed := func(c claims, k kind) string {
		token, err := p.sign(c, k)
		if err != nil {
			p.composer.Failed(err)
		}
		return token
	}
	t := tokenResponse{signed(access, accessToken), signed(refresh, refreshToken), signed(id, idToken), "Bearer", int64(lifetime / time.Second)}
	response := web.JSON(http.StatusOK, t)
	response.Secrets = []string{t.Access, t.Refresh, t.ID}
	return response
}
