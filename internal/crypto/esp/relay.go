package esp

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"net"
	"net/netip"
	"slices"
	"syscall"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

const (
	// maxSegment leaves room for ESP within the least MTU of IPv6.
	maxSegment = 1160
	// defaultSegment is that of a peer that names none (RFC 9293 3.7.1).
	defaultSegment = 536
	minSegment     = 88 // as in Linux; it leaves room for data after any options

	tcpSequenceAt, tcpOffsetAt, tcpFlagsAt = 4, 12, 13
	flagFIN, flagRST, flagPSH              = 0x01, 0x04, 0x08
)

var loopback = netip.AddrFrom4([4]byte{127, 0, 0, 1})

// relay lets the kernel's TCP run a connection whose segments travel in ESP.
//
// The kernel has an ordinary loopback connection, to a stand-in for the peer.
// The stand-in is a listening socket that drops all it gets, which keeps the
// kernel from answering in its name. A raw socket reads the segments that are
// sent to the stand-in, and writes the peer's as if they came from it.
//
// The host's lock guards a relay.
type relay struct {
	link    link
	standIn net.Listener
	raw     *net.IPConn
	// The two ends of the loopback connection.
	kernel, peer netip.AddrPort

	listener net.Listener // the kernel's end, until a connection is accepted
	conn     net.Conn

	opening uint32 // the sequence number of the peer's SYN
	next    uint32 // our next sequence number
	segment int    // the most that the peer takes in one
}

func addressOf(l net.Listener) netip.AddrPort { return netip.MustParseAddrPort(l.Addr().String()) }

// newRelay replaces the link's relay. The caller holds the lock.
func (h *Host) newRelay(l link) (*relay, error) {
	h.drop(l)
	standIn, err := listenDeaf()
	if err != nil {
		return nil, err
	}
	r := &relay{link: l, standIn: standIn, peer: addressOf(standIn), segment: defaultSegment}
	if r.raw, err = listenRawTCP(r.peer.Port()); err != nil {
		standIn.Close()
		return nil, err
	}
	h.relays[l] = r
	h.workers.Go(func() {
		buffer := make([]byte, math.MaxUint16)
		for {
			n, _, err := r.raw.ReadFromIP(buffer)
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err == nil {
				h.sendTCP(r, buffer[:n])
			}
		}
	})
	return r, nil
}

// drop ends the link's relay and its connection. The caller holds the lock.
func (h *Host) drop(l link) {
	r := h.relays[l]
	if r == nil {
		return
	}
	delete(h.relays, l)
	if conn, ok := r.conn.(*net.TCPConn); ok {
		_ = conn.SetLinger(0) // its owner may have closed it
		conn.Close()
	}
	if r.listener != nil {
		r.listener.Close()
	}
	r.raw.Close()
	r.standIn.Close()
}

// reset is drop, and tells the peer.
func (h *Host) reset(l link) {
	if r := h.relays[l]; r != nil {
		h.sendReset(l, r.next)
		h.drop(l)
	}
}

func (h *Host) sendReset(l link, sequence uint32) {
	segment := make([]byte, tcpHeader)
	binary.BigEndian.PutUint32(segment[tcpSequenceAt:], sequence)
	segment[tcpOffsetAt], segment[tcpFlagsAt] = tcpHeader/4<<4, flagRST
	_ = h.send(l, protocolTCP, segment) // the peer's next segment brings another
}

// Dial opens a TCP connection from a protected port to one of the peer's.
func (h *Host) Dial(ctx context.Context, from uint16, to netip.AddrPort) (net.Conn, error) {
	l := link{from, to}
	var r *relay
	h.mu.Lock()
	_, err := h.sender(l)
	if err == nil {
		h.reset(l)
		r, err = h.newRelay(l)
	}
	h.mu.Unlock()
	if err != nil {
		return nil, err
	}
	dialer := net.Dialer{Control: func(_, _ string, socket syscall.RawConn) (err error) {
		h.mu.Lock()
		defer h.mu.Unlock()
		r.kernel, err = bindLoopback(socket)
		return err
	}}
	conn, err := dialer.DialContext(ctx, "tcp4", r.peer.String())
	if err != nil {
		return nil, err
	}
	if !h.attach(r, conn) {
		return nil, net.ErrClosed
	}
	return conn, nil
}

