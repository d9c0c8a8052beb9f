package esp

import (
	"encoding/binary"
	"fmt"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// The protocols inside ESP, and what is needed of their headers.
const (
	protocolTCP  = 6
	protocolUDP  = 17
	protocolNone = 59 // a dummy packet (RFC 4303 2.6)

	udpHeader, udpLengthAt, udpChecksumAt = 8, 4, 6
	tcpHeader, tcpChecksumAt              = 20, 16
)

func ports(segment []byte) (from, to uint16) {
	return binary.BigEndian.Uint16(segment), binary.BigEndian.Uint16(segment[2:])
}

// address writes the ports of a UDP or TCP segment, and then its checksum.
func address(protocol byte, segment []byte, from, to netip.AddrPort) {
	binary.BigEndian.PutUint16(segment, from.Port())
	binary.BigEndian.PutUint16(segment[2:], to.Port())
	field := segment[udpChecksumAt:]
	if protocol == protocolTCP {
		field = segment[tcpChecksumAt:]
	}
	clear(field[:2])
	sum := checksum(protocol, segment, from.Addr(), to.Addr())
	if sum == 0 && protocol == protocolUDP {
		sum = 0xffff // 0 would mean none
	}
	binary.BigEndian.PutUint16(field, sum)
}

// checksum is that of RFC 1071. It is 0 for a segment that holds the right one.
func checksum(protocol byte, segment []byte, from, to netip.Addr) uint16 {
	sum := uint64(protocol) + uint64(len(segment))
	for _, part := range [][]byte{from.AsSlice(), to.AsSlice(), segment} {
		for i, b := range part {
			sum += uint64(b) << (8 * (1 - i%2))
		}
	}
	for sum > 0xffff {
		sum = sum>>16 + sum&0xffff
	}
	return ^uint16(sum)
}

// unwrap checks what came out of ESP as the IP stack would, and returns it
// without any padding for traffic flow confidentiality (RFC 4303 2.7).
func unwrap(protocol byte, segment []byte, from, to netip.Addr) ([]byte, *verdict.Finding) {
	switch {
	case protocol == protocolUDP && len(segment) >= udpHeader:
		length := int(binary.BigEndian.Uint16(segment[udpLengthAt:]))
		if length < udpHeader || length > len(segment) {
			return nil, undecipherable(fmt.Sprintf("a UDP length of %d in %d bytes", length, len(segment)))
		}
		segment = segment[:length]
		if from.Is4() && binary.BigEndian.Uint16(segment[udpChecksumAt:]) == 0 {
			return segment, nil
		}
	case protocol != protocolTCP || len(segment) < tcpHeader:
		return nil, undecipherable(fmt.Sprintf("%d bytes of IP protocol %d", len(segment), protocol))
	}
	if checksum(protocol, segment, from, to) != 0 {
		return nil, refuse("payload", "RFC 1122 4.1.3.4, 4.2.2.7",
			fmt.Sprintf("the UDP or TCP checksum of a packet from %s to %s", from, to), "another, as NAT on the way would also cause")
	}
	return segment, nil
}
