package ss

import (
	"bytes"
	"slices"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxLogged bounds the log of a case whose client floods it. It bounds the
// packets that are only captured apart, so that speech crowds out no message.
const maxLogged = 5000

// wireLog is the messages of one case.
type wireLog struct {
	mu       sync.Mutex
	entries  []*logEntry
	unlisted int
	muted    bool
}

type logEntry struct {
	transport.Packet
	direction reports.Direction
	fields    *field.Message // of a received message
	summary   string
	note      string
	// unlisted keeps a packet, such as one of RTP, to the capture.
	unlisted bool
}

func (l *wireLog) add(entry *logEntry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.muted:
	case entry.unlisted && l.unlisted < maxLogged:
		l.unlisted++
		l.entries = append(l.entries, entry)
	case !entry.unlisted && len(l.entries)-l.unlisted < maxLogged:
		l.entries = append(l.entries, entry)
	}
}

func (l *wireLog) sent(packet transport.Packet) { l.add(sentEntry(packet)) }

// sentEntry names what the network sends.
func sentEntry(packet transport.Packet) *logEntry {
	if packet.Plane == transport.Media {
		return mediaEntry(packet, reports.ToClient)
	}
	return &logEntry{Packet: packet, direction: reports.ToClient, summary: startOf(packet.Data), unlisted: packet.Plane == transport.Sealed}
}

// startOf names a message of our own by its first line.
func startOf(data []byte) string {
	line, _, _ := bytes.Cut(data, []byte("\r\n"))
	first, rest, found := bytes.Cut(line, []byte(" "))
	switch {
	case !found:
		return "keep-alive"
	case string(first) == "SIP/2.0", string(first) == "HTTP/1.1":
		return string(rest)
	}
	return string(first)
}

func (l *wireLog) mute(muted bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.muted = muted
}

// close returns the entries in the order that they crossed the wire.
func (l *wireLog) close() []*logEntry {
	l.mute(true)
	slices.SortStableFunc(l.entries, byTime)
	return l.entries
}

// listed returns the entries so far that are shown as messages, in the order of close.
func (l *wireLog) listed() []*logEntry {
	l.mu.Lock()
	defer l.mu.Unlock()
	entries := slices.DeleteFunc(slices.Clone(l.entries), func(e *logEntry) bool { return e.unlisted })
	slices.SortStableFunc(entries, byTime)
	return entries
}

func byTime(a, b *logEntry) int { return a.Time.Compare(b.Time) }

// captured is false for what the capture has within TLS, and for what was never opened.
func (e *logEntry) captured() bool {
	return e.Plane != transport.HTTP && e.Protocol != transport.TLS && e.Plane != transport.Refused
}

func (e *logEntry) packet() reports.Packet {
	p := reports.Packet{Time: e.Time, Stream: e.Protocol != transport.UDP, From: e.Remote, To: e.Local, Data: e.Data}
	if e.Protected != nil {
		p.Data = e.Protected
	}
	if e.direction == reports.ToClient {
		p.From, p.To = p.To, p.From
	}
	return p
}

func (e *logEntry) message() reports.Message {
	p := e.packet()
	text, exact := evidence.Mask(e.Data, e.fields)
	if e.Plane == transport.Media {
		text, exact = mediaText(e.Data), e.Data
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
		Time: e.Time, Direction: e.direction, Transport: carrier, From: p.From.String(), To: p.To.String(),
		Summary: e.summary, Note: e.note, Text: text, Bytes: exact,
	}
}
