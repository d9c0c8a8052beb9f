package reports

import (
	"fmt"
	"io"
	"net/netip"
	"slices"
	"strings"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// maxSegment keeps a TCP segment within one IP packet and the stated window.
const maxSegment = 32 << 10

// writeSection writes a case's packets as pcapng. The payloads, addresses and
// times are those of the sockets; the IP, UDP and TCP headers are made up.
func (s sequences) writeSection(out io.Writer, c Case) error {
	file, err := pcapgo.NewNgWriterInterface(out,
		pcapgo.NgInterface{Name: "mcptt-ss", LinkType: layers.LinkTypeRaw, TimestampResolution: 9},
		pcapgo.NgWriterOptions{SectionInfo: pcapgo.NgSectionInfo{
			Application: "mcptt-ss",
			Comment:     shown(c.Name()) + ": payloads as they crossed the wire; IP, UDP and TCP headers rebuilt",
		}})
	if err != nil {
		return err
	}
	comments := packetComments(c)
	for i, p := range c.Packets {
		frames, err := s.frames(p)
		if err != nil {
			return fmt.Errorf("packet %d: %w", i+1, err)
		}
		for n, frame := range frames {
			var options pcapgo.NgPacketOptions
			if n == len(frames)-1 { // where Wireshark shows the message
				options.Comments = comments[p.Time.UnixNano()]
			}
			info := gopacket.CaptureInfo{Timestamp: p.Time, CaptureLength: len(frame), Length: len(frame)}
			if err := file.WritePacketWithOptions(info, frame, options); err != nil {
				return err
			}
		}
	}
	return file.Flush()
}

// packetComments words the findings of each message, by its time. Not every
// packet is a message: speech is only captured.
func packetComments(c Case) map[int64][]string {
	comments := map[int64][]string{}
	for _, f := range c.Findings {
		if f.Message > 0 && f.Message <= len(c.Messages) {
			at := c.Messages[f.Message-1].Time.UnixNano()
			comments[at] = append(comments[at], string(f.Severity)+": "+shown(gist(f)))
		}
	}
	return comments
}

// sequences counts the bytes sent in each direction of each TCP connection.
type sequences map[[2]netip.AddrPort]uint32

func (s sequences) frames(p Packet) ([][]byte, error) {
	if !p.Stream {
		udp := &layers.UDP{SrcPort: layers.UDPPort(p.From.Port()), DstPort: layers.UDPPort(p.To.Port())}
		datagram, err := frame(p, layers.IPProtocolUDP, udp, p.Data)
		return [][]byte{datagram}, err
	}
	var frames [][]byte
	forth, back := [2]netip.AddrPort{p.From, p.To}, [2]netip.AddrPort{p.To, p.From}
	for data := range slices.Chunk(p.Data, maxSegment) {
		segment, err := frame(p, layers.IPProtocolTCP, &layers.TCP{
			SrcPort: layers.TCPPort(p.From.Port()), DstPort: layers.TCPPort(p.To.Port()),
			Seq: s[forth] + 1, Ack: s[back] + 1, ACK: true, PSH: true, Window: 0xffff,
		}, data)
		if err != nil {
			return nil, err
		}
		frames = append(frames, segment)
		s[forth] += uint32(len(data))
	}
	return frames, nil
}

type transportHeader interface {
	gopacket.SerializableLayer
	SetNetworkLayerForChecksum(gopacket.NetworkLayer) error
}

func frame(p Packet, protocol layers.IPProtocol, transport transportHeader, data []byte) ([]byte, error) {
	var ip interface {
		gopacket.NetworkLayer
		gopacket.SerializableLayer
	}
	if from, to := sameFamily(p.From.Addr(), p.To.Addr()), sameFamily(p.To.Addr(), p.From.Addr()); from.Is4() {
		ip = &layers.IPv4{Version: 4, TTL: 64, Protocol: protocol, SrcIP: from.AsSlice(), DstIP: to.AsSlice()}
	} else {
		ip = &layers.IPv6{Version: 6, HopLimit: 64, NextHeader: protocol, SrcIP: from.AsSlice(), DstIP: to.AsSlice()}
	}
	if err := transport.SetNetworkLayerForChecksum(ip); err != nil {
		return nil, err
	}
	buffer := gopacket.NewSerializeBuffer()
	err := gopacket.SerializeLayers(buffer, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true},
		ip, transport, gopacket.Payload(data))
	return buffer.Bytes(), err
}

// sameFamily returns an address in the family of its peer's. They differ when
// a socket bound to a wildcard serves both families.
func sameFamily(address, peer netip.Addr) netip.Addr {
	vague := func(a netip.Addr) bool { return !a.IsValid() || a.IsUnspecified() }
	switch {
	case vague(address) && (vague(peer) || peer.Is4()):
		return netip.IPv4Unspecified()
	case vague(address):
		return netip.IPv6Unspecified()
	case address.Is4() && (vague(peer) || peer.Is4()):
		return address
	}
	return netip.AddrFrom16(address.As16())
}

// captureNames gives each case a file name of its own, which
// is safe on any file system whatever the case is called.
func captureNames(cases []Case) []string {
	names := make([]string, len(cases))
	taken := map[string]bool{}
	for i := range cases {
		c := &cases[i]
		stem := strings.Map(func(r rune) rune {
			if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '.' || r == '-' {
				return r
			}
			return '_'
		}, strings.NewReplacer(" [", "_", "]", "", " #", "_").Replace(c.Name()))
		stem = strings.TrimLeft(stem[:min(len(stem), 120)], ".-")
		name := stem
		for n := 2; name == "" || taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprintf("%s_%d", stem, n)
		}
		taken[strings.ToLower(name)] = true
		names[i] = capturesFolder + "/" + name + ".pcapng"
	}
	return names
}
