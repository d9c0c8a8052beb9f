package refclient

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/pki"
)

// maxResponse bounds the body of an HTTP response.
const maxResponse = 1 << 20

// web is the device's HTTP stack.
type web struct {
	direct, proxied *http.Transport
	powered         context.Context
	cut             context.CancelFunc
	// pending counts the requests that have had no response.
	pending int
}

// Close ends every request and connection.
func (w *web) Close() error {
	w.cut()
	return nil
}

// webResponse is a response with its body read.
type webResponse struct {
	status int
	header http.Header
	body   []byte
}

// trustSimulator returns the TLS configuration for HTTP and for SIP.
func (d *device) trustSimulator() (*tls.Config, error) {
	anchor := d.pixit.TLS.Anchor
	if anchor == nil { // a client in its own process shares the simulator's files
		identity, err := pki.Open(&d.pixit)
		if err != nil {
			return nil, err
		}
		anchor = identity.Anchor
	}
	config := &tls.Config{RootCAs: x509.NewCertPool(), MinVersion: tls.VersionTLS12}
	config.RootCAs.AppendCertsFromPEM(anchor)
	for _, suite := range d.pixit.TLS.CipherSuites() {
		config.CipherSuites = append(config.CipherSuites, suite.ID)
	}
	return config, nil
}

func (d *device) openWeb() error {
	config, err := d.trustSimulator()
	if err != nil {
		return err
	}
	w := &d.web
	w.powered, w.cut = context.WithCancel(context.Background())
	d.transport.sockets[w] = struct{}{}
	// Every name resolves to the network's one address.
	dial := func(_ context.Context, network, address string) (net.Conn, error) {
		_, port, _ := net.SplitHostPort(address)
		conn, err := new(net.Dialer).DialContext(w.powered, network, net.JoinHostPort(d.pcscf.Addr().String(), port))
		if err == nil {
			context.AfterFunc(w.powered, func() { conn.Close() })
		}
		return conn, err
	}
	w.direct = &http.Transport{TLSClientConfig: config, DialContext: dial, MaxConnsPerHost: 1}
	w.proxied = w.direct
	return nil
}

func (w *web) useProxy(address string) error {
	proxy, err := url.Parse(address)
	w.proxied = w.direct.Clone()
	w.proxied.Proxy = http.ProxyURL(proxy)
	return err
}

// fetch sends a GET, or a POST if there is a form, and later calls done on the
// loop. It follows no redirect. A failure to get any response is a trouble.
func (d *device) fetch(via *http.Transport, address string, form url.Values, header http.Header, done func(webResponse)) {
	if form != nil {
		header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	d.fetchWith(via, address, form.Encode(), header, done)
}

// fetchWith is fetch for any body, which is posted if the header gives its type.
func (d *device) fetchWith(via *http.Transport, address, body string, header http.Header, done func(webResponse)) {
	if d.power.leaving || d.breakdown.mute {
		return
	}
	method := http.MethodGet
	if header.Get("Content-Type") != "" {
		method = http.MethodPost
	}
	ctx, cancel := context.WithTimeout(d.web.powered, txTimeout)
	d.web.pending++
	d.transport.readers.Go(func() {
		defer cancel()
		response, err := roundTrip(ctx, via, method, address, body, header)
		d.transport.post(func() {
			d.web.pending--
			if err != nil {
				d.trouble = fmt.Errorf("%s: %w", method, err)
				return
			}
			if !d.breakdown.deaf {
				done(response)
			}
		})
	})
}

func roundTrip(ctx context.Context, via *http.Transport, method, address, body string, header http.Header) (webResponse, error) {
	request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(body))
	if err != nil {
		return webResponse{}, err
	}
	request.Header = header
	response, err := via.RoundTrip(request)
	if err != nil {
		return webResponse{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(io.LimitReader(response.Body, maxResponse))
	return webResponse{response.StatusCode, response.Header, content}, err
}
