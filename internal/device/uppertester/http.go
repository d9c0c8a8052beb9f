package uppertester

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"sync/atomic"
	"time"
)

// HTTP returns a driver that posts each request to url. It uses no proxy and
// follows no redirect, so an action goes only where the PIXIT says.
func HTTP(url string) Driver {
	return &httpDriver{url: url, client: &http.Client{
		// A kept connection would not outlive a device's power cycle.
		Transport:     &http.Transport{DisableKeepAlives: true, MaxResponseHeaderBytes: maxMessage},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

type httpDriver struct {
	url    string
	client *http.Client
	// absent is true once a wait for the server has been in vain, until it answers.
	absent atomic.Bool
}

func (d *httpDriver) Do(ctx context.Context, request Request) Reply {
	const who = "ut_url"
	status, body, err := d.postOnceUp(ctx, request)
	if withURL := new(url.Error); errors.As(err, &withURL) {
		err = withURL.Err // the URL may hold a token
	}
	switch {
	case err != nil && ctx.Err() != nil:
		return unanswered(ctx, who)
	case unconnected(err):
		return broken("%s: no server came up within ut_timeout: %s", who, excerpt([]byte(err.Error())))
	case err != nil:
		return broken("%s: %s", who, excerpt([]byte(err.Error())))
	case status/100 == 3:
		return broken("%s answered with a redirect (HTTP %d), which is not followed", who, status)
	case status/100 != 2:
		return broken("%s answered HTTP %d with %s", who, status, excerpt(body))
	}
	return parseReply(body, who)
}

// connectPause is the time between two tries to reach a server that is starting.
const connectPause = 200 * time.Millisecond

// unconnected reports whether a request never left, so that it is safe to repeat.
// A name that does not exist is a mistake, which no wait mends.
func unconnected(err error) bool {
	var op *net.OpError
	return errors.As(err, &op) && op.Op == "dial" && !errors.As(err, new(*net.DNSError))
}

// postOnceUp waits for a server that is still starting. One that never came is not
// waited for again, or every action of the run would take ut_timeout.
func (d *httpDriver) postOnceUp(ctx context.Context, request Request) (status int, body []byte, err error) {
	for {
		status, body, err = d.post(ctx, request)
		deadline, limited := ctx.Deadline()
		if down := unconnected(err); !down || d.absent.Load() || limited && time.Until(deadline) < 2*connectPause {
			d.absent.Store(down)
			return status, body, err
		}
		select {
		case <-time.After(connectPause):
		case <-ctx.Done():
			return status, body, err
		}
	}
}

func (d *httpDriver) post(ctx context.Context, request Request) (status int, body []byte, err error) {
	if body, err = json.Marshal(request); err != nil {
		return 0, nil, err
	}
	post, err := http.NewRequestWithContext(ctx, http.MethodPost, d.url, bytes.NewReader(body))
	if err != nil {
		return 0, nil, err
	}
	post.Header.Set("Content-Type", "application/json")
	response, err := d.client.Do(post)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	body, err = io.ReadAll(io.LimitReader(response.Body, maxMessage+1))
	return response.StatusCode, body, err
}

// Handler serves driver to an HTTP driver. It serves no page, so it refuses
// every request that a page makes: comparing Origin with Host would let DNS
// rebinding through. Host must be its own address, a router's, or one of the names.
func Handler(driver Driver, names ...string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		status, reply := serve(driver, names, w, r)
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.WriteHeader(status)
		_ = json.NewEncoder(w).Encode(reply) // fails only when the caller has gone
	})
}

// NamesUs reports whether a request's Host is this server's address or one of the
// names. It refuses other DNS names, which anyone can point here, and allows any
// port, because a tunnel may change that.
func NamesUs(r *http.Request, names ...string) bool {
	name := (&url.URL{Host: r.Host}).Hostname()
	host := net.ParseIP(name)
	local, isTCP := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return name == "localhost" || host.IsLoopback() || isTCP && local.IP.Equal(host) || slices.Contains(names, name)
}

// mayBeForwarded reports whether a request from another computer names an IP address,
// which may be that of a router that forwards the port.
func mayBeForwarded(r *http.Request) bool {
	local, isTCP := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return isTCP && !local.IP.IsLoopback() && net.ParseIP((&url.URL{Host: r.Host}).Hostname()) != nil
}

func serve(driver Driver, names []string, w http.ResponseWriter, r *http.Request) (int, Reply) {
	if !NamesUs(r, names...) && !mayBeForwarded(r) {
		return http.StatusForbidden, broken("name the client by its IP address, as localhost, or as its ut_url does")
	}
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		return http.StatusMethodNotAllowed, broken("send each action with POST")
	}
	if r.Header.Get("Origin") != "" || r.Header.Get("Sec-Fetch-Site") != "" {
		return http.StatusForbidden, broken("requests from web pages are refused")
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxMessage))
	if tooLarge := new(http.MaxBytesError); errors.As(err, &tooLarge) {
		return http.StatusRequestEntityTooLarge, broken("a request has at most %d KiB", maxMessage>>10)
	}
	var request Request
	if err == nil {
		err = json.Unmarshal(body, &request)
	}
	switch {
	case err != nil:
		return http.StatusBadRequest, broken(`want JSON such as {"action": "power_on"}: %v`, err)
	case request.Action == "":
		return http.StatusBadRequest, broken(`the request has no "action"`)
	}
	return http.StatusOK, driver.Do(r.Context(), request)
}
