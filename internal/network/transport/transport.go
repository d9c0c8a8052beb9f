// Package transport owns the simulator's sockets. It frames what arrives,
// and puts it on one ordered queue before anything else sees it.
package transport

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
)

// Protocol is a transport protocol, spelt as in a Via header.
type Protocol string

// The protocols.
const (
	UDP Protocol = "UDP"
	TCP Protocol = "TCP"
	TLS Protocol = "TLS"
)

// Flow is the two ends of an exchange.
type Flow struct {
	Protocol      Protocol
	Local, Remote netip.AddrPort
	// ESP is set when the protocol travels in ESP.
	ESP bool
}

// Plane says which kind of port a packet crossed.
type Plane uint8

// The planes.
const (
	Signalling Plane = iota
	Media
	// HTTP is a request or a response of the HTTP services, out of its TLS.
	HTTP
	// Sealed is the bytes of their connections and of SIP over TLS, as they crossed the wire.
	Sealed
	// Refused is an ESP packet that was dropped, a failed handshake of SIP over TLS, or a connection too many.
	Refused
)

// Packet is one datagram, or one message cut from a stream.
type Packet struct {
	Time time.Time
	Flow
	Plane Plane
	Data  []byte
	// Protected is the SRTP or SRTCP that crossed the wire, when Data is its plain text.
	Protected []byte
	// Under is the SAs of a datagram that came in ESP.
	Under *esp.Association
	// Why is set on the plane Refused.
	Why *verdict.Finding
}

// queueLength is how many packets may wait. Readers block beyond it, which
// leaves the excess to the kernel's buffers.
const queueLength = 4096

// Layer is a set of sockets with one queue of received packets.
type Layer struct {
	received chan Packet
	sent     func(Packet)
	open     context.Context // ends at Close
	cancel   context.CancelFunc
	workers  sync.WaitGroup
	esp      *esp.Host

	mu        sync.Mutex
	datagrams map[uint16]*datagramSocket
	listeners []net.Listener
	streams   map[Flow]*stream
}

// New returns a layer with no sockets. It calls sent, from any goroutine, for
// each packet that it sends.
func New(sent func(Packet)) *Layer {
	open, cancel := context.WithCancel(context.Background())
	return &Layer{
		received:  make(chan Packet, queueLength),
		sent:      sent,
		open:      open,
		cancel:    cancel,
		datagrams: map[uint16]*datagramSocket{},
		streams:   map[Flow]*stream{},
	}
}

// Received is the queue of received packets.
func (l *Layer) Received() <-chan Packet { return l.received }

// ListenSIP opens one port for both UDP and TCP. Port 0 is any free one.
func (l *Layer) ListenSIP(address netip.AddrPort) (netip.AddrPort, error) {
	const attempts = 20 // a port that is free for TCP may be taken for UDP
	for attempt := 1; ; attempt++ {
		listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(address))
		if err != nil {
			return address, listenError(TCP, address, err)
		}
		bound := netip.AddrPortFrom(address.Addr(), AddressOf(listener.Addr()).Port())
		conn, err := bindUDP(bound)
		if err == nil {
			l.serveDatagrams(conn, bound, Signalling)
			l.serveStreams(listener, nil)
			return bound, nil
		}
		listener.Close()
		if address.Port() != 0 || attempt == attempts {
			return address, err
		}
	}
}

func listenError(protocol Protocol, address netip.AddrPort, err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return fmt.Errorf("cannot listen on %s %s: %w", protocol, address, err)
}

// Send sends one message. Over TCP it uses the flow's connection, or opens one;
// over TLS only the peer can open one. It never waits for the peer.
func (l *Layer) Send(flow Flow, data []byte) error {
	switch {
	case flow.Protocol != UDP:
		return l.sendOnStream(flow, data)
	case flow.ESP:
		return l.sendInESP(flow, data)
	}
	return l.sendDatagram(flow, data)
}

func (l *Layer) deliver(packet Packet) {
	select {
	case l.received <- packet:
	case <-l.open.Done():
	}
}

// Close sends what is queued, closes every socket and waits for their goroutines.
func (l *Layer) Close() {
	l.mu.Lock()
	l.cancel()
	for _, socket := range l.datagrams {
		socket.conn.Close()
	}
	for _, listener := range l.listeners {
		listener.Close()
	}
	l.mu.Unlock()
	l.workers.Wait()
	if l.esp != nil {
		l.esp.Close()
	}
}

// AddressOf returns a TCP or UDP address, with IPv4 in its own form.
func AddressOf(address net.Addr) netip.AddrPort {
	switch a := address.(type) {
	case *net.TCPAddr:
		return unmapped(a.AddrPort())
	case *net.UDPAddr:
		return unmapped(a.AddrPort())
	}
	return netip.AddrPort{}
}

// unmapped undoes the IPv6 form in which a dual-stack socket reports IPv4 peers.
func unmapped(address netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(address.Addr().Unmap(), address.Port())
}
