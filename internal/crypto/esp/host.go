// Package esp is IPsec ESP in transport mode (RFC 4303), as TS 33.203 uses it
// between a UE and its P-CSCF. It works in user space on raw sockets, so it
// needs no ESP in the kernel, and changes no route, policy or interface.
package esp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"net"
	"net/netip"
	"slices"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// socketBuffer rides out a burst, which may be that of other processes.
const socketBuffer = 4 << 20

// Handler is told what arrives. Its functions are called from the host's
// goroutines, and must return before Close can.
type Handler struct {
	Datagram func(under *Association, local, remote netip.AddrPort, data []byte)
	// Stream is given a TCP connection that the peer has opened.
	Stream func(local, remote netip.AddrPort, conn net.Conn)
	// Refused, if set, is given a packet that was meant for this host and is dropped.
	Refused func(local, remote netip.AddrPort, packet []byte, why verdict.Finding)
	// Tamper, if set, returns what to send in place of a packet.
	Tamper func(packet []byte) [][]byte
}

// Host is one side of any number of associations. It is safe for concurrent use.
type Host struct {
	handler Handler
	workers sync.WaitGroup

	mu      sync.Mutex
	closed  bool
	sockets map[netip.Addr]*net.IPConn
	peers   map[netip.Addr][]*pair // oldest first
	relays  map[link]*relay
}

// Open returns a host with no association, or says why this process cannot have one.
func Open(handler Handler) (*Host, error) {
	if err := Available(); err != nil {
		return nil, err
	}
	return &Host{
		handler: handler,
		sockets: map[netip.Addr]*net.IPConn{}, peers: map[netip.Addr][]*pair{}, relays: map[link]*relay{},
	}, nil
}

// Offer sets up the SAs of an agreement, as the P-CSCF does. Where older ones
// join the same ports, those are sent on until the peer has used the new.
func (h *Host) Offer(g Agreement) (*Association, error) { return h.add(g, false) }

// Adopt sets up the SAs of an agreement and sends on them at once, as the UE does.
func (h *Host) Adopt(g Agreement) (*Association, error) { return h.add(g, true) }

func (h *Host) add(g Agreement, inUse bool) (*Association, error) {
	if g.Local.Addr.IsUnspecified() {
		// Connecting a UDP socket picks the source address, and sends nothing.
		probe, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(netip.AddrPortFrom(g.Remote.Addr, g.Remote.PortS)))
		if err != nil {
			return nil, err
		}
		g.Local.Addr = netip.MustParseAddrPort(probe.LocalAddr().String()).Addr()
		probe.Close()
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if err := h.listen(g.Local.Addr); err != nil {
		return nil, err
	}
	a := newAssociation(g)
	a.inUse = inUse
	h.peers[g.Remote.Addr] = append(h.peers[g.Remote.Addr], a.pairs[:]...)
	return a, nil
}

// Remove deletes an association, and resets the connections that only it carried.
func (h *Host) Remove(a *Association) {
	h.mu.Lock()
	defer h.mu.Unlock()
	others := slices.DeleteFunc(slices.Clone(h.peers[a.Remote.Addr]), func(p *pair) bool { return p.Association == a })
	for _, gone := range a.pairs {
		if !slices.ContainsFunc(others, func(p *pair) bool { return p.link == gone.link }) {
			h.reset(gone.link)
		}
	}
	if h.peers[a.Remote.Addr] = others; len(others) == 0 {
		delete(h.peers, a.Remote.Addr)
	}
}

// Close resets every connection, closes the sockets and waits for their goroutines.
func (h *Host) Close() error {
	h.mu.Lock()
	h.closed = true
	for l := range h.relays {
		h.reset(l)
	}
	for _, socket := range h.sockets {
		socket.Close()
	}
	clear(h.peers)
	h.mu.Unlock()
	h.workers.Wait()
	return nil
}

// Send sends a UDP datagram from a protected port to one of the peer's.
func (h *Host) Send(from uint16, to netip.AddrPort, data []byte) error {
	if len(data) > math.MaxUint16-udpHeader {
		return fmt.Errorf("%d bytes do not fit a datagram", len(data))
	}
	datagram := append(make([]byte, udpHeader, udpHeader+len(data)), data...)
	binary.BigEndian.PutUint16(datagram[udpLengthAt:], uint16(len(datagram)))
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.send(link{from, to}, protocolUDP, datagram)
}

// sender returns the SAs to send on: the link's newest that are in use, or else its newest.
func (h *Host) sender(l link) (*pair, error) {
	var best *pair
	for _, p := range h.peers[l.remote.Addr()] {
		if p.link == l && (best == nil || p.inUse || !best.inUse) {
			best = p
		}
	}
	if best == nil {
		return nil, fmt.Errorf("no SA leads from port %d to %s", l.local, l.remote)
	}
	return best, nil
}

