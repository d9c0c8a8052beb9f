package idms

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const (
	passwordACR = "3gpp:acr:password"
	// maxAttempts bounds the sign-ins that are begun and not finished.
	maxAttempts = 1000
)

// attempt is one sign-in, from its authentication request to its tokens.
type attempt struct {
	id                                               string
	client, redirect, scope, state, nonce, challenge string
	code                                             string // once the user has signed in
	user                                             *settings.PIXIT
	signedIn                                         *jwt.NumericDate
}

// parameters are those of a request, which the server may have to refuse.
type parameters struct {
	*field.Node
	path string
}

func parametersOf(r *web.Request) parameters {
	node, path := r.Parameters()
	return parameters{node, path}
}

// wrong returns the finding for a parameter that is no secret.
func (p parameters) wrong(name, expected, reference string) verdict.Finding {
	return p.wrongSecret(name, expected, p.Text(name), reference)
}

// wrongSecret is for a parameter whose value must not be shown.
func (p parameters) wrongSecret(name, expected, got, reference string) verdict.Finding {
	if p.Node == nil {
		return web.Refusal(nil, p.path, "the request's parameters", "nothing", reference)
	}
	if p.Text(name) == "" {
		got = "nothing"
	}
	return web.Refusal(p.First(name), p.path+"/"+name, expected, got, reference)
}

// doubled finds a parameter of the protocol that comes twice.
func (p parameters) doubled(names ...string) (verdict.Finding, bool) {
	for _, name := range names {
		if len(p.All(name)) > 1 {
			return p.wrongSecret(name, "this parameter once", "it more than once", "RFC 6749 3.1, 3.2"), true
		}
	}
	return verdict.Finding{}, false
}

var s256 = regexp.MustCompile(`^[-_A-Za-z0-9]{43}$`)

// authenticate answers an authentication request with the login form. Any
// client_id and redirect_uri count as registered.
func (p *Provider) authenticate(r *web.Request) web.Response {
	q := parametersOf(r)
	a := &attempt{
		id: rand.Text(), client: q.Text("client_id"), redirect: q.Text("redirect_uri"), scope: q.Text("scope"),
		state: q.Text("state"), nonce: q.Text("nonce"), challenge: q.Text("code_challenge"),
	}
	if a.client == "" {
		return web.Plain(http.StatusBadRequest).Noting(q.wrong("client_id", "the client's identifier", "RFC 6749 4.1.1"))
	}
	if u, err := url.Parse(a.redirect); err != nil || !u.IsAbs() || strings.ContainsAny(a.redirect, "# \r\n") {
		return web.Plain(http.StatusBadRequest).Noting(q.wrong("redirect_uri", "an absolute URI without a fragment", "RFC 6749 3.1.2"))
	}
	if f, found := q.doubled("response_type", "client_id", "redirect_uri", "scope", "state", "code_challenge", "code_challenge_method", "prompt", "max_age"); found {
		return a.sendBack("error", "invalid_request").Noting(f)
	}
	const core = "OpenID Connect Core 1.0 3.1.2.1"
	switch {
	case q.Text("response_type") != "code":
		return a.sendBack("error", "unsupported_response_type").Noting(q.wrong("response_type", "code", "TS 33.180 B.4.2.2"))
	case !s256.MatchString(a.challenge):
		return a.sendBack("error", "invalid_request").
			Noting(q.wrong("code_challenge", "a SHA-256 hash in base64url without padding: 43 characters", "RFC 7636 4.2, 4.4.1"))
	case q.Text("code_challenge_method") != "S256":
		return a.sendBack("error", "invalid_request").Noting(q.wrong("code_challenge_method", "S256", "RFC 7636 4.2, 4.4.1"))
	case strings.Trim(q.Text("max_age"), "0123456789") != "": // any age is met, since the user signs in each time
		return a.sendBack("error", "invalid_request").Noting(q.wrong("max_age", "a number of seconds", core))
	case IsSilent(r): // the server keeps no session
		return a.sendBack("error", "login_required")
	case slices.Contains(strings.Fields(q.Text("prompt")), "none"):
		return a.sendBack("error", "invalid_request").Noting(q.wrong("prompt", "none alone, or not at all", core))
	}
	p.attempts = append(p.attempts[max(0, len(p.attempts)+1-maxAttempts):], a)
	return p.form(http.StatusOK, a, "")
}

// IsSilent reports whether an authentication request forbids the login form.
func IsSilent(r *web.Request) bool {
	return strings.TrimSpace(parametersOf(r).Text("prompt")) == "none"
}

func (p *Provider) form(status int, a *attempt, problem string) web.Response {
	values := compose.Values{}.Set("action", p.pixit.HTTPS.Origin()+loginPath+"?attempt="+a.id).Set("problem", problem)
	return web.Response{Status: status, Rendered: p.composer.Content("send-login-form", values)}
}

// sendBack redirects to the client (RFC 6749 4.1.2).
func (a *attempt) sendBack(name, value string) web.Response {
	query := url.Values{name: {value}}
	if a.state != "" {
		query.Set("state", a.state)
	}
	separator := "?"
	if strings.Contains(a.redirect, "?") {
		separator = "&"
	}
	return web.Response{Status: http.StatusFound}.With("Location", a.redirect+separator+query.Encode()).With("Cache-Control", "no-store")
}

// login checks the user's credentials. A form that names no attempt is for the latest.
func (p *Provider) login(r *web.Request) web.Response {
	var a *attempt
	for _, open := range p.attempts {
		if open.code == "" && open.id == cmp.Or(r.Text("Request-URI/query/attempt"), open.id) {
			a = open
		}
	}
	form := parametersOf(r)
	user := p.user(func(u *settings.PIXIT) bool { return u.SignIn.User == form.Text("user") })
	const refused, reference = "That user name or password is wrong.", "TS 24.482 6.2.1"
	switch {
	case a == nil:
		return web.Plain(http.StatusBadRequest).Noting(web.Warning(web.Refusal(r.First("Request-URI"), "Request-URI",
			"a login for an authentication request that is still open", "one for none", reference)))
	case user == nil:
		// People type a password into the wrong box.
		return p.form(http.StatusForbidden, a, refused).Noting(form.wrongSecret("user", p.userNames(), "another name", reference))
	case form.Text("password") != user.SignIn.Password:
		return p.form(http.StatusForbidden, a, refused).
			Noting(form.wrongSecret("password", "px_MCX_User_A_password", "another password", reference))
	case p.Deny:
		p.forget(a)
		return a.sendBack("error", "access_denied")
	}
	a.code, a.user, a.signedIn = rand.Text(), user, jwt.NewNumericDate(time.Now())
	response := a.sendBack("code", a.code)
	response.Secrets = []string{a.code}
	return response
}

func (p *Provider) forget(a *attempt) {
	p.attempts = slices.DeleteFunc(p.attempts, func(other *attempt) bool { return other == a })
}

func (p *Provider) userNames() string {
	if len(p.Users) == 1 {
		return p.Users[0].SignIn.User
	}
	return "the username of a user in ss_users"
}
