package transport

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// HandshakePath is the path of the finding for a TLS handshake that failed.
const HandshakePath = "TLS/handshake"

const handshakeTimeout = 30 * time.Second

// ListenTLS opens a port for SIP over TLS. Port 0 is any free one.
func (l *Layer) ListenTLS(address netip.AddrPort, config *tls.Config) (netip.AddrPort, error) {
	listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(address))
	if err != nil {
		return address, listenError(TCP, address, err)
	}
	l.serveStreams(listener, config)
	return netip.AddrPortFrom(address.Addr(), AddressOf(listener.Addr()).Port()), nil
}

// Tap returns a TCP connection whose bytes are reported on the plane Sealed.
func (l *Layer) Tap(conn net.Conn) net.Conn {
	return &tap{Conn: conn, layer: l, flow: tcpFlow(conn)}
}

type tap struct {
	net.Conn
	layer *Layer
	flow  Flow
	heard bool
}

func (t *tap) packet(data []byte) Packet {
	return Packet{Time: time.Now(), Flow: t.flow, Plane: Sealed, Data: bytes.Clone(data)}
}

func (t *tap) Read(into []byte) (int, error) {
	n, err := t.Conn.Read(into)
	if n > 0 {
		t.heard = true
		t.layer.deliver(t.packet(into[:n]))
	}
	return n, err
}

func (t *tap) Write(data []byte) (int, error) {
	t.layer.sent(t.packet(data))
	return t.Conn.Write(data)
}

// queued is a stream's socket as TLS sees it. A write only queues, so Send can
// seal a message at once, and the capture has it before its case ends.
type queued struct {
	net.Conn
	stream *stream
}

func (q queued) Write(data []byte) (int, error) { return len(data), q.stream.queue(bytes.Clone(data)) }

// readTLS reads a stream after its handshake. A failure of that only warns,
// since it is more often the set-up's than the client's.
func (l *Layer) readTLS(flow Flow, s *stream, socket net.Conn, config *tls.Config) {
	tapped := &tap{Conn: queued{socket, s}, layer: l, flow: tcpFlow(socket)}
	conn := tls.Server(tapped, config)
	limited, cancel := context.WithTimeout(s.open, handshakeTimeout)
	defer cancel()
	switch err := conn.HandshakeContext(limited); {
	case err == nil:
		l.mu.Lock()
		s.secure = conn
		l.mu.Unlock()
		l.read(flow, conn)
	case tapped.heard && s.open.Err() == nil:
		l.deliver(Packet{Time: time.Now(), Flow: flow, Plane: Refused, Why: &verdict.Finding{
			Severity: verdict.Warning, Basis: verdict.Core, Reference: "RFC 3261 26.3.1; docs/secured-device.md", Path: HandshakePath,
			Expected: "a TLS handshake", Got: "one that failed (" + textfile.Clip(err.Error(), 160) + "): " + remedy(err),
		}})
	}
}

// remedy goes by the error's text, since crypto/tls has no types for these.
func remedy(err error) string {
	var notTLS tls.RecordHeaderError
	switch text := err.Error(); {
	case errors.As(err, &notTLS):
		return "the device must use TLS on ss_tls_port, and the port of ss_listen for SIP in the clear"
	case strings.Contains(text, "version"):
		return "the device must offer TLS 1.2 or 1.3, and one that px_MCX_TLS_CipherSuite admits"
	case strings.Contains(text, "cipher suite"), strings.Contains(text, "signature algorithm"):
		return "name a suite that the device offers in px_MCX_TLS_CipherSuite"
	case strings.Contains(text, "expired"):
		return "check the device's clock, and the dates of any ss_tls_certificate"
	}
	return "the device must trust the ca.pem of mcptt-ss provision, and its name for the P-CSCF must be px_MCPTT_PCSCF_A_URI's or in ss_tls_names"
}
