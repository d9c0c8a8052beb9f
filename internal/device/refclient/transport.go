package refclient

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
)

const (
	maxMessage = 65535
	// socketWait bounds a TCP connect or write, the only calls that can hold
	// up the loop.
	socketWait = 3 * time.Second
	// bindAttempts bounds the search for ports that must be free together.
	bindAttempts = 100
)

// transport owns a device's sockets and the goroutines that read them.
type transport struct {
	local   netip.Addr
	parser  *sip.Parser
	events  chan<- func()
	deliver func(*message, flow)
	sockets map[io.Closer]struct{}
	closed  chan struct{}
	readers sync.WaitGroup
}

// port is one local SIP port, open for both UDP and TCP.
type port struct {
	addr     netip.AddrPort
	udp      *net.UDPConn
	listener *net.TCPListener
	// pinned makes connections leave from this very port (TS 33.203 7.1).
	pinned bool
	dialed net.Conn
	peer   netip.AddrPort // of dialed
}

// flow is a way to a peer: from a local port, over UDP or TCP.
type flow struct {
	port   *port
	remote netip.AddrPort
	tcp    bool
	esp    *esp.Host   // if set, it carries the flow
	tls    *tls.Config // if set, a connection is dialled with it
	conn   net.Conn    // the connection that a message came on; nil to dial
}

func newTransport(peer netip.Addr, events chan<- func(), deliver func(*message, flow)) (*transport, error) {
	// Connecting a UDP socket picks the source address, and sends nothing.
	probe, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(netip.AddrPortFrom(peer, 9)))
	if err != nil {
		return nil, fmt.Errorf("no local address leads to the P-CSCF: %w", err)
	}
	defer probe.Close()
	return &transport{
		local:   addrPort(probe.LocalAddr()).Addr(),
		parser:  newParser(),
		events:  events,
		deliver: deliver,
		sockets: map[io.Closer]struct{}{},
		closed:  make(chan struct{}),
	}, nil
}

func addrPort(addr net.Addr) netip.AddrPort {
	var ap netip.AddrPort
	switch addr := addr.(type) {
	case *net.UDPAddr:
		ap = addr.AddrPort()
	case *net.TCPAddr:
		ap = addr.AddrPort()
	}
	return netip.AddrPortFrom(ap.Addr().Unmap(), ap.Port())
}

// hostPort writes an address as SIP does, which is without an IPv6 zone.
func hostPort(ap netip.AddrPort) string {
	return netip.AddrPortFrom(ap.Addr().WithZone(""), ap.Port()).String()
}

// bindUDP opens a socket, on any free port if number is 0. It stays open
// until release or close.
func (t *transport) bindUDP(number uint16) (*net.UDPConn, error) {
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(t.local, number)))
	if err != nil {
		return nil, err
	}
	t.sockets[conn] = struct{}{}
	return conn, nil
}

func (t *transport) openPort() (*port, error) {
	var err error
	for range bindAttempts {
		p := &port{}
		// TCP picks the number. One that UDP picks may be in TIME-WAIT, where it can listen but not connect.
		if p.listener, err = net.ListenTCP("tcp", net.TCPAddrFromAddrPort(netip.AddrPortFrom(t.local, 0))); err != nil {
			break
		}
		p.addr = addrPort(p.listener.Addr())
		if p.udp, err = t.bindUDP(p.addr.Port()); err != nil {
			t.release(p.listener)
			continue
		}
		t.sockets[p.listener] = struct{}{}
		t.readers.Go(func() { t.readDatagrams(p) })
		t.readers.Go(func() { t.accept(p) })
		return p, nil
	}
	return nil, fmt.Errorf("opening a SIP port: %w", err)
}

func (t *transport) release(socket io.Closer) {
	delete(t.sockets, socket)
	socket.Close()
}

func (t *transport) close() {
	close(t.closed)
	for socket := range t.sockets {
		t.release(socket)
	}
	t.readers.Wait()
}

// post hands an event from a reader to the loop, unless the power has gone.
func (t *transport) post(event func()) bool {
	select {
	case t.events <- event:
		return true
	case <-t.closed:
		return false
	}
}

