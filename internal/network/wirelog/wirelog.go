// Package wirelog names each packet that the network sends or receives, and turns it into a part of the record.
package wirelog

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

const maxName = 40

// Entry is a packet that has crossed the wire.
type Entry struct {
	transport.Packet
	Direction reports.Direction
	Fields    *field.Message // of a received message
	Summary   string
	Note      string
	// Unlisted keeps a packet, such as one of RTP, to the capture.
	Unlisted bool
}

// Sent names what the network sends.
func Sent(packet transport.Packet) *Entry {
	if packet.Plane == transport.Media {
		return Media(packet, reports.ToClient)
	}
	return &Entry{Packet: packet, Direction: reports.ToClient, Summary: startOf(packet.Data), Unlisted: packet.Plane == transport.Sealed}
}

// startOf names a message of our own by its first line.
func startOf(data []byte) string {
	line, _, _ := bytes.Cut(data, []byte("\r\n"))
	first, rest, found := bytes.Cut(line, []byte(" "))
	switch {
	case !found, data[0] < ' ': // line ends, or STUN
		return "keep-alive"
	case string(first) == "SIP/2.0", string(first) == "HTTP/1.1":
		return string(rest)
	}
	return string(first)
}

// Captured is false for what the capture has within TLS, and for what was never opened.
func (e *Entry) Captured() bool {
	return e.Plane != transport.HTTP && e.Protocol != transport.TLS && e.Plane != transport.Refused
}

// InCapture returns the packet as the capture has it.
func (e *Entry) InCapture() reports.Packet {
	p := reports.Packet{Time: e.Time, Stream: e.Protocol != transport.UDP, From: e.Remote, To: e.Local, Data: e.Data}
	if e.Protected != nil {
		p.Data = e.Protected
	}
	if e.Direction == reports.ToClient {
		p.From, p.To = p.To, p.From
	}
	return p
}

// InReport returns the message as the report shows it, without its secrets.
func (e *Entry) InReport() reports.Message {
	p := e.InCapture()
	text, exact := evidence.Mask(e.Data, e.Fields)
	if e.Plane == transport.Media {
		text, exact = floor.Text(e.Data), e.Data
	}
	carrier := string(e.Protocol)
	switch {
	case e.Plane == transport.HTTP:
		carrier = "HTTPS"
	case e.ESP && e.Plane == transport.Refused:
		carrier = "ESP"
	case e.Protected != nil:
		carrier = "SRTP or SRTCP"
	case e.ESP:
		carrier += " in ESP"
	}
	return reports.Message{
		Time: e.Time, Direction: e.Direction, Transport: carrier, From: p.From.String(), To: p.To.String(),
		Summary: e.Summary, Note: e.Note, Text: text, Bytes: exact,
	}
}

// Media lists control messages and the start of our talk bursts. Other
// packets are only captured, unless something is found in them.
func Media(packet transport.Packet, direction reports.Direction) *Entry {
	entry := &Entry{Packet: packet, Direction: direction, Summary: "RTP"}
	if !floor.Holds(packet.Data) {
		const marker = 0x80
		entry.Unlisted = direction == reports.FromClient || packet.Data[1]&marker == 0
		if len(packet.Data) < 2 || packet.Data[0]>>6 != 2 || floor.IsRTCP(packet.Data) {
			entry.Summary = "unreadable media plane message"
		}
		return entry
	}
	var names []string
	for _, m := range floor.Scan(packet.Data) {
		names = append(names, floor.Name(m))
	}
	entry.Summary = textfile.Clip(strings.Join(names, ", "), 2*maxName)
	return entry
}

// Refused is the entry of an ESP packet, a TLS handshake or a connection that went no further.
func Refused(packet transport.Packet) *Entry {
	entry := &Entry{Packet: packet, Direction: reports.FromClient, Summary: "failed TLS handshake", Note: "refused"}
	if packet.Why.Path == transport.TooManyPath {
		entry.Summary = "connection"
	} else if packet.ESP {
		// Only the header is shown, since no secret in the rest could be masked.
		entry.Summary, entry.Data = "ESP packet", fmt.Appendf(nil, "SPI %d, sequence number %d, %d octets",
			binary.BigEndian.Uint32(packet.Data), binary.BigEndian.Uint32(packet.Data[4:]), len(packet.Data))
	}
	entry.Fields = &field.Message{Node: &field.Node{}, Raw: entry.Data}
	return entry
}

// Received is the entry of a client's SIP or HTTP message, or of the bytes of its TLS.
func Received(packet transport.Packet, fields *field.Message, summary string) *Entry {
	return &Entry{Packet: packet, Direction: reports.FromClient, Fields: fields, Summary: summary, Unlisted: packet.Plane == transport.Sealed}
}

// NameOf names a SIP message by its start line, as in "INVITE" or "200 OK".
func NameOf(m *field.Message) string {
	if start := cmp.Or(m.First("Method"), m.First("Status-Code")); start != nil && !start.Broken {
		return textfile.Clip(strings.TrimSpace(start.Value+" "+m.Text("Reason-Phrase")), maxName)
	}
	return "unreadable message"
}
