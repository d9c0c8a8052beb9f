package scan

import (
	"encoding/base64"
	"math"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// attribute reads an a= line of SDP into n.
func (d *description) attribute(n *field.Node, where field.Span) {
	written, text, hasValue := strings.Cut(n.Value, ":")
	name := mimeToken.prefix(written)
	if name != "" {
		n.Name, n.Value = name, text
	}
	if isSDPFieldName(name) {
		n.Name = "a=" + name
	}
	if name == "" || name != written || hasValue && text == "" {
		d.spoil(n, "a=name or a=name:value, with no space in or after the name", "RFC 4566 5.13")
		return
	}
	where.Start = where.End - len(text)
	switch strings.ToLower(name) {
	case "rtpmap":
		d.rtpmap(n, where)
	case "fmtp":
		d.fmtp(n, where)
	case "ptime", "maxptime":
		if n.Kind = field.Number; !isReal(text) {
			d.spoil(n, "a number of milliseconds", "RFC 4566 6")
		}
	case "sendrecv", "sendonly", "recvonly", "inactive":
		if hasValue {
			d.spoil(n, "no value", "RFC 4566 6")
		}
	case "rtcp":
		d.rtcp(n, where)
	case "candidate":
		d.candidate(n, where)
	case "key-mgmt":
		d.keyMgmt(n, where)
	}
}

// isSDPFieldName reports whether an attribute could be taken for another field.
func isSDPFieldName(name string) bool {
	switch strings.ToLower(name) {
	case "audio", "video", "text", "application", "message", "image", "proto", "format":
		return true
	}
	return len(name) == 1
}

func (d *description) rtpmap(n *field.Node, where field.Span) {
	const firstDynamic = 96
	words := d.fields(n, where, 2)
	ok := len(words) == 2
	if ok {
		n.Kind = field.Number
		n.Value, ok = decimal(d.at(words[0]), 127)
	}
	if ok {
		encoding, rest, hasRate := strings.Cut(d.at(words[1]), "/")
		rate, channels, hasChannels := strings.Cut(rest, "/")
		pos := words[1].Start + len(encoding)
		d.child(n, "encoding", field.Token, span(words[1].Start, pos))
		if hasRate {
			ok = d.number(n, "rate", math.MaxUint32, span(pos+1, pos+1+len(rate)))
		} else { // RFC 3551 fixes a static type's rate, and the valid messages of RFC 4475 omit it
			_, ok = decimal(n.Value, firstDynamic-1)
		}
		if hasChannels {
			ok = d.number(n, "channels", math.MaxUint32, span(words[1].End-len(channels), words[1].End)) && ok
		} else if d.section.Named("audio") {
			d.add(n, "channels", "1", field.Number, words[1])
		}
		ok = ok && mimeToken.spans(encoding)
	}
	if !ok {
		d.spoil(n, "a payload type up to 127, a space and encoding/rate[/channels]", "RFC 4566 6")
	}
}

func (d *description) fmtp(n *field.Node, where field.Span) {
	format, rest, _ := strings.Cut(n.Value, " ")
	n.Value, n.Kind = format, field.Token
	if !mimeToken.spans(format) {
		d.spoil(n, "a format, a space and its parameters", "RFC 4566 6")
		return
	}
	if number, ok := decimal(format, 127); ok {
		n.Value, n.Kind = number, field.Number
	}
	if strings.TrimSpace(rest) == "" {
		d.blame(field.Unconfirmed, n, "parameters after the format, or no fmtp line", "RFC 4566 6")
		return
	}
	separators := ";"
	if n.Is("MCPTT") { // implementations of TS 24.380 12.1.2 differ
		separators = ";:"
	}
	for pos := where.End - len(rest); pos < where.End; {
		end := where.End
		if i := strings.IndexAny(d.text[pos:end], separators); i >= 0 {
			end = pos + i
		}
		if item := d.trim(span(pos, end)); item.Start < item.End {
			name, text, _ := strings.Cut(d.at(item), "=")
			kind := field.Token
			if text = strings.TrimSpace(text); digit.spans(text) {
				kind = field.Number
			}
			d.add(n, strings.ToLower(strings.TrimSpace(name)), text, kind, item)
		}
		pos = end + 1
	}
}

func (d *description) rtcp(n *field.Node, where field.Span) {
	const reference = "RFC 3605 2.1"
	n.Kind = field.Number
	words := d.fields(n, where, 1)
	if len(words) != 1 && len(words) != 4 || !d.number(n, "port", math.MaxUint16, words[0]) {
		d.spoil(n, "a port, then optionally IN, IP4 or IP6, and an address", reference)
	} else if len(words) == 4 {
		n.Kind = field.Token
		d.add(n, "address", d.address(n, words[1:], reference), field.Token, words[3])
	}
}

func (d *description) candidate(n *field.Node, where field.Span) {
	words := d.fields(n, where, 8)
	if len(words) >= 8 && len(words)%2 == 0 && strings.EqualFold(d.at(words[6]), "typ") {
		d.child(n, "foundation", field.Text, words[0])
		ok := d.number(n, "component", 256, words[1])
		d.child(n, "transport", field.Token, words[2])
		ok = ok && d.number(n, "priority", math.MaxUint32, words[3])
		d.add(n, "address", canonicalHost(d.at(words[4])), field.Token, words[4])
		ok = ok && d.number(n, "port", math.MaxUint16, words[5])
		if d.child(n, "type", field.Token, words[7]); ok {
			return
		}
	}
	d.spoil(n, "foundation, component, transport, priority, address, port, typ and a type, then any name and value pairs", "RFC 5245 15.1")
}

func (d *description) keyMgmt(n *field.Node, where field.Span) {
	if strings.HasPrefix(n.Value, " ") { // the grammar allows one
		n.Value = n.Value[1:]
		where.Start++
	}
	if words := d.fields(n, where, 2); len(words) == 2 {
		protocol := d.child(n, "protocol", field.Text, words[0]).Value
		_, err := base64.StdEncoding.DecodeString(d.child(n, "data", field.Text, words[1]).Value)
		if err == nil && (letter | digit).spans(protocol) {
			return
		}
	}
	d.spoil(n, "a protocol such as mikey, a space and base64 data", "RFC 4567 3.1")
}

// nameEncodings gives each a=fmtp of a medium the encoding of its payload type's a=rtpmap.
func (d *description) nameEncodings(media *field.Node) {
	var encodings [128]string
	for _, name := range [...]string{"rtpmap", "fmtp"} {
		for _, n := range media.Children {
			if !n.Named(name) || n.Kind != field.Number {
				continue
			}
			switch payload, err := strconv.ParseUint(n.Value, 10, 7); {
			case err != nil:
			case name == "rtpmap":
				encodings[payload] = n.Text("encoding")
			case encodings[payload] != "":
				d.add(n, "encoding", encodings[payload], field.Token, n.Span)
			}
		}
	}
}
