package transport

import (
	"bufio"
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

const (
	maxStreams    = 1024 // further connections are closed at once
	streamBacklog = 1024 // messages that a peer may leave unread
	streamTimeout = 5 * time.Second
	closeTimeout  = 200 * time.Millisecond
	acceptPause   = 50 * time.Millisecond
)

// TooManyPath is the path of the finding for a connection beyond the limit.
const TooManyPath = "connection"

var errTooManyStreams = fmt.Errorf("%d TCP connections are open already", maxStreams)

// stream is one TCP connection. Its own goroutine writes, so that a peer that
// does not read holds up nobody else.
type stream struct {
	outbox chan []byte
	open   context.Context
	cancel context.CancelFunc
	secure *tls.Conn // set once, under the layer's lock, after the handshake
	// up is closed when the connection has been made. Until then, messages wait in unsent.
	up     chan struct{}
	unsent [][]byte
}

func (s *stream) isUp() bool {
	select {
	case <-s.up:
		return true
	default:
		return false
	}
}

// Link tells the fate of a TCP connection: Up is closed once it is made, and
// Down once it has been refused or has ended.
type Link struct {
	Up, Down <-chan struct{}
	// Old is true if the connection was open already.
	Old bool
}

// Connect opens the flow's TCP connection, unless it is open. It does not wait.
func (l *Layer) Connect(flow Flow) (_ Link, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.streams[flow]
	old := s != nil && s.isUp()
	if s == nil {
		if s, err = l.startStream(flow, nil, nil); err != nil {
			return Link{}, err
		}
	}
	return Link{Up: s.up, Down: s.open.Done(), Old: old}, nil
}

// Connected reports whether the flow's connection is open.
func (l *Layer) Connected(flow Flow) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.streams[flow] != nil
}

// serveStreams accepts connections, with TLS unless secure is nil.
func (l *Layer) serveStreams(listener net.Listener, secure *tls.Config) {
	l.mu.Lock()
	l.listeners = append(l.listeners, listener)
	l.mu.Unlock()
	l.workers.Go(func() {
		for {
			conn, err := listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err != nil { // out of descriptors, for now
				time.Sleep(acceptPause)
				continue
			}
			flow := tcpFlow(conn)
			if secure != nil {
				flow.Protocol = TLS
			}
			l.adopt(flow, conn, secure)
		}
	})
}

func tcpFlow(conn net.Conn) Flow {
	return Flow{Protocol: TCP, Local: AddressOf(conn.LocalAddr()), Remote: AddressOf(conn.RemoteAddr())}
}

// adopt serves a connection that the peer has opened.
func (l *Layer) adopt(flow Flow, conn net.Conn, secure *tls.Config) {
	l.mu.Lock()
	_, err := l.startStream(flow, conn, secure)
	l.mu.Unlock()
	if err != nil {
		conn.Close()
	}
	if errors.Is(err, errTooManyStreams) {
		l.deliver(Packet{Time: time.Now(), Flow: flow, Plane: Refused, Why: &verdict.Finding{
			Severity: verdict.Warning, Basis: verdict.Core, Path: TooManyPath, Reference: "docs/limits.md",
			Expected: fmt.Sprintf("at most %d connections at once, the simulator's limit", maxStreams), Got: "one more, which was closed",
		}})
	}
}

func (l *Layer) sendOnStream(flow Flow, data []byte) (err error) {
	l.mu.Lock()
	s := l.streams[flow]
	switch {
	case flow.Protocol == TLS && (s == nil || s.secure == nil):
		err = fmt.Errorf("%s has no TLS connection open", flow.Remote)
	case s == nil:
		s, err = l.startStream(flow, nil, nil)
	}
	waits := err == nil && !s.isUp()
	if waits && len(s.unsent) < streamBacklog {
		s.unsent = append(s.unsent, data)
	}
	l.mu.Unlock()
	if err != nil || waits {
		return err
	}
	now := time.Now()
	if flow.Protocol == TLS {
		_, err = s.secure.Write(data)
	} else {
		err = s.queue(data)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", flow.Remote, err)
	}
	l.sent(Packet{Time: now, Flow: flow, Data: data})
	return nil
}

