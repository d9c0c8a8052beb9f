// Package mutate removes, changes, duplicates and adds fields in the bytes of a
// message. It offers many guesses at each edit, and its caller keeps those that
// have the effect that it wants.
package mutate

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/httpscan"
)

// Protocol says which scanner reads a message.
type Protocol uint8

// The protocols.
const (
	SIP Protocol = iota
	HTTP
	Floor
)

// Message is a scanned message that can be scanned again with other bytes.
type Message struct {
	*field.Message
	Protocol Protocol
	release  int
}

// Rescan reads a message afresh from its bytes, as a datagram.
func Rescan(m *field.Message, release int) Message {
	switch {
	case m.Has("SIP-Version"):
		return Message{Protocol: SIP, release: release}.With(string(m.Raw))
	case m.Has("HTTP-Version"):
		return Message{Protocol: HTTP}.With(string(m.Raw))
	default:
		return Message{Protocol: Floor}.With(string(m.Bytes(m.Node)))
	}
}

// With scans other bytes of the same protocol.
func (m Message) With(text string) Message {
	switch raw := []byte(text); m.Protocol {
	case SIP:
		m.Message = scan.SIP(raw, scan.Options{Release: m.release})
	case HTTP:
		m.Message = httpscan.Request(raw)
	case Floor:
		m.Message = &field.Message{Raw: raw, Node: &field.Node{Broken: true}}
		if all := floor.Scan(raw); len(all) > 0 {
			m.Message = all[0]
		}
	}
	return m
}

const (
	crlf      = "\r\n"
	emptyLine = crlf + crlf
)

var contentLength = regexp.MustCompile(`\r\nContent-Length: *\d+`)

// framed makes the length that a message states true again.
func (m Message) framed(text string) string {
	if m.Protocol == Floor {
		if len(text) < 4 {
			return text
		}
		return text[:2] + string(binary.BigEndian.AppendUint16(nil, uint16(len(text)/4-1))) + text[4:] //nolint:gosec // a datagram is short
	}
	head, body, _ := strings.Cut(text, emptyLine)
	if len(body) == len(m.Bytes(m.First("body"))) {
		return text
	}
	return contentLength.ReplaceAllString(head, "\r\nContent-Length: "+strconv.Itoa(len(body))) + emptyLine + body
}