func (t *transport) send(f flow, data []byte) error {
	if !f.tcp && f.esp != nil {
		return f.esp.Send(f.port.addr.Port(), f.remote, data)
	}
	if !f.tcp {
		_, err := f.port.udp.WriteToUDPAddrPort(data, f.remote)
		return err
	}
	conn := f.conn
	if conn == nil {
		if err := t.connect(f); err != nil {
			return err
		}
		conn = f.port.dialed
	}
	if err := conn.SetWriteDeadline(time.Now().Add(socketWait)); err != nil {
		return err
	}
	_, err := conn.Write(data)
	if err != nil {
		t.release(conn)
	}
	return err
}

// connect sees to it that the port of a flow has an open connection for it.
func (t *transport) connect(f flow) error {
	p := f.port
	if _, open := t.sockets[p.dialed]; open {
		if p.peer == f.remote {
			return nil
		}
		if conn, ok := p.dialed.(*net.TCPConn); ok {
			_ = conn.SetLinger(0) // a reset leaves no TIME-WAIT behind to keep a pinned port taken
		}
		t.release(p.dialed)
	}
	conn, err := t.dial(f)
	if err != nil {
		return err
	}
	p.dialed, p.peer, f.conn = conn, f.remote, conn
	t.adopt(f)
	return nil
}

func (t *transport) dial(f flow) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), socketWait)
	defer cancel()
	if f.esp != nil {
		return f.esp.Dial(ctx, f.port.addr.Port(), f.remote)
	}
	from := netip.AddrPortFrom(t.local, 0)
	if f.port.pinned {
		// The listener has kept the port for us; it cannot be shared portably.
		t.release(f.port.listener)
		from = f.port.addr
	}
	dialer := &net.Dialer{LocalAddr: net.TCPAddrFromAddrPort(from)}
	if f.tls != nil {
		return (&tls.Dialer{NetDialer: dialer, Config: f.tls}).DialContext(ctx, "tcp", f.remote.String())
	}
	return dialer.DialContext(ctx, "tcp", f.remote.String())
}

func (t *transport) adopt(f flow) {
	t.sockets[f.conn] = struct{}{}
	t.readers.Go(func() {
		t.readStream(f)
		t.post(func() { t.release(f.conn) })
	})
}

func (t *transport) accept(p *port) {
	for {
		conn, err := p.listener.Accept()
		if err != nil {
			return
		}
		t.takeStream(flow{port: p, remote: addrPort(conn.RemoteAddr()), tcp: true, conn: conn})
	}
}

// takeStream hands the loop a connection that the peer has opened.
func (t *transport) takeStream(f flow) {
	if !t.post(func() { t.adopt(f) }) {
		f.conn.Close()
	}
}

// takeDatagram hands the loop a message. Keep-alives and noise are dropped (RFC 3261 18.3).
func (t *transport) takeDatagram(f flow, data []byte) {
	if m, _, err := parse(t.parser, bytes.TrimLeft(data, "\r\n"), false); err == nil {
		t.post(func() { t.deliver(m, f) })
	}
}

func (t *transport) readDatagrams(p *port) {
	buffer := make([]byte, maxMessage)
	for {
		n, remote, err := p.udp.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			continue // Windows reports an ICMP error here
		}
		t.takeDatagram(flow{port: p, remote: remote}, buffer[:n])
	}
}

// readStream returns when the connection ends or loses its framing. It hands
// sipgo only whole header sections, since a cut before a folded line fails.
func (t *transport) readStream(f flow) {
	var pending []byte
	chunk := make([]byte, 8192)
	for {
		pending = bytes.TrimLeft(pending, "\r\n")
		if bytes.Contains(pending, []byte("\r\n\r\n")) {
			m, n, err := parse(t.parser, pending[:min(len(pending), maxMessage)], true)
			if err == nil {
				pending = pending[n:]
				t.post(func() { t.deliver(m, f) })
				continue
			}
			if !errors.Is(err, sip.ErrParseReadBodyIncomplete) {
				return
			}
		}
		if len(pending) >= maxMessage {
			return
		}
		n, err := f.conn.Read(chunk)
		if err != nil {
			return
		}
		pending = append(pending, chunk[:n]...)
	}
}

// listen has the loop take each datagram of a media socket, until that is closed.
func (t *transport) listen(conn *net.UDPConn, take func([]byte)) {
	t.readers.Go(func() {
		buffer := make([]byte, maxMessage)
		for {
			n, err := conn.Read(buffer)
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if data := bytes.Clone(buffer[:n]); err == nil {
				t.post(func() { take(data) })
			}
		}
	})
}
