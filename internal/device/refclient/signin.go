package refclient

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/net/html"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	noSignIn          faultName = "no-sign-in"
	plainChallenge    faultName = "plain-pkce"
	omitACR           faultName = "omit-acr-values"
	omitServiceScope  faultName = "omit-service-scope"
	alterPassword     faultName = "alter-sign-in-password"
	wrongVerifier     faultName = "wrong-verifier"
	showIDToken       faultName = "id-token-for-access"
	ignoreRefusal     faultName = "ignore-refused-sign-in"
	keepExpiredToken  faultName = "keep-expired-token"
	wrongRefreshToken faultName = "wrong-refresh-token"
)

const trySilentSignIn habitName = "try-silent-sign-in"

// signInProcedure is user authentication by OpenID Connect (TS 24.482 6.2).
func signInProcedure() procedure {
	return procedure{
		actions: []action{{name: uppertester.SignIn, control: (*Client).signIn}},
		faults: map[faultName]string{
			noSignIn:          "the client never signs in, and shows a token of its own making (TS 24.482 6.2.1)",
			plainChallenge:    "the PKCE challenge is the verifier itself, with the method plain (TS 33.180 B.4.2.2)",
			omitACR:           "the authentication request has no acr_values (TS 33.180 B.4.2.2)",
			omitServiceScope:  "the client does not ask for the scope of the MCPTT service (TS 33.180 B.4.2.2)",
			alterPassword:     "the login form is sent with another password than the user typed (TS 24.482 6.2.1)",
			wrongVerifier:     "the PKCE verifier is not the one behind the challenge (RFC 7636 4.5)",
			showIDToken:       "the client shows its ID token where the access token belongs (TS 24.379 7.2.2)",
			ignoreRefusal:     "the client asks for service authorisation although its sign-in was denied (TS 24.379 7.2.2)",
			keepExpiredToken:  "the client shows an access token that has expired, and never renews it (TS 33.180 B.5)",
			wrongRefreshToken: "the client offers its access token as the refresh token (RFC 6749 6)",
		},
		habits: map[habitName]habit{
			trySilentSignIn: {"asks with prompt=none and max_age before it asks for the login form", "OpenID Connect Core 1.0 3.1.2.1"},
		},
	}
}

const (
	oauthClient = "mcptt-reference-client"
	redirectURI = "test.example.mcptt:/signed-in"
)

type identity struct {
	state, verifier string
	// formAction is where the login form goes, while it waits for the user.
	formAction string
	tokens     tokens
	asked      time.Time // for them
	// renewed holds what waits for a refresh that is under way.
	renewed []func()
}

type tokens struct {
	Access  string `json:"access_token"`
	Refresh string `json:"refresh_token"`
	ID      string `json:"id_token"`
	Seconds int64  `json:"expires_in"`
}

func (d *device) tokenHasExpired() bool {
	id := &d.identity
	return id.tokens.Seconds > 0 && time.Since(id.asked) >= time.Duration(id.tokens.Seconds)*time.Second
}

func (d *device) accessToken() string {
	if d.has(showIDToken) {
		return d.identity.tokens.ID
	}
	return cmp.Or(d.identity.tokens.Access, accessToken)
}

func newVerifier() string { return token() + token() + token() }

func (d *device) requestSignIn() {
	id := &d.identity
	id.state, id.verifier = token(), newVerifier()
	hash := sha256.Sum256([]byte(id.verifier))
	scope := "openid 3gpp:mc:ptt_config_management_service 3gpp:mc:ptt_group_management_service"
	if d.pixit.Keys.Used() {
		scope += " 3gpp:mc:ptt_key_management_service"
	}
	if !d.has(omitServiceScope) {
		scope += " 3gpp:mc:ptt_service"
	}
	query := url.Values{
		"response_type": {"code"}, "client_id": {oauthClient}, "redirect_uri": {redirectURI}, "scope": {scope}, "state": {id.state},
		"code_challenge": {base64.RawURLEncoding.EncodeToString(hash[:])}, "code_challenge_method": {"S256"},
	}
	if !d.has(omitACR) {
		query.Set("acr_values", "3gpp:acr:password")
	}
	if d.has(plainChallenge) {
		query.Set("code_challenge", id.verifier[:43])
		query.Set("code_challenge_method", "plain")
	}
	address := d.startUp.servers.Authentication + "?" + query.Encode()
	askForForm := func(webResponse) {
		d.fetch(d.web.direct, address, nil, http.Header{}, func(response webResponse) {
			if id.formAction = formAction(response.body); id.formAction == "" {
				d.signInFailed(fmt.Errorf("the authentication request got status %d and no login form", response.status))
			}
		})
	}
	if d.does(trySilentSignIn) { // it has no cookie, so the answer can only be an error
		d.fetch(d.web.direct, address+"&prompt=none&max_age=3600", nil, http.Header{}, askForForm)
	} else {
		askForForm(webResponse{})
	}
}

