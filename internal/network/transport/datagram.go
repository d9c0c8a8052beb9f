package transport

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"sync"
	"time"
)

const (
	maxDatagram      = 65535
	signallingBuffer = 4 << 20   // rides out a burst while the queue is full
	sendBuffer       = 256 << 10 // macOS refuses a datagram above its send buffer, which starts at 9 kB
)

// datagramConn is a net.UDPConn, or what quick has made of one.
type datagramConn interface {
	io.Closer
	ReadFromUDPAddrPort([]byte) (int, netip.AddrPort, error)
	WriteToUDPAddrPort([]byte, netip.AddrPort) (int, error)
}

type datagramSocket struct {
	conn  datagramConn
	plane Plane
}

func bindUDP(address netip.AddrPort) (*net.UDPConn, error) {
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(address))
	if err != nil {
		return nil, listenError(UDP, address, err)
	}
	return conn, nil
}

func (l *Layer) serveDatagrams(conn *net.UDPConn, local netip.AddrPort, plane Plane) {
	if plane == Signalling {
		_ = conn.SetReadBuffer(signallingBuffer) // the system's own size also works
		_ = conn.SetWriteBuffer(sendBuffer)
	}
	socket := &datagramSocket{quick(conn, local.Addr()), plane}
	l.mu.Lock()
	l.datagrams[local.Port()] = socket
	l.mu.Unlock()
	await := func() {}
	if plane == Media { // there may be thousands, and most are silent
		await = awaiter(conn)
	}
	l.workers.Go(func() {
		for {
			await()
			data, remote, err := readDatagram(socket.conn)
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err == nil { // Windows reports an ICMP error as a failed read
				l.deliver(Packet{Time: time.Now(), Flow: Flow{Protocol: UDP, Local: local, Remote: unmapped(remote)}, Plane: plane, Data: data})
			}
		}
	})
}

var datagramBuffers = sync.Pool{New: func() any { return new([maxDatagram]byte) }}

func readDatagram(conn datagramConn) ([]byte, netip.AddrPort, error) {
	buffer := datagramBuffers.Get().(*[maxDatagram]byte)
	defer datagramBuffers.Put(buffer)
	n, remote, err := conn.ReadFromUDPAddrPort(buffer[:])
	if err != nil {
		return nil, remote, err
	}
	return bytes.Clone(buffer[:n]), remote, nil
}

func (l *Layer) sendDatagram(flow Flow, data []byte) error { return l.SendProtected(flow, data, nil) }

// SendProtected sends a datagram as protected, unless that is nil, and logs both forms.
func (l *Layer) SendProtected(flow Flow, data, protected []byte) error {
	wire := data
	if protected != nil {
		wire = protected
	}
	l.mu.Lock()
	socket := l.datagrams[flow.Local.Port()]
	l.mu.Unlock()
	if socket == nil {
		return fmt.Errorf("no UDP socket is open on %s", flow.Local)
	}
	now := time.Now() // before the write, so that it precedes any reply
	if _, err := socket.conn.WriteToUDPAddrPort(wire, flow.Remote); err != nil {
		return err
	}
	l.sent(Packet{Time: now, Flow: flow, Plane: socket.plane, Data: data, Protected: protected})
	return nil
}

// ListenMedia opens count neighbouring UDP ports that start at an even one
// (RFC 3550 11), within first to last or else anywhere. It returns the lowest.
func (l *Layer) ListenMedia(host netip.Addr, count int, first, last uint16) (uint16, error) {
	if first != 0 {
		for port := int(first) + int(first)%2; port+count-1 <= int(last); port += 2 {
			if l.listenBlock(host, port, count) {
				return uint16(port), nil
			}
		}
		return 0, fmt.Errorf("ss_media_ports %d-%d has no %d free ports in a row", first, last, count)
	}
	const attempts = 100
	for range attempts {
		probe, err := bindUDP(netip.AddrPortFrom(host, 0))
		if err != nil {
			return 0, err
		}
		port := AddressOf(probe.LocalAddr()).Port() &^ 1
		probe.Close()
		if l.listenBlock(host, int(port), count) {
			return port, nil
		}
	}
	return 0, fmt.Errorf("found no %d free UDP ports in a row on %s", count, host)
}

// listenBlock opens all of the ports or none.
func (l *Layer) listenBlock(host netip.Addr, first, count int) bool {
	var conns []*net.UDPConn
	for port := first; port < first+count && port <= 0xffff; port++ {
		conn, err := bindUDP(netip.AddrPortFrom(host, uint16(port)))
		if err != nil {
			break
		}
		conns = append(conns, conn)
	}
	for i, conn := range conns {
		if len(conns) == count {
			l.serveDatagrams(conn, netip.AddrPortFrom(host, uint16(first+i)), Media)
		} else {
			conn.Close()
		}
	}
	return len(conns) == count
}
