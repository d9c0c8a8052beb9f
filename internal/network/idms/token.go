package idms

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// kind is a token's typ header, which keeps one kind from passing for another.
type kind jose.ContentType

const (
	idToken      kind = "JWT"
	accessToken  kind = "at+jwt"
	refreshToken kind = "rt+jwt"
)

// claims are those of TS 33.180 B.2. Tokens hold all that is needed to check
// them, so a device may keep one for another run.
type claims struct {
	jwt.Claims
	MCPTTID string `json:"mcptt_id"`
	Client  string `json:"client_id,omitempty"`
	Scope   string `json:"scope,omitempty"`
	Nonce   string `json:"nonce,omitempty"`
	ACR     string `json:"acr,omitempty"`
	// SignedIn is when the user gave the password. A refresh does not change it.
	SignedIn *jwt.NumericDate `json:"auth_time,omitempty"`
}

func (c claims) lapsed() bool { return !time.Now().Before(c.Expiry.Time()) }

func (p *Provider) sign(c claims, k kind) (string, error) {
	key := jose.SigningKey{Algorithm: jose.SignatureAlgorithm(p.key.Algorithm), Key: p.key}
	signer, err := jose.NewSigner(key, new(jose.SignerOptions).WithType(jose.ContentType(k)))
	if err != nil {
		return "", err
	}
	return jwt.Signed(signer).Claims(c).Serialize()
}

// read returns the claims of a token, if this server issued it as that kind to a user.
func (p *Provider) read(text string, k kind) (c claims, genuine bool) {
	token, err := jwt.ParseSigned(text, []jose.SignatureAlgorithm{jose.SignatureAlgorithm(p.key.Algorithm)})
	if err != nil || token.Claims(p.key.Public(), &c) != nil {
		return claims{}, false
	}
	return c, token.Headers[0].ExtraHeaders[jose.HeaderType] == string(k) && p.user(c.names) != nil
}

func (c claims) names(user *settings.PIXIT) bool { return c.MCPTTID == user.UserA }

// IssueBriefTokens gives tokens ss_short_token_lifetime until IssueUsualTokens.
// Until then none is refused as expired, so that a slow start-up does no harm.
func (p *Provider) IssueBriefTokens() { p.brief, p.briefUntil = true, time.Time{} }

// IssueUsualTokens returns when the last brief token expires, or zero if none was issued.
func (p *Provider) IssueUsualTokens() time.Time {
	p.brief = false
	return p.briefUntil
}

// Bearer returns the MCPTT ID in a request's access token, or "" if it has none that is checked.
func (p *Provider) Bearer(r *web.Request) string {
	if c, genuine := p.read(strings.TrimSpace(r.Text("Authorization/token")), accessToken); genuine && p.pixit.SignIn.On {
		return c.MCPTTID
	}
	return ""
}

// Scope is a service that a token may open, in the published spelling and an earlier one.
type Scope [2]string

// The scopes.
var (
	Service       = Scope{"3gpp:mc:ptt_service", "3gpp:mcptt:ptt_server"}
	Configuration = Scope{"3gpp:mc:ptt_config_management_service", "3gpp:mcptt:config_management_server"}
	Groups        = Scope{"3gpp:mc:ptt_group_management_service", "3gpp:mcptt:group_management_server"}
)

// Refusal is why an access token is not accepted.
type Refusal struct {
	Findings []verdict.Finding

	status    int
	challenge string
}

// Check returns nil if the field at path holds a good access token for the
// scope. While pc_sign_in is off, every token is good.
func (p *Provider) Check(m *field.Message, path string, scope Scope) *Refusal {
	return p.CheckFor("", m, path, scope)
}

// CheckFor is Check for a token that must be of the user with an MCPTT ID, unless that is "".
func (p *Provider) CheckFor(user string, m *field.Message, path string, scope Scope) *Refusal {
	if !p.pixit.SignIn.On {
		return nil
	}
	const invalid = `Bearer error="invalid_token"`
	const expired = invalid + `, error_description="The access token expired"`
	finding := func(expected, got string) verdict.Finding {
		return web.Refusal(m.First(path), path, expected, got, "TS 33.180 5.1.3; RFC 6750 3.1")
	}
	c, genuine := p.read(strings.TrimSpace(m.Text(path)), accessToken)
	switch {
	case !genuine || user != "" && c.MCPTTID != user:
		got := "a token that the server did not issue to this user, or its ID token or refresh token"
		return &Refusal{[]verdict.Finding{finding("the access token from the sign-in", got)}, http.StatusUnauthorized, invalid}
	case c.lapsed() && !p.brief: // a client may try a token, and renew it when it is refused
		f := finding("an access token that has not expired", "one that expired at "+c.Expiry.Time().UTC().Format(time.RFC3339))
		return &Refusal{[]verdict.Finding{web.Warning(f)}, http.StatusUnauthorized, expired}
	case !slices.ContainsFunc(strings.Fields(c.Scope), func(word string) bool { return slices.Contains(scope[:], word) }):
		f := finding("an access token with the scope "+scope[0], "one for "+c.Scope)
		return &Refusal{[]verdict.Finding{f}, http.StatusForbidden, `Bearer error="insufficient_scope", scope="` + scope[0] + `"`}
	}
	return nil
}

// Guard lets only requests with a good bearer token for the scope reach a service (RFC 6750).
func (p *Provider) Guard(scope Scope, service web.Handler) web.Handler {
	return func(r *web.Request) web.Response {
		if p.pixit.SignIn.On && !r.Holds("Authorization", "Bearer") {
			got := "no such header"
			if r.Has("Authorization") {
				got = "another scheme, or none"
			}
			return web.Plain(http.StatusUnauthorized).With("WWW-Authenticate", `Bearer realm="mcptt-ss"`).
				Noting(web.Refusal(r.First("Authorization"), "Authorization", "Bearer and the access token", got, "TS 24.482 A.2.2; RFC 6750 2.1"))
		}
		if refusal := p.CheckFor(p.Owner(r), r.Message, "Authorization/token", scope); refusal != nil {
			return web.Plain(refusal.status).With("WWW-Authenticate", refusal.challenge).Noting(refusal.Findings...)
		}
		return service(r)
	}
}