// send fills in a segment's ports and checksum, and sends it. The caller holds
// the lock, so packets leave in the order of their sequence numbers.
func (h *Host) send(l link, protocol byte, segment []byte) error {
	p, err := h.sender(l)
	if err != nil {
		return err
	}
	address(protocol, segment, p.local(), l.remote)
	packet, err := p.out.seal(p.keys, protocol, segment)
	if err != nil {
		return err
	}
	packets := [][]byte{packet}
	if h.handler.Tamper != nil {
		packets = h.handler.Tamper(packet)
	}
	for _, packet := range packets {
		if _, err := h.sockets[p.Local.Addr].WriteToIP(packet, ipAddr(p.Remote.Addr)); err != nil {
			return err
		}
	}
	return nil
}

func ipAddr(a netip.Addr) *net.IPAddr { return &net.IPAddr{IP: a.AsSlice(), Zone: a.Zone()} }

// listen opens the socket of a local address, unless it is open. The caller holds the lock.
func (h *Host) listen(local netip.Addr) error {
	if h.closed {
		return net.ErrClosed
	}
	if h.sockets[local] != nil {
		return nil
	}
	network := "ip6:50"
	if local.Is4() {
		network = "ip4:50"
	}
	socket, err := net.ListenIP(network, ipAddr(local))
	if err != nil {
		return err
	}
	_ = socket.SetReadBuffer(socketBuffer) // the system's own size also works
	h.sockets[local] = socket
	h.workers.Go(func() {
		buffer := make([]byte, math.MaxUint16)
		for {
			n, from, err := socket.ReadFromIP(buffer)
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err == nil && n >= headerBytes {
				remote, _ := netip.AddrFromSlice(from.IP)
				h.receive(local, remote.Unmap().WithZone(from.Zone), buffer[:n])
			}
		}
	})
	return nil
}

func (h *Host) receive(local, remote netip.Addr, packet []byte) {
	h.mu.Lock()
	p, fault := h.receiver(local, remote, packet)
	var datagram []byte
	if p != nil && fault == nil {
		datagram, fault = h.accept(p, packet)
	}
	h.mu.Unlock()
	switch {
	case fault != nil && h.handler.Refused != nil:
		h.handler.Refused(p.local(), p.link.remote, bytes.Clone(packet), *fault)
	case datagram != nil:
		h.handler.Datagram(p.Association, p.local(), p.link.remote, datagram[udpHeader:])
	}
}

// receiver returns the SAs that a packet is meant for, or nil if it is another
// process's. One with an unknown SPI is ours if it was made with our keys.
func (h *Host) receiver(local, remote netip.Addr, packet []byte) (*pair, *verdict.Finding) {
	spi, candidates := binary.BigEndian.Uint32(packet), h.peers[remote]
	for _, p := range candidates {
		if p.spi == spi && p.Local.Addr == local {
			return p, nil
		}
	}
	if local == remote && slices.ContainsFunc(candidates, func(p *pair) bool { return p.out.spi == spi }) {
		return nil, nil // our own packet, on its way to a peer with the same address
	}
	for _, p := range candidates {
		if p.link.local == p.Local.PortS && p.keys.verifies(packet) {
			return p, refuse("spi", "TS 33.203 7.1",
				fmt.Sprintf("the receiver's spi-s, %d, or its spi-c, %d", p.Local.SPIS, p.Local.SPIC), fmt.Sprint(spi))
		}
	}
	return nil, nil
}

// accept returns the UDP datagram in a packet, or passes its TCP segment on.
func (h *Host) accept(p *pair, packet []byte) (datagram []byte, fault *verdict.Finding) {
	protocol, segment, fault := p.in.open(p.keys, packet)
	if fault != nil || protocol == protocolNone {
		return nil, fault
	}
	if segment, fault = unwrap(protocol, segment, p.Remote.Addr, p.Local.Addr); fault != nil {
		return nil, fault
	}
	if from, to := ports(segment); from != p.link.remote.Port() || to != p.link.local {
		return nil, refuse("ports", "TS 33.203 7.1; RFC 4301 5.2",
			fmt.Sprintf("from port %d to port %d, under SPI %d", p.link.remote.Port(), p.link.local, p.spi),
			fmt.Sprintf("from port %d to port %d", from, to))
	}
	p.inUse = true
	if protocol == protocolTCP {
		h.receiveTCP(p, segment)
		return nil, nil
	}
	return segment, nil
}