func formAction(page []byte) string {
	for tokens := html.NewTokenizer(bytes.NewReader(page)); tokens.Next() != html.ErrorToken; {
		tag := tokens.Token()
		for _, attribute := range tag.Attr {
			if tag.Data == "form" && attribute.Key == "action" {
				return attribute.Val
			}
		}
	}
	return ""
}

// signIn is the user filling in the form, which may still be on its way.
func (c *Client) signIn(params uppertester.Params, reply func(uppertester.Reply)) {
	d := c.device
	if d == nil || d.power.stopping {
		reply(outcome(errPoweredOff))
		return
	}
	id := &d.identity
	d.await(func() bool { return id.formAction != "" || d.web.pending == 0 }, txTimeout, func() {
		if id.formAction == "" {
			reply(outcome(errors.Join(errors.New("the reference client shows no login form"), d.trouble)))
			return
		}
		form := url.Values{"user": {params.Username}, "password": {params.Password}}
		if d.has(alterPassword) {
			form.Set("password", params.Password+" ")
		}
		d.fetch(d.web.direct, id.formAction, form, http.Header{}, d.loggedIn)
		id.formAction = ""
		reply(outcome(nil))
	})
}

func (d *device) loggedIn(response webResponse) {
	rest, ours := strings.CutPrefix(response.header.Get("Location"), redirectURI+"?")
	result, _ := url.ParseQuery(rest)
	if !ours || result.Get("state") != d.identity.state || !result.Has("code") {
		d.signInFailed(fmt.Errorf("the login got status %d and no code: %q", response.status, result.Get("error")))
		return
	}
	form := url.Values{
		"grant_type": {"authorization_code"}, "code": {result.Get("code")}, "redirect_uri": {redirectURI}, "code_verifier": {d.identity.verifier},
	}
	if d.has(wrongVerifier) {
		form.Set("code_verifier", newVerifier())
	}
	d.requestTokens(form, d.becomeReady)
}

// requestTokens takes the ID token on trust, as OpenID Connect Core 1.0 3.1.3.7
// allows for one that comes straight from the token endpoint over TLS.
func (d *device) requestTokens(form url.Values, then func()) {
	form.Set("client_id", oauthClient)
	asked := time.Now()
	d.fetch(d.web.direct, d.startUp.servers.Token, form, http.Header{}, func(response webResponse) {
		if response.status != http.StatusOK || json.Unmarshal(response.body, &d.identity.tokens) != nil {
			d.signInFailed(fmt.Errorf("the token request got status %d", response.status))
			return
		}
		d.identity.asked = asked
		then()
	})
}

func (d *device) signInFailed(err error) {
	d.trouble, d.identity.renewed = err, nil
	if d.has(ignoreRefusal) && !d.startUp.ready {
		d.becomeReady()
	}
}

// renewToken calls then once the client has a later access token than refused.
func (d *device) renewToken(refused string, then func()) {
	id := &d.identity
	if d.accessToken() != refused {
		then()
		return
	}
	if id.renewed = append(id.renewed, then); len(id.renewed) > 1 || d.has(keepExpiredToken) {
		return
	}
	form := url.Values{"grant_type": {"refresh_token"}, "refresh_token": {id.tokens.Refresh}}
	if d.has(wrongRefreshToken) {
		form.Set("refresh_token", id.tokens.Access)
	}
	d.requestTokens(form, func() {
		waiting := id.renewed
		id.renewed = nil
		for _, next := range waiting {
			next()
		}
	})
}