func (s *stream) queue(data []byte) error {
	select {
	case s.outbox <- data:
		return nil
	default:
		s.cancel()
		return fmt.Errorf("it has left %d messages unread", streamBacklog)
	}
}

// startStream serves conn, or dials the flow's remote end when conn is nil.
// The caller holds the lock.
func (l *Layer) startStream(flow Flow, conn net.Conn, secure *tls.Config) (*stream, error) {
	if l.open.Err() != nil {
		return nil, net.ErrClosed
	}
	if len(l.streams) >= maxStreams {
		return nil, errTooManyStreams
	}
	s := &stream{outbox: make(chan []byte, streamBacklog), up: make(chan struct{})}
	if conn != nil {
		close(s.up)
	}
	s.open, s.cancel = context.WithCancel(l.open)
	l.streams[flow] = s
	l.workers.Go(func() {
		defer l.forget(flow, s)
		if conn == nil {
			dialled, err := l.dial(s.open, flow)
			if err != nil {
				return // the transaction times out, as it would over UDP
			}
			conn = dialled
			l.connected(flow, s)
		}
		defer conn.Close()
		l.workers.Go(func() {
			if secure != nil {
				l.readTLS(flow, s, conn, secure)
			} else {
				l.read(flow, conn)
			}
			l.forget(flow, s)
		})
		s.write(conn)
	})
	return s, nil
}

// connected sends what has waited for a connection. Only now does that count as sent.
func (l *Layer) connected(flow Flow, s *stream) {
	for {
		l.mu.Lock()
		unsent := s.unsent
		if s.unsent = nil; unsent == nil {
			close(s.up)
		}
		l.mu.Unlock()
		if unsent == nil {
			return
		}
		for _, data := range unsent {
			if now := time.Now(); s.queue(data) == nil {
				l.sent(Packet{Time: now, Flow: flow, Data: data})
			}
		}
	}
}

func (l *Layer) dial(open context.Context, flow Flow) (net.Conn, error) {
	limited, cancel := context.WithTimeout(open, streamTimeout)
	defer cancel()
	if flow.ESP {
		return l.esp.Dial(limited, flow.Local.Port(), flow.Remote)
	}
	dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: flow.Local.Addr().AsSlice()}}
	return dialer.DialContext(limited, "tcp", flow.Remote.String())
}

func (l *Layer) forget(flow Flow, s *stream) {
	l.mu.Lock()
	if l.streams[flow] == s {
		delete(l.streams, flow)
	}
	l.mu.Unlock()
	s.cancel()
}

func (l *Layer) read(flow Flow, conn net.Conn) {
	var unframed []byte
	scanner := bufio.NewScanner(conn)
	scanner.Buffer(nil, 2*scan.MaxMessage)
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, token, err := scan.Split(data, atEOF)
		if err != nil && token == nil {
			unframed = data
		}
		return advance, token, err
	})
	for scanner.Scan() {
		l.deliver(Packet{Time: time.Now(), Flow: flow, Data: bytes.Clone(scanner.Bytes())})
	}
	if len(unframed) > 0 { // it is judged as it stands, never dropped in silence
		l.deliver(Packet{Time: time.Now(), Flow: flow, Data: unframed})
	}
}

func (s *stream) write(conn net.Conn) {
	send := func(data []byte, limit time.Duration) bool {
		_ = conn.SetWriteDeadline(time.Now().Add(limit)) // fails only when the write would
		_, err := conn.Write(data)
		return err == nil
	}
	for {
		select {
		case data := <-s.outbox:
			if !send(data, streamTimeout) {
				return
			}
		case <-s.open.Done():
			for len(s.outbox) > 0 {
				if !send(<-s.outbox, closeTimeout) {
					break
				}
			}
			return
		}
	}
}
