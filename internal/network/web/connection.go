package web

import (
	"bufio"
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httputil"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/httpscan"
)

const (
	// idleLimit frees the place of a connection that has gone quiet.
	idleLimit = 10 * time.Minute
	// handshakeRecord is the first byte that a TLS client sends.
	handshakeRecord = 0x16
)

// connection is one layer of a client's connection: the socket, or TLS within
// the layer below. A tunnel through the proxy has TLS twice.
type connection struct {
	net.Conn
	reader *bufio.Reader
}

func buffered(conn net.Conn) connection { return connection{conn, bufio.NewReader(conn)} }

func (c connection) Read(into []byte) (int, error) { return c.reader.Read(into) }

// serve reads a socket's requests, one at a time.
func (s *Server) serve(socket net.Conn, proxy bool) {
	defer socket.Close()
	defer context.AfterFunc(s.open, func() { socket.Close() })()
	flow := transport.Flow{Protocol: transport.TCP, Local: transport.AddressOf(socket.LocalAddr()), Remote: transport.AddressOf(socket.RemoteAddr())}
	c, secure, tunnelled := buffered(s.layer.Tap(socket)), false, false
	for mayShakeHands := true; ; {
		_ = socket.SetDeadline(time.Now().Add(idleLimit)) // a closed socket fails the next read
		first, err := c.reader.Peek(1)
		if err != nil {
			return
		}
		r := &Request{Flow: flow, Proxied: proxy, secure: secure, reply: make(chan []byte, 1)}
		if mayShakeHands && first[0] == handshakeRecord {
			inner := tls.Server(c, s.tls)
			if r.Failure = inner.HandshakeContext(s.open); r.Failure != nil {
				r.Message = &field.Message{Node: &field.Node{}}
				s.exchange(r)
				return
			}
			c, secure, mayShakeHands = buffered(inner), true, false
			continue
		}
		last, ok := c.readRequest(r)
		if !ok {
			return
		}
		response := s.exchange(r)
		if _, err := c.Write(response); err != nil || response == nil {
			return
		}
		mayShakeHands = r.Text("Method") == http.MethodConnect && r.Response.Status == http.StatusOK
		if mayShakeHands && tunnelled || !mayShakeHands && last {
			c.Close()
			return
		}
		tunnelled = tunnelled || mayShakeHands
	}
}

// exchange queues a request, and returns its response, or nil when there is none.
func (s *Server) exchange(r *Request) []byte {
	s.waiting.Store(r.Flow, r)
	s.layer.Deliver(transport.Packet{Time: time.Now(), Flow: r.Flow, Plane: transport.HTTP, Data: r.Raw})
	select {
	case response := <-r.reply:
		return response
	case <-s.open.Done():
		return nil
	}
}

var errTooLarge = errors.New("too large")

// readRequest fills in the request's message, and says whether the connection
// ends with it. A request that cannot be framed is returned with a fault.
func (c connection) readRequest(r *Request) (last, ok bool) {
	head, err := c.readHead()
	if len(head) == 0 {
		return true, false
	}
	var framing *http.Request
	var body []byte
	if err == nil {
		if framing, err = http.ReadRequest(bufio.NewReader(bytes.NewReader(head))); err == nil {
			body, err = c.readBody(framing)
		}
	}
	r.Message = httpscan.Request(append(head, body...))
	if err != nil && len(r.Faults) == 0 {
		r.Faults = append(r.Faults, field.Fault{
			Path: "message", Reference: "RFC 9112 6",
			Expected: "a whole request of at most 256 KiB, framed by Content-Length or by chunks", Got: "one that is cut short, too large or wrongly framed",
		})
	}
	return err != nil || framing.Close, true
}

// readHead reads up to the empty line, having skipped any before the request (RFC 9112 2.2).
func (c connection) readHead() (head []byte, err error) {
	for lineStart := 0; len(head) < scan.MaxMessage; {
		piece, err := c.reader.ReadSlice('\n')
		head = append(head, piece...)
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case err != nil:
			return head, err
		case len(bytes.TrimRight(head[lineStart:], "\r\n")) > 0:
			lineStart = len(head)
		case lineStart == 0:
			head = head[:0]
		default:
			return head, nil
		}
	}
	return head, errTooLarge
}

func (c connection) readBody(framing *http.Request) ([]byte, error) {
	if framing.ContentLength > scan.MaxMessage {
		return nil, errTooLarge
	}
	if strings.EqualFold(framing.Header.Get("Expect"), "100-continue") {
		if _, err := io.WriteString(c, "HTTP/1.1 100 Continue\r\n\r\n"); err != nil {
			return nil, err
		}
	}
	if len(framing.TransferEncoding) == 0 {
		body := make([]byte, max(0, framing.ContentLength))
		n, err := io.ReadFull(c, body)
		return body[:n], err
	}
	body, err := io.ReadAll(io.LimitReader(httputil.NewChunkedReader(c.reader), scan.MaxMessage+1))
	if len(body) > scan.MaxMessage {
		return body, errTooLarge
	}
	for trailer := []byte("-"); err == nil && len(bytes.TrimSpace(trailer)) > 0; {
		trailer, err = c.reader.ReadSlice('\n')
	}
	return body, err
}
