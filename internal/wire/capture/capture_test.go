package capture_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"pgregory.net/rapid"

	. "github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
)

const (
	ue, pcscf   = "192.0.2.7:40000", "192.0.2.1:7777"
	ue6, pcscf6 = "[2001:db8::7]:40000", "[2001:db8::1]:7777"
)

func message(n int) string {
	body := strings.Repeat("<x/>", 10*n)
	return fmt.Sprintf("MESSAGE sip:a@example.test SIP/2.0\r\nCSeq: %d MESSAGE\r\nContent-Length: %d\r\n\r\n%s", n, len(body), body)
}

func read(file []byte) (payloads []string, warnings string, err error) {
	reader, err := capture.NewReader(bufio.NewReader(bytes.NewReader(file)))
	if err != nil {
		return nil, "", err
	}
	for p := range reader.Payloads {
		payloads = append(payloads, string(p.Data))
	}
	return payloads, strings.Join(reader.Warnings(), "\n"), nil
}

// expect wants these payloads, and a warning with that text or else none.
func expect(t *testing.T, file []byte, warning string, want ...string) {
	t.Helper()
	got, warnings, err := read(file)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
	if !strings.Contains(warnings, warning) || warning == "" && warnings != "" {
		t.Errorf("the warnings are %q, want %q", warnings, warning)
	}
}

func raw(t *testing.T, frames ...[]byte) []byte { return File(t, layers.LinkTypeRaw, frames...) }

func TestLinkTypes(t *testing.T) {
	macs := strings.Repeat("\x02", 12)
	for name, link := range map[string]struct {
		kind   layers.LinkType
		header string // with TT for the EtherType
	}{
		"Ethernet":     {1, macs + "TT"},
		"VLAN":         {1, macs + "\x81\x00\x00\x05TT"},
		"QinQ":         {1, macs + "\x88\xa8\x00\x05\x81\x00\x00\x06TT"},
		"cooked":       {113, "\x00\x04\x00\x01\x00\x06" + macs[:8] + "TT"},
		"cooked rmnet": {113, "\x00\x04\x02\x07\x00\x00" + macs[:8] + "TT"},
		"cooked v2":    {276, "TT\x00\x00\x00\x00\x00\x01\x00\x01\x04\x06" + macs[:8]},
		"BSD loopback": {0, "\x1e\x00\x00\x00"},
		"OpenBSD":      {108, "\x00\x00\x00\x02"},
		"raw":          {101, ""},
	} {
		t.Run(name, func(t *testing.T) {
			const checkSequence = "\xde\xad\xbe\xef"
			frame := func(etherType string, ip []byte) []byte {
				return []byte(strings.Replace(link.header, "TT", etherType, 1) + string(ip) + checkSequence)
			}
			expect(t, File(t, link.kind, frame("\x08\x00", UDP(ue, pcscf, message(1))), frame("\x86\xdd", TCP(ue6, pcscf6, layers.TCP{}, message(2)))),
				"", message(1), message(2))
		})
	}
	expect(t, File(t, layers.LinkTypeIEEE802_11, []byte("radio")), "link type 105 is not read")
}

func fragments(from, to, data string, size int) (frames [][]byte) {
	datagram := UDP(ue, pcscf, data)[20:]
	for offset := 0; offset < len(datagram); offset += size {
		piece, more := gopacket.Payload(datagram[offset:min(offset+size, len(datagram))]), 0
		if offset+size < len(datagram) {
			more = 1
		}
		if from == ue {
			frames = append(frames, IP(from, to, layers.IPProtocolUDP, layers.IPv4{Id: 9, FragOffset: uint16(offset / 8), Flags: layers.IPv4Flag(more)}, piece))
		} else {
			header := append(binary.BigEndian.AppendUint16([]byte{17, 0}, uint16(offset|more)), 0, 0, 0, 9)
			frames = append(frames, IP(from, to, layers.IPProtocolIPv6Fragment, layers.IPv4{}, gopacket.Payload(header), piece))
		}
	}
	return frames
}

func TestFragments(t *testing.T) {
	for _, ends := range [][2]string{{ue, pcscf}, {ue6, pcscf6}} {
		f := fragments(ends[0], ends[1], message(9), 160)
		expect(t, raw(t, f[0], f[1], f[2]), "", message(9))
		expect(t, raw(t, f[2], f[2], f[0], f[0], f[1], f[1]), "", message(9))
		expect(t, raw(t, f[0], f[2]), "lacks an IP fragment")
		expect(t, raw(t, f[0], f[1][:100], f[2]), "lacks an IP fragment")
	}
}

func TestWhatIsNotAMessage(t *testing.T) {
	datagram := UDP(ue, pcscf, message(1))
	quote := gopacket.Payload("\x03\x03\x00\x00\x00\x00\x00\x00" + string(datagram))
	expect(t, raw(t, IP(pcscf, ue, layers.IPProtocolICMPv4, layers.IPv4{}, quote)), "")
	expect(t, raw(t, datagram[:60]), "snapshot length")
	expect(t, raw(t, TCP(ue, pcscf, layers.TCP{}, "GET / HTTP/1.1\r\nHost: a\r\n\r\n")), "")
	expect(t, raw(t, IP(ue, pcscf, layers.IPProtocolESP, layers.IPv4{}, gopacket.Payload(strings.Repeat("\x07", 64)))), "encrypted ESP")
}

func TestESPWithoutEncryption(t *testing.T) {
	esp := "SPI!\x00\x00\x00\x01" + string(UDP(ue, pcscf, message(1))[20:]) + "\x01\x02\x02\x11" + "check value!"
	expect(t, raw(t, IP(ue, pcscf, layers.IPProtocolESP, layers.IPv4{}, gopacket.Payload(esp))), "", message(1))
}

