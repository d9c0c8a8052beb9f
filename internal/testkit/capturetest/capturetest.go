// Package capturetest writes captures for tests.
package capturetest

import (
	"bytes"
	"io"
	"net/netip"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// IP returns an IP packet between the hosts of two endpoints. IPv4 takes its
// identification and fragment fields from v4.
func IP(from, to string, protocol layers.IPProtocol, v4 layers.IPv4, content ...gopacket.SerializableLayer) []byte {
	source, destination := netip.MustParseAddrPort(from).Addr(), netip.MustParseAddrPort(to).Addr()
	v4.Version, v4.TTL, v4.Protocol, v4.SrcIP, v4.DstIP = 4, 64, protocol, source.AsSlice(), destination.AsSlice()
	var header gopacket.SerializableLayer = &v4
	if source.Is6() {
		header = &layers.IPv6{Version: 6, HopLimit: 64, NextHeader: protocol, SrcIP: v4.SrcIP, DstIP: v4.DstIP}
	}
	buffer := gopacket.NewSerializeBuffer()
	if err := gopacket.SerializeLayers(buffer, gopacket.SerializeOptions{FixLengths: true}, append([]gopacket.SerializableLayer{header}, content...)...); err != nil {
		panic(err)
	}
	return buffer.Bytes()
}

func port(endpoint string) uint16 { return netip.MustParseAddrPort(endpoint).Port() }

// UDP returns the IP packet of a datagram.
func UDP(from, to, data string) []byte {
	udp := &layers.UDP{SrcPort: layers.UDPPort(port(from)), DstPort: layers.UDPPort(port(to))}
	return IP(from, to, layers.IPProtocolUDP, layers.IPv4{}, udp, gopacket.Payload(data))
}

// TCP returns the IP packet of a segment.
func TCP(from, to string, tcp layers.TCP, data string) []byte {
	tcp.SrcPort, tcp.DstPort = layers.TCPPort(port(from)), layers.TCPPort(port(to))
	return IP(from, to, layers.IPProtocolTCP, layers.IPv4{}, &tcp, gopacket.Payload(data))
}

// Writer starts a pcap file, and returns a function that adds a frame to it.
// Frames are 200 µs apart.
func Writer(t testing.TB, w io.Writer, link layers.LinkType) func(frame []byte) {
	file, now := pcapgo.NewWriter(w), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	if err := file.WriteFileHeader(1<<18, link); err != nil {
		t.Fatal(err)
	}
	return func(frame []byte) {
		now = now.Add(200 * time.Microsecond)
		if err := file.WritePacket(gopacket.CaptureInfo{Timestamp: now, CaptureLength: len(frame), Length: len(frame)}, frame); err != nil {
			t.Fatal(err)
		}
	}
}

// File returns a pcap file of these frames.
func File(t testing.TB, link layers.LinkType, frames ...[]byte) []byte {
	var file bytes.Buffer
	add := Writer(t, &file, link)
	for _, frame := range frames {
		add(frame)
	}
	return file.Bytes()
}
