package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Request is a client's HTTP request, or its attempt at a TLS handshake.
type Request struct {
	*field.Message
	Flow transport.Flow
	// Proxied is true when the request came to the proxy's port.
	Proxied bool
	// Failure is why the handshake failed. The message is then empty.
	Failure error
	// Response is nil until the request has been answered.
	Response *Response

	secure bool
	reply  chan []byte
}

// Path returns the decoded path of the request's URL.
func (r *Request) Path() string { return r.Text("Request-URI/path") }

// URL returns the request's target as the client wrote it, made absolute (RFC 9112 3.3).
func (r *Request) URL() string {
	target := r.Text("Request-URI")
	if query := r.First("Request-URI/query"); query != nil {
		target += "?" + string(r.Bytes(query))
	}
	if r.Has("Request-URI/host") {
		return target
	}
	return "https://" + r.Text("Host") + target
}

// Parameters returns the form of a POST or else the query, which may be nil, and its path.
func (r *Request) Parameters() (parameters *field.Node, path string) {
	path = "Request-URI/query"
	if r.Text("Method") == http.MethodPost {
		path = "body/form"
	}
	return r.First(path), path
}

// String names the request, as in "POST /idms/token".
func (r *Request) String() string {
	switch {
	case r.Failure != nil:
		return "failed TLS handshake (" + textfile.Clip(r.Failure.Error(), 120) + ")"
	case r.Broken:
		return "unreadable HTTP request"
	}
	return textfile.Clip(r.Text("Method")+" "+r.Text("Request-URI"), 120)
}

var (
	secretHeaders    = []string{"Authorization/token", "Proxy-Authorization/token", "Cookie"}
	secretParameters = []string{"password", "code", "code_verifier", "refresh_token", "access_token", "client_secret", "id_token_hint"}
)

// Masked returns the request's bytes with each secret masked in place, so that
// the spans of findings hold. A password is masked wherever it stands.
func (r *Request) Masked(passwords ...string) []byte {
	masked := bytes.Clone(r.Raw)
	for _, password := range passwords {
		masked = hide(masked, password, url.QueryEscape(password))
	}
	paths := slices.Clone(secretHeaders)
	for _, name := range secretParameters {
		paths = append(paths, "Request-URI/query/"+name, "body/form/"+name)
	}
	for _, path := range paths {
		for _, n := range r.All(path) {
			copy(masked[n.Span.Start:], stars(n.Span.End-n.Span.Start))
		}
	}
	return masked
}

func stars(length int) []byte { return bytes.Repeat([]byte("*"), length) }

func hide(data []byte, secrets ...string) []byte {
	data = bytes.Clone(data)
	for _, secret := range secrets {
		if secret != "" {
			data = bytes.ReplaceAll(data, []byte(secret), stars(len(secret)))
		}
	}
	return data
}

// Response is a service's answer.
type Response struct {
	Status int
	templates.Rendered
	// Findings are what the service found wrong with the request.
	Findings []verdict.Finding
	// Secrets are masked in the log.
	Secrets []string
}

// Plain returns a response whose body is its reason phrase.
func Plain(status int) Response {
	return Response{Status: status, Rendered: templates.Rendered{Body: []byte(http.StatusText(status) + "\n")}}.With("Content-Type", "text/plain")
}

// JSON returns a response that is not to be cached. The value must be one that
// encoding/json can always encode.
func JSON[T any](status int, value T) Response {
	body, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return Response{Status: status, Rendered: templates.Rendered{Body: body}}.
		With("Content-Type", "application/json").With("Cache-Control", "no-store").With("Pragma", "no-cache")
}

// With returns the response with one more header.
func (r Response) With(name, value string) Response {
	r.Headers = append(slices.Clip(r.Headers), templates.Header{Name: name, Value: value})
	return r
}

// Noting returns the response with more findings.
func (r Response) Noting(findings ...verdict.Finding) Response {
	r.Findings = append(slices.Clip(r.Findings), findings...)
	return r
}

func (r Response) encode(method string) []byte {
	data := fmt.Appendf(nil, "HTTP/1.1 %d %s\r\nDate: %s\r\n", r.Status, http.StatusText(r.Status), time.Now().UTC().Format(http.TimeFormat))
	for _, h := range r.Headers {
		data = fmt.Appendf(data, "%s: %s\r\n", h.Name, h.Value)
	}
	if r.Status == http.StatusNotModified || method == http.MethodConnect && r.Status == http.StatusOK {
		return append(data, "\r\n"...)
	}
	data = fmt.Appendf(data, "Content-Length: %d\r\n\r\n", len(r.Body))
	if method == http.MethodHead {
		return data
	}
	return append(data, r.Body...)
}

// Refusal returns the finding for a field, or a missing one, that a service refuses.
func Refusal(n *field.Node, path, expected, got, reference string) verdict.Finding {
	f := verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Path: path, Expected: expected, Got: textfile.Clip(got, 200), Reference: reference,
	}
	if n != nil {
		f.Span = n.Span
	}
	return f
}

// Warning returns the finding as one that does not fail the client.
func Warning(f verdict.Finding) verdict.Finding {
	f.Severity = verdict.Warning
	return f
}
