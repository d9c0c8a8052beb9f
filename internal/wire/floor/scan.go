package floor

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"github.com/pion/rtcp"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Unreadable is the field, and the path of the fault, of bytes that are not RTCP.
const Unreadable = "RTCP"

const (
	headerLength = 4
	appLength    = 12 // with the SSRC and the name
	framing      = "RFC 3550 6.7; TS 24.380 8.1.2"
)

// IsRTCP tells RTCP, and so control messages, from RTP (RFC 5761 4).
func IsRTCP(datagram []byte) bool {
	return len(datagram) >= 2 && datagram[0]>>6 == 2 && datagram[1] >= 192 && datagram[1] <= 223
}

// Holds reports whether a datagram from any port has a control message.
func Holds(datagram []byte) bool {
	if p, _ := framingOf(datagram); p != nil {
		return true
	}
	for _, m := range Scan(datagram) {
		if !m.Has(Unreadable) {
			return true
		}
	}
	return false
}

// Name names a scanned message, as in "Floor Request".
func Name(m *field.Message) string {
	if m.Has(Unreadable) {
		return "unreadable media plane message"
	}
	return m.Children[0].Value
}

// Scan returns the control messages of a datagram, and leaves out any other
// RTCP packets. Raw is the whole datagram in each. Bytes that are not RTCP
// become a last message with the field Unreadable.
func Scan(datagram []byte) []*field.Message {
	var messages []*field.Message
	compound := false
	for at := 0; at < len(datagram); {
		s := scanner{&field.Message{Raw: datagram, Node: &field.Node{Span: field.Span{Start: at, End: len(datagram)}}}}
		var header rtcp.Header
		rest := datagram[at:]
		p, fields := framingOf(rest)
		length := 0
		if len(rest) >= headerLength {
			length = 4 * (int(binary.BigEndian.Uint16(rest[2:])) + 1)
		}
		isRTCP := header.Unmarshal(rest) == nil && IsRTCP(rest)
		switch {
		case p != nil:
			s.message(p, at, at+fields, length)
			messages = append(messages, s.Message)
		case !isRTCP || length > len(rest):
			s.Add(Unreadable, "", field.Text, s.Span).Broken = true
			s.fault(Unreadable, "an RTCP packet of version 2 that is as long as it says", describe(rest), framing, s.Span, field.Breach)
			return append(messages, s.Message)
		case header.Type == rtcp.TypeSenderReport || header.Type == rtcp.TypeReceiverReport:
			compound = true
		}
		at = s.Span.End
		if p == nil {
			at = s.Span.Start + length
		}
	}
	if compound {
		for _, m := range messages {
			scanner{m}.fault(m.Children[0].Name, "a message outside any compound RTCP packet", "one in a datagram with an RTCP report",
				"TS 24.380 8.1.1", m.Span, field.Breach)
		}
	}
	return messages
}

// framingOf returns the protocol of an APP packet, or nil, and where its fields start.
func framingOf(packet []byte) (*protocol, int) {
	if len(packet) < appLength-4 || rtcp.PacketType(packet[1]) != rtcp.TypeApplicationDefined {
		return nil, 0
	}
	if len(packet) >= appLength {
		if p := protocols[string(packet[8:appLength])]; p != nil {
			return p, appLength
		}
	}
	if p := protocols[string(packet[4:8])]; p != nil && p.messages[packet[0]&0x1f].anonymous {
		return p, appLength - 4
	}
	return nil, 0
}

func describe(data []byte) string {
	const shown = 16
	if len(data) > shown {
		return fmt.Sprintf("%d octets that start %x", len(data), data[:shown])
	}
	if len(data) == 1 {
		return fmt.Sprintf("the octet %x", data)
	}
	return fmt.Sprintf("the %d octets %x", len(data), data)
}

type scanner struct{ *field.Message }

func (s scanner) fault(path, expected, got, reference string, span field.Span, gravity field.Gravity) {
	s.Faults = append(s.Faults, field.Fault{Path: path, Expected: expected, Got: got, Reference: reference, Span: span, Gravity: gravity})
}

func span(start, length int) field.Span { return field.Span{Start: start, End: start + length} }

