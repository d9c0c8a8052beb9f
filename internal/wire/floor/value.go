package floor

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// value reads the octets from..to into n. If it cannot, it says what it expected.
func (s scanner) value(n *field.Node, parts []part, from, to int) (expected string) {
	fixed := 0
	for _, p := range parts {
		fixed += p.size
	}
	if open := parts[len(parts)-1].size == 0; open && to-from < fixed {
		return fmt.Sprintf("a value of %d octets or more", fixed)
	} else if !open && to-from != fixed {
		return fmt.Sprintf("a value of %d octets", fixed)
	}
	for i, p := range parts {
		data := s.Raw[from:to]
		if p.size > 0 {
			data = data[:p.size]
		}
		target := n
		if i > 0 && p.form != spare && len(data) > 0 {
			target = n.Add(p.name, "", field.Text, span(from, len(data)))
		} else if i > 0 {
			from += len(data)
			continue
		}
		if expected := p.form.read(target, data); expected != "" {
			return expected
		}
		from += len(data)
	}
	return ""
}

func (f form) read(n *field.Node, data []byte) (expected string) {
	switch f {
	case number:
		n.Value, n.Kind = decimal(data), field.Number
	case text:
		if !utf8.Valid(data) {
			return "text in UTF-8"
		}
		if n.Value = string(data); strings.HasPrefix(strings.ToLower(n.Value), "sip") {
			n.Kind = field.URI
		}
	case octets, spare:
		n.Value, n.Kind = hex.EncodeToString(data), field.Token
	case indicator:
		var set []string
		for i, name := range indicatorBits {
			on := bigEndian(data)&(0x8000>>i) != 0
			n.Add(name, strconv.FormatBool(on), field.Boolean, n.Span)
			if on {
				set = append(set, name)
			}
		}
		n.Value = strings.Join(set, " ")
	case subchannel:
		return readSubchannel(n, data)
	}
	return ""
}

// readSubchannel reads an MBMS Subchannel field (TS 24.380 8.4.3.3).
func readSubchannel(n *field.Node, data []byte) (expected string) {
	expected = "the m-line numbers, the IP version, the ports and an address of that version"
	if len(data) < 2 || data[1]>>4 > 1 {
		return expected
	}
	ports := []string{"floor-port", "media-port"}
	if data[0]&0x0f == 0 {
		ports = ports[1:]
	}
	if len(data) != 2+4*len(ports)+4+12*int(data[1]>>4) {
		return expected
	}
	n.Add("audio-line", strconv.Itoa(int(data[0]>>4)), field.Number, n.Span)
	n.Add("floor-line", strconv.Itoa(int(data[0]&0x0f)), field.Number, n.Span)
	data = data[2:]
	for _, name := range ports {
		n.Add(name, decimal(data[:4]), field.Number, n.Span)
		data = data[4:]
	}
	address, _ := netip.AddrFromSlice(data) // its length is checked
	n.Value = address.String()
	return ""
}

func bigEndian(data []byte) (n uint64) {
	for _, b := range data {
		n = n<<8 | uint64(b)
	}
	return n
}

func decimal(data []byte) string { return strconv.FormatUint(bigEndian(data), 10) }

// Summary writes a message's fields on one line.
func Summary(m *field.Message) string {
	if m.Has(Unreadable) {
		return Name(m)
	}
	var b strings.Builder
	b.WriteString(Name(m))
	for _, n := range m.Children[0].Children {
		if n.Named("subtype") || n.Named("ack-required") && n.Is("false") {
			continue
		}
		fmt.Fprintf(&b, "; %s: %s", n.Name, n.Value)
		for _, child := range n.Children {
			if child.Kind != field.Boolean {
				fmt.Fprintf(&b, ", %s %s", child.Name, child.Value)
			}
		}
	}
	return b.String()
}
