package capture

import (
	"bytes"
	"encoding/binary"
	"net"
	"net/netip"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

// headers are the decoders, which every packet reuses.
type headers struct {
	ethernet layers.Ethernet
	vlan     layers.Dot1Q
	cooked   layers.LinuxSLL
	cooked2  layers.LinuxSLL2
	ip4      layers.IPv4
	ip6      layers.IPv6
	udp      layers.UDP
	tcp      layers.TCP
}

// packet is what an IP packet carries.
type packet struct {
	from, to netip.Addr
	protocol layers.IPProtocol
	data     []byte
	missing  int // bytes after data that were not captured
}

type decoder interface {
	DecodeFromBytes([]byte, gopacket.DecodeFeedback) error
}

func decode(header decoder, data []byte) bool {
	return header.DecodeFromBytes(data, gopacket.NilDecodeFeedback) == nil
}

// The numbers that raw IP has in files from before link types were standard.
const oldRaw, oldRawOpenBSD layers.LinkType = 12, 14

func (r *Reader) linkLayer(data []byte) {
	h := &r.headers
	switch r.link {
	case layers.LinkTypeEthernet:
		if decode(&h.ethernet, data) {
			r.etherType(h.ethernet.EthernetType, h.ethernet.Payload)
		}
	case layers.LinkTypeLinuxSLL:
		if decode(&h.cooked, data) {
			r.etherType(h.cooked.EthernetType, h.cooked.Payload)
		}
	case layers.LinkTypeLinuxSLL2:
		if decode(&h.cooked2, data) {
			r.etherType(h.cooked2.ProtocolType, h.cooked2.Payload)
		}
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		r.ip(data[min(4, len(data)):]) // the family's number differs from system to system
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, oldRaw, oldRawOpenBSD:
		r.ip(data)
	default:
		r.losses.link = r.link
		r.losses.foreign.Add(r.frame)
	}
}

func (r *Reader) etherType(kind layers.EthernetType, data []byte) {
	const oldQinQ = 0x9100
	vlan := &r.headers.vlan
	for (kind == layers.EthernetTypeDot1Q || kind == layers.EthernetTypeQinQ || kind == oldQinQ) && decode(vlan, data) {
		kind, data = vlan.Type, vlan.Payload
	}
	if kind == layers.EthernetTypeIPv4 || kind == layers.EthernetTypeIPv6 {
		r.ip(data)
	}
}

func address(ip net.IP) netip.Addr {
	a, _ := netip.AddrFromSlice(ip) // a decoded header has 4 or 16 bytes
	return a.Unmap()
}

func (r *Reader) ip(data []byte) {
	switch v4, v6 := &r.headers.ip4, &r.headers.ip6; {
	case len(data) == 0:
	case data[0]>>4 == 4 && decode(v4, data):
		p := packet{address(v4.SrcIP), address(v4.DstIP), v4.Protocol, v4.Payload, max(0, int(v4.Length)-len(data))}
		if more := v4.Flags&layers.IPv4MoreFragments != 0; more || v4.FragOffset > 0 {
			p = r.reassemble(p, uint32(v4.Id), 8*int(v4.FragOffset), more)
		}
		r.transport(p)
	case data[0]>>4 == 6 && decode(v6, data):
		const fixedHeader = 40
		size := fixedHeader + int(v6.Length)
		r.transport(packet{address(v6.SrcIP), address(v6.DstIP), v6.NextHeader, data[fixedHeader:min(size, len(data))], max(0, size-len(data))})
	}
}

// transport passes over extension headers, down to UDP or TCP. ICMP is never
// opened, so what it quotes is not taken for a message.
func (r *Reader) transport(p packet) {
	const leastHeader = 8
	for len(p.data) >= leastHeader {
		header := p.data
		skip := func(size int) { p.protocol, p.data = layers.IPProtocol(header[0]), header[min(size, len(header)):] }
		switch p.protocol {
		case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			skip(8 * (int(header[1]) + 1))
		case layers.IPProtocolAH:
			skip(4 * (int(header[1]) + 2))
		case layers.IPProtocolIPv6Fragment:
			skip(leastHeader)
			place := binary.BigEndian.Uint16(header[2:])
			p = r.reassemble(p, binary.BigEndian.Uint32(header[4:]), int(place&^7), place&1 != 0)
		case layers.IPProtocolESP:
			from, to := p.from, p.to
			if p = inClear(p); p.data == nil {
				r.losses.encrypted.Add(r.frame)
				r.seal(from, to, Channel{ESP: true})
			}
		case layers.IPProtocolUDP:
			r.datagram(p)
			return
		case layers.IPProtocolTCP:
			r.segment(p)
			return
		default:
			return
		}
	}
}

// inClear opens ESP with null encryption and a 96-bit check value, which TS
// 33.203 allows. As in RFC 5879, its trailer and its content must both make sense.
func inClear(p packet) packet {
	const header, trailer, leastTCP = 8, 2 + 12, 20
	end := len(p.data) - trailer
	if p.missing > 0 || end < header || end-int(p.data[end]) < header+8 {
		return packet{}
	}
	padding := p.data[end-int(p.data[end]) : end]
	for i, b := range padding {
		if int(b) != i+1 {
			return packet{}
		}
	}
	p.protocol, p.data = layers.IPProtocol(p.data[end+1]), p.data[header:end-len(padding)]
	if p.protocol == layers.IPProtocolUDP && int(binary.BigEndian.Uint16(p.data[4:])) == len(p.data) ||
		p.protocol == layers.IPProtocolTCP && len(p.data) >= leastTCP && binary.BigEndian.Uint16(p.data[18:]) == 0 {
		return p
	}
	return packet{}
}

func (r *Reader) datagram(p packet) {
	udp := &r.headers.udp
	switch {
	case !decode(udp, p.data):
	case int(udp.Length) <= len(p.data) && p.missing == 0:
		r.ready = append(r.ready, Payload{
			Frame: r.frame, Time: r.time, Data: bytes.Clone(udp.Payload),
			From: netip.AddrPortFrom(p.from, uint16(udp.SrcPort)), To: netip.AddrPortFrom(p.to, uint16(udp.DstPort)),
		})
	case beginsLikeSIP(udp.Payload):
		r.losses.snapped.Add(r.frame)
	}
}
