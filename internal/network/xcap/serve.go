package xcap

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
)

// Serve answers a request below Root (RFC 4825 8).
func (s *Store) Serve(r *web.Request) web.Response {
	selector, method := strings.TrimLeft(strings.TrimPrefix(r.Path(), Root), "/"), r.Text("Method")
	document, found := s.find(selector)
	switch {
	case method != http.MethodGet && method != http.MethodHead:
		return web.Plain(http.StatusMethodNotAllowed).With("Allow", "GET, HEAD")
	case strings.Contains(selector, "/~~/"): // a node selector
		return web.Plain(http.StatusNotImplemented)
	case !found:
		// A client may have other services and groups than the tests know of, and
		// a case that waits for a document says so when it does not come.
		return web.Plain(http.StatusNotFound).Noting(web.Warning(web.Refusal(r.First("Request-URI"), "Request-URI/path",
			"a document of the user or of one of its groups", selector, "TS 24.484 8.2.1A, 8.3.1A, 8.4.2.8; TS 24.481 7.2.10")))
	}
	response := web.Response{Status: http.StatusOK, Rendered: document.Rendered}
	if isCurrent(r.Texts("If-None-Match"), document.ETag) {
		response = web.Response{Status: http.StatusNotModified}
	}
	return response.With("ETag", `"`+document.ETag+`"`).With("Cache-Control", "no-cache")
}

// isCurrent is the weak comparison of RFC 9110 13.1.2.
func isCurrent(conditions []string, etag string) bool {
	for tag := range strings.SplitSeq(strings.Join(conditions, ","), ",") {
		if tag = strings.TrimPrefix(strings.TrimSpace(tag), "W/"); tag == "*" || tag == `"`+etag+`"` {
			return true
		}
	}
	return false
}

// Diff adds the values of an xcap-diff document for those of a subscription's
// resources that exist (RFC 5875 4.7). A user's folder stands for its document.
func (s *Store) Diff(resources []string, values compose.Values) {
	values.Set("xcap-root", s.root())
	for _, selector := range resources {
		if _, relative, absolute := strings.Cut(selector, Root); absolute {
			selector = relative
		}
		selector = strings.TrimLeft(selector, "/")
		if strings.HasSuffix(selector, "/") {
			auid, _, _ := strings.Cut(selector, "/")
			selector += usualNames[AUID(auid)]
		}
		decoded, _ := url.PathUnescape(selector)
		if document, found := s.find(decoded); found {
			values["selector"], values["etag"] = append(values["selector"], selector), append(values["etag"], document.ETag)
		}
	}
}

var usualNames = map[AUID]string{
	UEConfiguration: "mcptt-ue-configuration.xml", UserProfile: "mcptt-user-profile-1.xml", ServiceConfiguration: "service-config.xml",
}