// message reads the packet at start, which says that it has that length.
func (s scanner) message(p *protocol, start, fields, length int) {
	first := s.Raw[start]
	if version := first >> 6; version != 2 {
		s.fault(p.name+"/version", "2", strconv.Itoa(int(version)), framing, span(start, 1), field.Breach)
	}
	if left := len(s.Raw) - start; length > left || start+length < fields {
		s.fault(p.name+"/length", fmt.Sprintf("the message's length in 32-bit words, less one; it has %d octets", left),
			strconv.Itoa(length/4-1), framing, span(start+2, 2), field.Breach)
	} else {
		s.Span.End = start + length
	}
	end := s.Span.End
	if first&0x20 != 0 {
		s.fault(p.name+"/padding", "a padding bit of 0", "1", "TS 24.380 8.1.2", span(start, 1), field.Breach)
		end = max(fields, end-int(s.Raw[end-1]))
	}

	subtype, wantsAck := first&0x0f, first&ackBit != 0
	kind, known := p.messages[subtype]
	if !known {
		kind.name = fmt.Sprintf("%s subtype %d", p.name, first&0x1f)
		s.fault(p.name+"/subtype", "a known subtype", strconv.Itoa(int(first&0x1f)), p.clause+".2", span(start, 1), field.Tolerated)
	} else if wantsAck && !kind.ackable {
		s.fault(p.name+"/ack-required", "false, since a "+kind.name+" is never acknowledged", "true", p.clause+".2", span(start, 1), field.Breach)
	}
	root := s.Add(p.name, kind.name, field.Token, s.Span)
	root.Add("subtype", strconv.Itoa(int(subtype)), field.Number, span(start, 1))
	root.Add("ack-required", strconv.FormatBool(wantsAck), field.Boolean, span(start, 1))
	if fields-start == appLength {
		root.Add("sender", decimal(s.Raw[start+4:start+8]), field.Number, span(start+4, 4))
	}
	for at := fields; at < end; {
		at = s.field(p, root, at, end)
	}
}

// field reads the field at start, and returns where the next one starts.
func (s scanner) field(p *protocol, root *field.Node, start, end int) int {
	id := s.Raw[start]
	kind, known := p.fields[id]
	if !known { // a receiver skips it (TS 24.380 8.1.4)
		kind = fieldType{"field-" + strconv.Itoa(int(id)), opaque}
	}
	path, clause := p.name+"/"+kind.name, p.clause+".3"
	from := start + 1 + lengthOctets(id)
	to := from + int(bigEndian(s.Raw[start+1:min(from, end)]))
	if to > end {
		n := root.Add(kind.name, "", field.Text, span(start, end-start))
		n.Broken = true
		s.fault(path, "a field that ends within its message", describe(s.Raw[start:end]), "TS 24.380 8.1.3", n.Span, field.Breach)
		return end
	}
	if p.name == MCPT && id >= 102 && id <= 116 {
		s.fault(path, "a field ID below 102", "an ID of the editions before V13.3.0", clause, span(start, 1), field.Tolerated)
	}
	if known && root.Has(kind.name) && p.name != MCMC { // an announcement lists several TMGIs
		s.fault(path, "one such field", "another", clause, span(start, to-start), field.Unconfirmed)
	}
	n := root.Add(kind.name, "", field.Text, span(start, to-start))
	if expected := s.value(n, kind.parts, from, to); expected != "" {
		n.Broken, n.Children = true, nil
		s.fault(path, expected, describe(s.Raw[from:to]), clause, n.Span, field.Breach)
	}
	next := min(start+padded(to-start), end)
	if bigEndian(s.Raw[to:next]) != 0 {
		s.fault(path, "padding of zeros", describe(s.Raw[to:next]), "TS 24.380 8.1.3", span(to, next-to), field.Unconfirmed)
	}
	return next
}

// IsKeepAlive knows what holds a NAT binding open (RFC 6263 4): a datagram of
// next to nothing, STUN, and RTP without a payload.
func IsKeepAlive(data []byte) bool {
	const stunCookie, rtpHeader = "\x21\x12\xa4\x42", 12
	return len(data) <= 4 || len(data) >= 20 && string(data[4:8]) == stunCookie ||
		len(data) == rtpHeader && data[0]>>6 == 2 && !IsRTCP(data) && string(data[8:10]) != "MC"
}

// Text gives the fields of each control message in a datagram.
func Text(data []byte) string {
	if !Holds(data) {
		return fmt.Sprintf("%d octets", len(data))
	}
	var lines []string
	for _, m := range Scan(data) {
		lines = append(lines, Summary(m))
	}
	return strings.Join(lines, "\n")
}
