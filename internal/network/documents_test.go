package network_test

import (
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"
)

func openDocuments(t *testing.T, sets ...string) *site {
	return openSite(t, append(sets, "pc_sign_in=false", "pc_key_management=true")...)
}

func (s *site) post(path, mediaType, body string) reply {
	request := must(http.NewRequestWithContext(s.Context(), http.MethodPost, s.pixit.HTTPS.Origin()+path, strings.NewReader(body)))
	request.Header.Set("Content-Type", mediaType)
	response := must(s.client.RoundTrip(request))
	defer response.Body.Close()
	return reply{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

func (s *site) wantIn(r reply, texts ...string) {
	s.Helper()
	s.want(r.status, 200, "")
	for _, text := range texts {
		if !strings.Contains(r.header.Get("Content-Type")+" "+r.body, text) {
			s.Errorf("want %s in %v", text, r)
		}
	}
}

const groups = "/xcap-root/org.openmobilealliance.groups/global/byGroupID/"

func TestAGroupIsServedWithoutItsMembers(t *testing.T) {
	s := openDocuments(t)
	const gmop, request = "application/vnd.3gpp.GMOP+xml", `<g:document xmlns:g="urn:3gpp:ns:mcpttGMOP:1.0"><g:request><g:get-excluding-memberlist/></g:request></g:document>`
	group := groups + url.QueryEscape(s.pixit.GroupA)
	whole, part := s.do(group, nil), s.post(group, strings.ToLower(gmop)+"; charset=UTF-8", request)
	s.wantIn(part, "application/vnd.oma.poc.groups+xml", "<is-list-member/>", s.pixit.GroupA)
	if !strings.Contains(whole.body, s.pixit.UserB) || strings.Contains(part.body, "<list>") || part.header.Get("ETag") != whole.header.Get("ETag") {
		t.Errorf("got %v of %v", part, whole)
	}
	s.want(s.post(group, "text/xml", request).status, 415, "Content-Type")
	s.want(s.post(group, gmop, "").status, 400, "body")
	s.want(s.post(group, gmop, strings.Replace(request, "GMOP", "Other", 1)).status, 400, "")
	s.want(s.post(group, gmop, strings.ReplaceAll(request, "g:request", "g:command")).status, 400, "body/gmop/request")
	s.want(s.post(group, gmop, strings.Replace(request, "get-excluding-memberlist", "group-regroup-check", 1)).status, 501, "body/gmop/request")
	s.want(s.post(serviceConfig, gmop, request).status, 405, "")
}

func TestNodesAndCapabilitiesAreServed(t *testing.T) {
	s := openDocuments(t)
	s.wantIn(s.do("/xcap-root/xcap-caps/global/index", nil), "application/xcap-caps+xml", "<auid>org.openmobilealliance.groups</auid>")
	service := groups + s.pixit.GroupA + "/~~/group/list-service/"
	for selector, want := range map[string]string{
		"@uri":                   `application/xcap-att+xml "` + s.pixit.GroupA + `"`,
		"display-name/@xml:lang": `"en"`,
		"list/*%5B2%5D/@uri":     s.pixit.UserB,
		"list/namespace::*":      `application/xcap-ns+xml <list xmlns="urn:oma:xml:poc:list-service" xmlns:cp=`,
		"list/entry%5B@uri=%22" + s.pixit.UserB + "%22%5D/g:user-priority?xmlns(g=urn:3gpp:ns:mcpttGroupInfo:1.0)": "application/xcap-el+xml <mcpttgi:user-priority>2<",
	} {
		s.wantIn(s.do(service+selector, nil), want)
	}
	for _, selector := range []string{"list/entry", "list/entry%5B0%5D", "list/entry%5B3%5D", "protect-media", "@lang"} {
		s.want(s.do(service+selector, nil).status, 404, "")
	}
	for _, selector := range []string{"g:protect-media", "list%5B", "@uri/list"} {
		s.want(s.do(service+selector, nil).status, 400, "Request-URI/path")
	}
}

func TestTheKMSEchoesTheTargetAndIsNamedAsTheConfigurationSays(t *testing.T) {
	for _, uri := range []string{"", "https://kms.example.test:9443"} {
		var sets []string
		if uri != "" {
			sets = []string{"ss_kms_uri=" + uri}
		}
		s := openDocuments(t, sets...)
		origin, path := s.pixit.HTTPS.Origin(), "/keymanagement/identity/v1/keyprov/"+url.QueryEscape(s.pixit.UserA)+"?a=%62"
		if uri == "" {
			uri = origin
		}
		s.wantIn(s.do("/xcap-root/org.3gpp.mcptt.ue-init-config/users/any/any", nil), "<kms>"+uri+"</kms>")
		s.wantIn(s.do(path, url.Values{}), "<KmsUri>"+uri+"</KmsUri>", "<ClientReqUrl>"+origin+path+"</ClientReqUrl>")
	}
}

func TestTheIDTokenSaysWhenTheUserSignedIn(t *testing.T) {
	s, before := openSite(t), time.Now().Unix()
	authTime := func(token string) int64 {
		var claims struct {
			Time int64 `json:"auth_time"`
		}
		must(0, json.Unmarshal(must(base64.RawURLEncoding.DecodeString(strings.Split(token, ".")[1])), &claims))
		return claims.Time
	}
	first := s.redeem(s.logIn())
	second := s.redeem(url.Values{"grant_type": {"refresh_token"}, "refresh_token": {first.Refresh}})
	if at := authTime(first.ID); at < before || at > time.Now().Unix() || authTime(second.ID) != at {
		t.Errorf("a sign-in at %d has the auth_time %d, and then %d", before, at, authTime(second.ID))
	}
}

func TestPromptNoneNeverShowsTheForm(t *testing.T) {
	s := openSite(t)
	request := "/idms/authorize?response_type=code&client_id=c&redirect_uri=app:/back&state=s&code_challenge_method=S256&code_challenge=" + verifier + "&"
	for _, c := range []struct{ query, refusal, path string }{
		{"prompt=none", "login_required", ""},
		{"prompt=none+login", "invalid_request", "Request-URI/query/prompt"},
		{"max_age=-1", "invalid_request", "Request-URI/query/max_age"},
	} {
		r := s.do(request+c.query, nil)
		if s.want(r.status, 302, c.path); r.header.Get("Location") != "app:/back?error="+c.refusal+"&state=s" {
			t.Errorf("%s: %v", c.query, r)
		}
	}
	s.wantIn(s.do(request+"prompt=login&max_age=0", nil), "<form")
}