func TestStreams(t *testing.T) {
	const start = 1<<32 - 150 // so that sequence numbers wrap round
	a, b, c, reply := message(1), message(2), message(3), "SIP/2.0 200 OK\r\nl: 0\r\n\r\n"
	all := a + b + c
	part := func(from, to int) []byte { return TCP(ue, pcscf, layers.TCP{Seq: uint32(start + from)}, all[from:to]) }
	fin := func(at int) []byte { return TCP(ue, pcscf, layers.TCP{Seq: uint32(start + at), FIN: true}, "") }
	syn := TCP(ue, pcscf, layers.TCP{Seq: start - 1, SYN: true}, "")
	answer := TCP(pcscf, ue, layers.TCP{ACK: true, Ack: uint32(start + len(all))}, reply)
	ab := len(a + b)
	for name, test := range map[string]struct {
		frames  [][]byte
		warning string
		want    []string
	}{
		"joined in a body":       {[][]byte{part(len(a)-9, len(a)+4), part(len(a)+4, len(all))}, "", []string{b, c}},
		"a gap":                  {[][]byte{syn, part(0, len(a)+20), part(len(a)+30, len(all)), answer}, "missing", []string{a, c, reply}},
		"a gap at the end":       {[][]byte{syn, part(0, len(a)), part(ab, len(all))}, "missing", []string{a, c}},
		"a snapped segment":      {[][]byte{syn, part(0, ab)[:40+len(a)+30], part(ab, len(all))}, "snapshot", []string{a, c}},
		"the capture ends":       {[][]byte{syn, part(0, len(a)+50)}, "missing", []string{a}},
		"the sender stops":       {[][]byte{syn, part(0, len(a)+50), fin(len(a) + 50)}, "", []string{a, b[:50]}},
		"the first is overtaken": {[][]byte{part(len(a), ab), part(0, len(a))}, "missing", []string{b}},
		"the ports are reused":   {[][]byte{syn, part(0, len(a)), TCP(ue, pcscf, layers.TCP{Seq: 6, SYN: true}, ""), TCP(ue, pcscf, layers.TCP{Seq: 7}, b)}, "", []string{a, b}},
		"keep-alives":            {[][]byte{TCP(ue, pcscf, layers.TCP{}, "\r\n\r\n"+a+"\r\n\r\n"+b+"\r\n")}, "", []string{a, b}},
		"over the limit":         {[][]byte{TCP(ue, pcscf, layers.TCP{}, "BYE sip:a SIP/2.0\r\nl: 9999999\r\n\r\n"+a)}, "size limit", []string{a}},
	} {
		t.Run(name, func(t *testing.T) { expect(t, raw(t, test.frames...), test.warning, test.want...) })
	}
}

func TestSegmentsInAnyOrder(t *testing.T) {
	want := []string{message(1), message(2), message(0), message(3)}
	all := strings.Join(want, "")
	rapid.Check(t, func(r *rapid.T) {
		start := rapid.Uint32().Draw(r, "start")
		var frames [][]byte
		for at := 0; at < len(all); {
			from := max(0, at-rapid.IntRange(0, 20).Draw(r, "overlap"))
			at = min(len(all), at+rapid.IntRange(1, 200).Draw(r, "size"))
			for range rapid.IntRange(1, 2).Draw(r, "copies") {
				frames = append(frames, TCP(ue, pcscf, layers.TCP{Seq: start + 1 + uint32(from)}, all[from:at]))
			}
		}
		frames = slices.Insert(rapid.Permutation(frames).Draw(r, "order"), 0, TCP(ue, pcscf, layers.TCP{Seq: start, SYN: true}, ""))
		if got, warnings, _ := read(raw(t, frames...)); !slices.Equal(got, want) || warnings != "" {
			r.Fatalf("got %q and the warnings %q", got, warnings)
		}
	})
}

func TestCutOffAnywhere(t *testing.T) {
	first := UDP(ue, pcscf, message(1))
	file, whole := raw(t, first, UDP(ue, pcscf, message(2))), len(raw(t, first))
	for end := whole + 1; end < len(file); end++ {
		expect(t, file[:end], "cut off after packet 1", message(1))
	}
	if _, _, err := read(file[:10]); err == nil || !strings.Contains(err.Error(), "cut off in its header") {
		t.Errorf("got the error %v", err)
	}
}

func TestGzip(t *testing.T) {
	zip := func(data []byte) []byte {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		_, _ = w.Write(data) // a buffer takes all
		w.Close()
		return out.Bytes()
	}
	file := zip(raw(t, UDP(ue, pcscf, message(1))))
	expect(t, file, "", message(1))
	expect(t, file[:len(file)-4], "cut off", message(1))
	if _, _, err := read(zip([]byte(message(1)))); err == nil || !strings.Contains(err.Error(), "not pcap or pcapng") {
		t.Errorf("got the error %v", err)
	}
}

// FuzzReader wants no panic, and no payload that the capture has no room for.
func FuzzReader(f *testing.F) {
	frames := slices.Concat(fragments(ue, pcscf, message(2), 80), fragments(ue6, pcscf6, message(2), 80))
	f.Add(File(f, layers.LinkTypeRaw, append(frames, TCP(ue, pcscf, layers.TCP{SYN: true}, message(1)), TCP(ue, pcscf, layers.TCP{Seq: 200}, message(1)))...))
	f.Fuzz(func(t *testing.T, file []byte) {
		if payloads, _, _ := read(file); len(strings.Join(payloads, "")) > len(file) && file[0] != 0x1f {
			t.Errorf("%d bytes gave %q", len(file), payloads)
		}
	})
}