// attach gives a relay its connection, or closes that if the relay has ended.
func (h *Host) attach(r *relay, conn net.Conn) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.relays[r.link] != r {
		conn.Close()
		return false
	}
	r.conn = conn
	return true
}

// await makes a relay for a connection that the peer is opening. The caller holds the lock.
func (h *Host) await(p *pair) (*relay, error) {
	r, err := h.newRelay(p.link)
	if err != nil {
		return nil, err
	}
	if r.listener, err = net.Listen("tcp4", netip.AddrPortFrom(loopback, 0).String()); err != nil {
		h.drop(p.link)
		return nil, err
	}
	r.kernel = addressOf(r.listener)
	h.workers.Go(func() {
		for {
			conn, err := r.listener.Accept()
			if err != nil {
				return
			}
			if conn.RemoteAddr().String() != r.peer.String() { // another process has found the port
				conn.Close()
				continue
			}
			r.listener.Close()
			if h.attach(r, conn) {
				h.handler.Stream(p.local(), p.link.remote, conn)
			}
		}
	})
	return r, nil
}

// receiveTCP hands the kernel a segment of the peer's. The caller holds the lock.
func (h *Host) receiveTCP(p *pair, segment []byte) {
	var tcp layers.TCP
	if tcp.DecodeFromBytes(segment, gopacket.NilDecodeFeedback) != nil {
		return
	}
	r := h.relays[p.link]
	if tcp.SYN && !tcp.ACK && (r == nil || r.listener == nil || r.opening != tcp.Seq) {
		var err error
		if r, err = h.await(p); err != nil {
			return // out of descriptors, for now: the peer sends its SYN again
		}
		r.opening = tcp.Seq
	}
	if r == nil {
		if tcp.ACK && !tcp.RST {
			h.sendReset(p.link, tcp.Ack)
		}
		return
	}
	if size := limitSegments(&tcp); size != 0 {
		r.segment = size
	}
	address(protocolTCP, segment, r.peer, r.kernel)
	_, _ = r.raw.WriteToIP(segment, ipAddr(loopback)) // TCP makes up for a loss
}

// sendTCP sends the peer a segment of the kernel's. On loopback the kernel
// leaves it to the receiver to cut that to size.
func (h *Host) sendTCP(r *relay, segment []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	var tcp layers.TCP
	if h.relays[r.link] != r || tcp.DecodeFromBytes(segment, gopacket.NilDecodeFeedback) != nil ||
		uint16(tcp.SrcPort) != r.kernel.Port() || uint16(tcp.DstPort) != r.peer.Port() {
		return
	}
	limitSegments(&tcp)
	room, sequence := r.segment-(len(tcp.Contents)-tcpHeader), tcp.Seq
	for rest, last := tcp.Payload, false; !last; {
		size := min(len(rest), room)
		piece := slices.Concat(tcp.Contents, rest[:size])
		binary.BigEndian.PutUint32(piece[tcpSequenceAt:], sequence)
		rest, sequence = rest[size:], sequence+uint32(size)
		if last = len(rest) == 0; !last {
			piece[tcpFlagsAt] &^= flagFIN | flagPSH
		}
		_ = h.send(r.link, protocolTCP, piece) // TCP makes up for a loss
	}
	if tcp.SYN || tcp.FIN {
		sequence++
	}
	if tcp.SYN || int32(sequence-r.next) > 0 {
		r.next = sequence
	}
}

// limitSegments lowers the maximum segment size of a SYN, in the bytes that it
// was decoded from. It returns that size, or 0 when there is none.
func limitSegments(tcp *layers.TCP) int {
	for _, option := range tcp.Options {
		if tcp.SYN && option.OptionType == layers.TCPOptionKindMSS && len(option.OptionData) == 2 {
			size := min(max(binary.BigEndian.Uint16(option.OptionData), minSegment), maxSegment)
			binary.BigEndian.PutUint16(option.OptionData, size)
			return int(size)
		}
	}
	return 0
}
