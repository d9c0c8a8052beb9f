package keying

import (
	"cmp"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kms"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// KMSRoot starts the path of every request to the KMS.
const KMSRoot = "/keymanagement/identity/v1/"

// Scope is that of a token for the KMS.
var Scope = idms.Scope{"3gpp:mc:ptt_key_management_service", "3gpp:mcptt:key_management_server"}

// keyProvPath may end in an identity, and then a time (TS 33.180 D.2.3).
var keyProvPath = regexp.MustCompile(`^` + kms.KeyProvPath + `(?:/(.+?)(?:/([0-9A-Fa-f]{16}))?)?/?$`)

// ServeKMS answers a request below KMSRoot. user is the MCPTT ID in its token, or
// "" when tokens are not checked: any user's keys can then be had.
func (s *Service) ServeKMS(r *web.Request, user string) web.Response {
	const reference = "TS 33.180 D.2"
	asked := keyProvPath.FindStringSubmatch(r.Path())
	if asked == nil && strings.TrimSuffix(r.Path(), "/") != kms.InitPath {
		return web.Plain(http.StatusNotFound)
	}
	if method := r.Text("Method"); method != http.MethodPost {
		return web.Plain(http.StatusMethodNotAllowed).With("Allow", http.MethodPost).
			Noting(web.Refusal(r.First("Method"), "Method", http.MethodPost, method, reference))
	}
	request := kms.Request{User: cmp.Or(user, s.pixit.UserA), URL: r.URL(), Time: time.Now()}
	at := request.Time
	if asked != nil && asked[1] != "" {
		if user != "" && !sipuri.Equal(asked[1], user) {
			return web.Plain(http.StatusForbidden).Noting(web.Warning(web.Refusal(r.First("Request-URI"), "Request-URI/path",
				"a request for the keys of "+user, "one for those of "+asked[1], reference)))
		}
		request.User = cmp.Or(user, asked[1])
		if timestamp, err := strconv.ParseUint(asked[2], 16, 64); err == nil {
			at = mikey.NTPTime(timestamp)
		}
	}
	var keys *mikey.User
	server, err := s.domain.KMS()
	if err == nil {
		keys, err = server.User(request.User, at)
	}
	if err != nil {
		s.composer.Failed(err)
		return web.Plain(http.StatusInternalServerError)
	}
	body := server.Init(request)
	if asked != nil {
		body = server.KeyProv(request, keys)
	}
	return web.Response{Status: http.StatusOK, Rendered: templates.Rendered{Body: body}}.
		With("Content-Type", "application/xml").With("Cache-Control", "no-store")
}
