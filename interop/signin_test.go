//go:build interop

package interop

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// securedSite is a simulator whose case waits for a device, and meanwhile
// serves HTTP. exported is the folder that provision wrote for it.
type securedSite struct{ origin, proxy, exported string }

func openSecuredSite(t *testing.T) securedSite {
	t.Helper()
	https, proxy := clitest.FreePort(t), clitest.FreePort(t)
	s := securedSite{fmt.Sprintf("https://127.0.0.1:%d", https), fmt.Sprintf("127.0.0.1:%d", proxy), filepath.Join(t.TempDir(), "exported")}
	settings := clitest.Set("ut_driver=none", "ss_listen=127.0.0.1:0", "ss_ca_folder="+t.TempDir(), "pc_sign_in=true", "pc_http_proxy=true",
		fmt.Sprint("ss_https_port=", https), fmt.Sprint("ss_http_proxy_port=", proxy))
	if out, err := exec.CommandContext(t.Context(), clitest.Binary(t), append([]string{"provision", s.exported}, settings...)...).CombinedOutput(); err != nil {
		t.Fatalf("provision: %v\n%s", err, out)
	}
	run := clitest.Start(t, append(settings, "register.initial")...)
	t.Cleanup(func() { _ = run.Cmd.Wait() }) // the end of the test kills it
	run.Output.Await(t, "Switch the device on")
	return s
}

func (s securedSite) read(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(s.exported, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// signIn has go-oidc find the endpoints, sign in, verify the ID token and refresh.
func (s securedSite) signIn(t *testing.T) *oauth2.Token {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM([]byte(s.read(t, "ca.pem")))
	browser := &http.Client{
		Transport:     &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	ctx := oidc.ClientContext(t.Context(), browser)
	provider, err := oidc.NewProvider(ctx, s.origin+"/idms")
	check(err)
	client := oauth2.Config{
		ClientID: "go-oidc", Endpoint: provider.Endpoint(), RedirectURL: "test.example:/back",
		Scopes: []string{oidc.ScopeOpenID, "3gpp:mc:ptt_config_management_service", "3gpp:mc:ptt_group_management_service"},
	}
	verifier := oauth2.GenerateVerifier()
	page, err := browser.Get(client.AuthCodeURL("state", oauth2.S256ChallengeOption(verifier), oidc.Nonce("nonce")))
	check(err)
	form, err := io.ReadAll(page.Body)
	check(err)
	page.Body.Close()
	action := regexp.MustCompile(`action="(.*?)"`).FindSubmatch(form)
	if action == nil {
		t.Fatalf("no form in %s", form)
	}
	redirect, err := browser.PostForm(string(action[1]), url.Values{"user": {"user-a"}, "password": {"sign-in-test-password"}})
	check(err)
	redirect.Body.Close()
	back, err := redirect.Location()
	check(err)
	token, err := client.Exchange(ctx, back.Query().Get("code"), oauth2.VerifierOption(verifier))
	check(err)
	id, err := provider.Verifier(&oidc.Config{ClientID: client.ClientID}).Verify(ctx, fmt.Sprint(token.Extra("id_token")))
	check(err)
	var claims struct {
		User string `json:"mcptt_id"`
	}
	check(id.Claims(&claims))
	if claims.User != "sip:user-a@mcptt.example.test" || id.Nonce != "nonce" || back.Query().Get("state") != "state" {
		t.Errorf("signed in as %q with the nonce %q, at %s", claims.User, id.Nonce, back)
	}
	renewed, err := client.TokenSource(ctx, &oauth2.Token{RefreshToken: token.RefreshToken}).Token()
	check(err)
	if renewed.AccessToken == token.AccessToken {
		t.Error("the refresh gave the same token")
	}
	return renewed
}

func TestGoOIDCSignsInAndCurlFetchesTheDocuments(t *testing.T) {
	s := openSecuredSite(t)
	bearer := []string{"--oauth2-bearer", s.signIn(t).AccessToken}
	ca := filepath.Join(s.exported, "ca.pem")
	curl := func(selector string, options ...string) string {
		t.Helper()
		args := slices.Concat([]string{"-q", "-sS", "--noproxy", "", "--proxy", "", "--cacert", ca, "--proxy-cacert", ca, "-w", "%{http_code}"},
			options, []string{s.origin + "/xcap-root/" + selector})
		out, err := exec.CommandContext(t.Context(), "curl", args...).CombinedOutput()
		if err != nil {
			t.Fatalf("curl %s: %v\n%s", selector, err, out)
		}
		return string(out)
	}
	const service = "org.3gpp.mcptt.service-config/global/service-config.xml"
	for file, selector := range map[string]string{
		"ue-init-config.xml": "org.3gpp.mcptt.ue-init-config/users/sip:device/device",
		"ue-config.xml":      "org.3gpp.mcptt.ue-config/users/sip:user-a@mcptt.example.test/mcptt-ue-configuration.xml",
		"user-profile.xml":   "org.3gpp.mcptt.user-profile/users/sip%3Auser-a%40mcptt.example.test/mcptt-user-profile-1.xml",
		"service-config.xml": service,
		"group-a.xml":        "org.openmobilealliance.groups/global/byGroupID/sip:group-a@mcptt.example.test",
	} {
		for _, proxy := range []string{"", "http://" + s.proxy, "https://" + s.proxy} {
			if got := curl(selector, slices.Concat(bearer, []string{"--proxy", proxy})...); got != s.read(t, file)+"200" {
				t.Errorf("%s by the proxy %q is not as exported:\n%s", file, proxy, got)
			}
		}
		if out, err := exec.CommandContext(t.Context(), "xmllint", "--noout", filepath.Join(s.exported, file)).CombinedOutput(); err != nil || len(out) > 0 {
			t.Errorf("xmllint: %v\n%s", err, out)
		}
	}
	etag := filepath.Join(t.TempDir(), "etag")
	curl(service, slices.Concat(bearer, []string{"--etag-save", etag})...)
	if got := curl(service, slices.Concat(bearer, []string{"--etag-compare", etag})...); got != "304" {
		t.Errorf("with the current entity tag: %s", got)
	}
	if got := curl(service, "--oauth2-bearer", "made-up"); !strings.HasSuffix(got, "401") {
		t.Errorf("with a made-up token: %s", got)
	}
}

func TestWiresharkDecryptsWithTheKeyLog(t *testing.T) {
	run := clitest.Run(t, "5.1")
	var port string
	for _, m := range run.Cases[0].Messages {
		if m.Summary == "POST /idms/token" {
			_, port, _ = strings.Cut(m.To, ":")
		}
	}
	requests := func(options ...string) string {
		args := append(slices.Clip(options), "-n", "-r", filepath.Join(run.Dir, run.Cases[0].Capture), "-d", "tcp.port=="+port+",tls",
			"-Y", "http.request", "-T", "fields", "-e", "http.request.uri")
		out, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
		if err != nil {
			t.Fatalf("tshark: %v", err)
		}
		return string(out)
	}
	if got := requests(); got != "" {
		t.Errorf("without the keys, tshark read %s", got)
	}
	got := requests("-o", "tls.keylog_file:"+filepath.Join(run.Dir, "captures", "tls-keys.log"))
	if strings.Count(got, "\n") != 10 || !strings.Contains(got, "/idms/token") {
		t.Errorf("want the 10 requests of the case, got:\n%s", got)
	}
}
