package network_test

import (
	"bufio"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// site is the HTTP services with no script, and a client that trusts them.
type site struct {
	*testing.T
	pixit  *settings.PIXIT
	tls    *tls.Config
	client *http.Transport

	mu       sync.Mutex
	findings []verdict.Finding
	log      strings.Builder
}

var builtIn = sync.OnceValues(func() (*templates.Set, error) { return templates.Load("") })

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openSite(t *testing.T, sets ...string) *site {
	s := &site{T: t, pixit: must(settings.Load(settings.Sources{Reference: true, Sets: append([]string{"pc_sign_in=true"}, sets...)}))}
	n := must(network.Open(s.pixit, must(builtIn()), func(p transport.Packet) {
		if p.Plane == transport.HTTP { // sent by the loop below, which holds the lock
			s.log.Write(p.Data)
		}
	}))
	s.pixit = n.PIXIT
	var loop sync.WaitGroup
	loop.Go(func() {
		for {
			select {
			case packet := <-n.Layer.Received():
				if packet.Plane == transport.HTTP {
					s.mu.Lock()
					r := n.Web.Receive(packet)
					s.log.Write(r.Masked(s.pixit.SignIn.Password))
					n.Web.Answer(r)
					s.findings = r.Response.Findings
					s.mu.Unlock()
				}
			case <-t.Context().Done():
				return
			}
		}
	})
	t.Cleanup(func() { loop.Wait(); n.Close() })
	s.tls = &tls.Config{RootCAs: x509.NewCertPool(), ServerName: "127.0.0.1"}
	s.tls.RootCAs.AppendCertsFromPEM(s.pixit.TLS.Anchor)
	s.client = &http.Transport{TLSClientConfig: s.tls}
	return s
}

type reply struct {
	status int
	header http.Header
	body   string
}

// do sends a GET, or a POST of the form. The headers are names and values.
func (s *site) do(path string, form url.Values, headers ...string) reply {
	request := must(http.NewRequestWithContext(s.Context(), http.MethodGet, s.pixit.HTTPS.Origin()+path, http.NoBody))
	if form != nil { // of no known length, so that it goes in chunks
		request.Method, request.Body = http.MethodPost, io.NopCloser(strings.NewReader(form.Encode()))
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response := must(s.client.RoundTrip(request))
	defer response.Body.Close()
	return reply{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

// want checks a status, and the path of the one finding, or "" for none.
func (s *site) want(status, wantStatus int, wantPath string) {
	s.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	var paths []string
	for _, f := range s.findings {
		paths = append(paths, f.Path)
	}
	if status != wantStatus || strings.Join(paths, " ") != wantPath {
		s.Errorf("got %d and %v, want %d and a finding at %q", status, s.findings, wantStatus, wantPath)
	}
}

const (
	verifier      = "0123456789-0123456789-0123456789-0123456789"
	serviceConfig = "/xcap-root/org.3gpp.mcptt.service-config/global/service-config.xml"
)

// logIn returns the token request that a good client would send next.
func (s *site) logIn() url.Values {
	hash := sha256.Sum256([]byte(verifier))
	s.want(s.do("/idms/authorize", url.Values{
		"response_type": {"code"}, "client_id": {"c"}, "redirect_uri": {"app:/back?x=1"}, "state": {"a b\r\nX: y"},
		"scope": {"openid 3gpp:mcptt:config_management_server"}, "code_challenge_method": {"S256"},
		"code_challenge": {base64.RawURLEncoding.EncodeToString(hash[:])},
	}).status, 200, "")
	back := must(url.Parse(s.do("/idms/authorize", url.Values{"user": {"user-a"}, "password": {s.pixit.SignIn.Password}}).header.Get("Location"))).Query()
	if back.Get("state") != "a b\r\nX: y" || back.Get("x") != "1" {
		s.Errorf("redirected with %v", back)
	}
	return url.Values{"grant_type": {"authorization_code"}, "code": back["code"], "client_id": {"c"}, "redirect_uri": {"app:/back?x=1"}, "code_verifier": {verifier}}
}

type tokens struct {
	Access  string `json:"access_token"`
	Refresh string `json:"refresh_token"`
	ID      string `json:"id_token"`
}

func (s *site) redeem(form url.Values) (t tokens) {
	if r := s.do("/idms/token", form); json.Unmarshal([]byte(r.body), &t) != nil || t.Access == "" {
		s.Fatalf("got %v", r)
	}
	return t
}

func TestTokenRequestMustMatchItsSignIn(t *testing.T) {
	s := openSite(t)
	for name, value := range map[string]string{
		"code": "X", "client_id": "other", "redirect_uri": "app:/other", "code_verifier": verifier + "0", "grant_type": "password",
	} {
		form := s.logIn()
		form.Set(name, value)
		s.want(s.do("/idms/token", form).status, 400, "body/form/"+name)
	}
	form := s.logIn()
	s.redeem(form)
	s.want(s.do("/idms/token", form).status, 400, "body/form/code")
}

func TestOnlyAGoodAccessTokenOpensADocument(t *testing.T) {
	s, stranger := openSite(t), openSite(t)
	got := s.redeem(s.logIn())
	parts := strings.Split(got.Access, ".")
	unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none","typ":"at+jwt"}`)) + "." + parts[1] + "."
	for _, token := range []string{got.ID, got.Refresh, unsigned, stranger.redeem(stranger.logIn()).Access} {
		s.want(s.do(serviceConfig, nil, "Authorization", "Bearer "+token).status, 401, "Authorization/token")
	}
	s.want(s.do(serviceConfig, nil).status, 401, "Authorization")
	group := "/xcap-root/org.openmobilealliance.groups/global/byGroupID/" + s.pixit.GroupA
	s.want(s.do(group, nil, "Authorization", "Bearer "+got.Access).status, 403, "Authorization/token")

	bearer := "bearer " + s.redeem(url.Values{"grant_type": {"refresh_token"}, "refresh_token": {got.Refresh}}).Access
	document := s.do(serviceConfig, nil, "Authorization", bearer)
	s.want(document.status, 200, "")
	s.want(s.do(serviceConfig, nil, "Authorization", bearer, "If-None-Match", `"x", `+document.header.Get("ETag")).status, 304, "")
	s.want(s.do("/xcap-root/org.3gpp.mcptt.user-profile/users/sip:other@example.test/p.xml", nil, "Authorization", bearer).status, 404, "Request-URI/path")
}

func TestLogHasNoSecret(t *testing.T) {
	s := openSite(t, "px_MCX_User_A_password=p&ss wörd")
	form := s.logIn()
	got := s.redeem(form)
	s.do(serviceConfig, nil, "Authorization", "Bearer "+got.Access)
	s.do("/idms/token", url.Values{"grant_type": {"refresh_token"}, "refresh_token": {got.Refresh}})
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, secret := range []string{url.QueryEscape("p&ss wörd"), form.Get("code"), verifier, got.Access, got.Refresh, got.ID} {
		if log := s.log.String(); strings.Contains(log, secret) || !strings.Contains(log, "grant_type") {
			t.Errorf("want the messages without %s:\n%s", secret, log)
		}
	}
}

// raw sends bytes to a port, and returns the status of the response.
func (s *site) raw(port uint16, secure bool, text string) int {
	conn := must(net.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", port)))
	defer conn.Close()
	if secure {
		conn = tls.Client(conn, s.tls)
	}
	must(io.WriteString(conn, text))
	response := must(http.ReadResponse(bufio.NewReader(conn), &http.Request{Method: http.MethodHead}))
	defer response.Body.Close()
	return response.StatusCode
}

func TestProxyLeadsOnlyToOurServices(t *testing.T) {
	s := openSite(t, "ss_tls_names=idms.example.test")
	proxy := s.pixit.HTTPS.ProxyPort
	for _, scheme := range []string{"http", "https"} {
		s.client = &http.Transport{TLSClientConfig: s.tls, Proxy: http.ProxyURL(must(url.Parse(fmt.Sprint(scheme, "://127.0.0.1:", proxy))))}
		s.want(s.do("/idms/keys", nil).status, 200, "")
	}
	s.want(s.raw(proxy, true, "GET http://IdMS.example.test/idms/keys HTTP/1.1\r\nHost: idms.example.test\r\n\r\n"), 200, "")
	s.want(s.raw(proxy, true, "GET http://other.invalid/idms/keys HTTP/1.1\r\nHost: other.invalid\r\n\r\n"), 403, "Request-URI/host")
	s.want(s.raw(proxy, false, "CONNECT other.invalid:443 HTTP/1.1\r\nHost: other.invalid\r\n\r\n"), 403, "Request-URI/host")
}

func TestFailedHandshakeIsAMessage(t *testing.T) {
	p := must(settings.Load(settings.Sources{Reference: true, Sets: []string{"pc_configuration=true"}}))
	n := must(network.Open(p, must(builtIn()), func(transport.Packet) {}))
	defer n.Close()
	conn := must(net.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", n.PIXIT.HTTPS.Port)))
	defer conn.Close()
	if tls.Client(conn, &tls.Config{RootCAs: x509.NewCertPool(), ServerName: "127.0.0.1"}).Handshake() == nil {
		t.Fatal("a client without the CA accepted the certificate")
	}
	for packet := range n.Layer.Received() {
		if packet.Plane == transport.HTTP {
			if got := n.Web.Receive(packet).String(); !strings.HasPrefix(got, "failed TLS handshake") || !strings.Contains(got, "certificate") {
				t.Errorf("got %q", got)
			}
			return
		}
	}
}

func TestBadRequestsAreAnswered(t *testing.T) {
	s := openSite(t)
	port := s.pixit.HTTPS.Port
	s.want(s.raw(port, false, "GET /idms/keys HTTP/1.1\r\nHost: h\r\n\r\n"), 403, "message")
	s.want(s.raw(port, true, "hello\r\n\r\n"), 400, "")
	s.want(s.raw(port, true, "POST /idms/token HTTP/1.1\r\nHost: h\r\nContent-Length: 99999999999\r\n\r\n"), 400, "")
	s.want(s.raw(port, true, "\r\nGET /idms/token HTTP/1.1\r\nHost: h\r\n\r\n"), 405, "Method")
}
