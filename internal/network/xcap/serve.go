package xcap

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/httpscan"
)

// Serve answers a request below Root (RFC 4825 8).
func (s *Store) Serve(r *web.Request) web.Response {
	selector, node, ofNode := strings.Cut(Relative(r.Path()), NodeSeparator)
	method, allowed := r.Text("Method"), []string{http.MethodGet, http.MethodHead}
	if Group.Names(selector) && !ofNode {
		allowed = append(allowed, http.MethodPost)
	}
	document, found := s.find(selector)
	switch {
	case !slices.Contains(allowed, method):
		return web.Plain(http.StatusMethodNotAllowed).With("Allow", strings.Join(allowed, ", "))
	case !found:
		// A client may have other services and groups than the tests know of, and
		// a case that waits for a document says so when it does not come.
		return web.Plain(http.StatusNotFound).Noting(web.Warning(web.Refusal(r.First("Request-URI"), "Request-URI/path",
			"a document of the user or of one of its groups", selector, "TS 24.484 8.2.1A, 8.3.1A, 8.4.2.8; TS 24.481 7.2.10")))
	}
	response := web.Response{Status: http.StatusOK, Rendered: document.Rendered}
	switch {
	case method == http.MethodPost:
		response = operate(r, document)
	case ofNode:
		response = serveNode(r, document, node)
	}
	if response.Status != http.StatusOK {
		return response
	}
	if method != http.MethodPost && isCurrent(r.Texts("If-None-Match"), document.ETag) {
		response = web.Response{Status: http.StatusNotModified}
	}
	return response.With("ETag", `"`+document.ETag+`"`).With("Cache-Control", "no-cache")
}

// Relative returns a URL, a path or a selector as a selector.
func Relative(reference string) string {
	if _, selector, absolute := strings.Cut(reference, Root); absolute {
		reference = selector
	}
	return strings.TrimLeft(reference, "/")
}

// operate answers a group management operation. Only the one that fetches a
// group without its members is served (TS 24.481 6.3.16).
func operate(r *web.Request, group Document) web.Response {
	const reference, operation = "TS 24.481 6.3.16", "body/gmop/request"
	switch {
	case !r.Holds("Content-Type", httpscan.GMOPType):
		return web.Plain(http.StatusUnsupportedMediaType).
			Noting(web.Refusal(r.First("Content-Type"), "Content-Type", httpscan.GMOPType, cmp.Or(r.Text("Content-Type"), "nothing"), reference))
	case !r.Has("body"):
		return web.Plain(http.StatusBadRequest).Noting(web.Refusal(nil, "body", "a GMOP request", "nothing", reference))
	case !r.Has(operation):
		return web.Plain(http.StatusBadRequest).Noting(web.Refusal(nil, operation, "a GMOP request", "nothing", reference))
	case !r.Has(operation + "/get-excluding-memberlist"):
		return web.Plain(http.StatusNotImplemented).Noting(web.Warning(web.Refusal(r.First(operation), operation,
			"get-excluding-memberlist, the only operation that the simulator serves", "another operation", reference)))
	}
	tree := parse(group.Body)
	for _, list := range tree.FindElements("/group/list-service/list") {
		list.Parent().RemoveChild(list)
	}
	group.Body = written(tree)
	return web.Response{Status: http.StatusOK, Rendered: group.Rendered}
}

func serveNode(r *web.Request, document Document, selector string) web.Response {
	query, _ := url.PathUnescape(string(r.Bytes(r.First("Request-URI/query"))))
	n, err := selectNode(document.Body, selector, query)
	switch {
	case errors.Is(err, errNoNode): // a client may ask whether an optional element is there
		return web.Plain(http.StatusNotFound)
	case err != nil:
		return web.Plain(http.StatusBadRequest).
			Noting(web.Refusal(r.First("Request-URI"), "Request-URI/path", "a node selector", err.Error(), "RFC 4825 6.3, 6.4"))
	}
	mediaType, body := n.content()
	return web.Response{Status: http.StatusOK, Rendered: templates.Rendered{Body: body}}.With("Content-Type", mediaType)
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
