// Package web is the HTTPS server and the HTTP proxy of the simulated network.
// Its connections put each request on the network's one queue, and the
// goroutine that owns the network has a mounted service answer it.
package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/netutil"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/httpscan"
)

// Handler answers the requests of a service, on the network's goroutine.
type Handler func(*Request) Response

// Server is the two ports and the services behind them. It never opens a
// connection, so the proxy cannot reach any other host.
type Server struct {
	pixit  *settings.PIXIT
	layer  *transport.Layer
	tls    *tls.Config
	hosts  []string
	routes []route

	open    context.Context // ends at Close
	cancel  context.CancelFunc
	workers sync.WaitGroup
	// waiting holds the *Request of each transport.Flow, from when it is
	// queued until it is received. A connection has one at a time.
	waiting sync.Map
	// abandoned says, by the transport.Flow of each open connection, whether its client has gone.
	abandoned sync.Map
}

type route struct {
	prefix  string
	handler Handler
}

// Open opens the ports, and writes the bound ones into p.
func Open(p *settings.PIXIT, layer *transport.Layer, config *tls.Config) (*Server, error) {
	s := &Server{pixit: p, layer: layer, tls: config, hosts: p.Hosts()}
	s.tls.NextProtos = []string{"http/1.1", "http/1.0"}
	s.open, s.cancel = context.WithCancel(context.Background())
	err := s.listen("ss_https_port", &p.HTTPS.Port, false)
	if err == nil {
		err = s.listen("ss_http_proxy_port", &p.HTTPS.ProxyPort, true)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// maxConnections bounds the connections of a port. More wait to be accepted.
const maxConnections = 256

func (s *Server) listen(item string, port *uint16, proxy bool) error {
	tcp, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(netip.AddrPortFrom(s.pixit.Listen.Addr(), *port)))
	if err != nil {
		return fmt.Errorf("%s: %w", item, err)
	}
	*port = transport.AddressOf(tcp.Addr()).Port()
	listener := netutil.LimitListener(tcp, maxConnections)
	context.AfterFunc(s.open, func() { listener.Close() })
	s.workers.Go(func() {
		for {
			socket, err := listener.Accept()
			switch {
			case errors.Is(err, net.ErrClosed) || s.open.Err() != nil && err != nil:
				return
			case err != nil: // such as too many open files
				time.Sleep(50 * time.Millisecond)
			default:
				flow := transport.Flow{Protocol: transport.TCP, Local: transport.AddressOf(socket.LocalAddr()), Remote: transport.AddressOf(socket.RemoteAddr())}
				s.abandoned.Store(flow, false)
				s.workers.Go(func() {
					defer s.abandoned.Delete(flow)
					s.serve(socket, proxy)
				})
			}
		}
	})
	return nil
}

// Close closes the ports and waits for their goroutines. Close the transport
// layer first, so that none is left waiting for room on its queue.
func (s *Server) Close() {
	s.cancel()
	s.workers.Wait()
}

// Mount gives a service the requests whose path starts with prefix. The first
// service that fits gets a request.
func (s *Server) Mount(prefix string, handler Handler) {
	s.routes = append(s.routes, route{prefix, handler})
}

// Abandon drops what is still to come on the present connections.
func (s *Server) Abandon() {
	for flow := range s.abandoned.Range {
		s.abandoned.CompareAndSwap(flow, false, true)
	}
}

// Receive returns the request of a packet of the plane transport.HTTP. Its
// connection waits until Answer is called. One that was abandoned is nil.
func (s *Server) Receive(packet transport.Packet) *Request {
	waiting, _ := s.waiting.LoadAndDelete(packet.Flow)
	r, ok := waiting.(*Request)
	if gone, _ := s.abandoned.Load(packet.Flow); ok && gone == true {
		close(r.reply)
		return nil
	}
	if !ok { // a client has used the same port again before its last request was read
		r = &Request{Message: httpscan.Request(packet.Data), Flow: packet.Flow, reply: make(chan []byte, 1)}
	}
	return r
}

// Answer sends a request the response of its service.
func (s *Server) Answer(r *Request) {
	response := s.respond(r)
	r.Response = &response
	if r.Failure != nil {
		close(r.reply)
		return
	}
	data := response.encode(r.Text("Method"))
	s.layer.Note(transport.Packet{Time: time.Now(), Flow: r.Flow, Plane: transport.HTTP, Data: hide(data, response.Secrets...)})
	r.reply <- data
}

func (s *Server) respond(r *Request) Response {
	method, host := r.Text("Method"), r.Text("Request-URI/host")
	switch {
	case r.Failure != nil:
		return Response{}
	case len(r.Faults) > 0:
		return Plain(http.StatusBadRequest)
	case r.Proxied && host != "" && !s.serves(host):
		return Plain(http.StatusForbidden).Noting(Warning(Refusal(r.First("Request-URI"), "Request-URI/host",
			"a host of the simulator, such as one in ss_tls_names, since the proxy leads nowhere else", host, "docs/secured-device.md")))
	case method == http.MethodConnect && r.Proxied:
		return Response{Status: http.StatusOK}
	case !r.secure:
		return Plain(http.StatusForbidden).Noting(Refusal(nil, "message", "HTTP over TLS", "HTTP in the clear", "TS 33.180 6.1.1"))
	}
	for _, route := range s.routes {
		if strings.HasPrefix(r.Path(), route.prefix) {
			return route.handler(r)
		}
	}
	return Plain(http.StatusNotFound)
}

func (s *Server) serves(host string) bool {
	if address, err := netip.ParseAddr(host); err == nil {
		host = address.Unmap().String()
	}
	return slices.Contains(s.hosts, strings.ToLower(strings.TrimSuffix(host, ".")))
}
