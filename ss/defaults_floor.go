package ss

import (
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

const intrusionRule = "TS 24.380 6.2.4.3, 6.2.4.5"

// receiveMedia logs a packet of the media plane, and returns its message if it
// has one that is new. Several in one datagram go to the backlog, in order.
func (s *Sim) receiveMedia(packet transport.Packet) *Message {
	packet, refusal := s.network.Media.Unprotect(packet)
	entry := mediaEntry(packet, reports.FromClient)
	if refusal != nil {
		entry.unlisted = false
		s.wire.add(entry)
		s.refuseProtection("media", entry, *refusal)
		return nil
	}
	var news []*Message
	for _, in := range s.network.Media.Receive(packet) {
		entry.unlisted = false
		if in.Kind == media.Retransmission {
			entry.note = "retransmission"
			continue
		}
		m := &Message{fields: in.Message, media: in, sim: s, entry: entry, routine: !s.network.Media.Scripted}
		m.context = templates.Context{PIXIT: s.pixit, Live: true, Values: in.Session.Values()}
		if in.Kind == media.Speech {
			m.noticed = s.syntaxOf(m)
		}
		news = append(news, m)
	}
	s.wire.add(entry)
	if len(news) == 1 {
		return news[0]
	}
	for _, m := range news {
		s.setAside(m)
	}
	return nil
}

func (s *Sim) syntaxOf(m *Message) []verdict.Finding {
	syntax, _ := s.templates.Match(m.fields, "", m.context) // no table, no error
	return syntax.Findings
}

// dismissMedia judges a message of the media plane that no step took. A client
// may give up the floor, or ask about its queue, when it likes.
func (s *Sim) dismissMedia(m *Message) {
	findings := s.syntaxOf(m)
	unexpected := verdict.Finding{Severity: verdict.Failure, Basis: verdict.Core, Got: m.String()}
	switch {
	case m.routine:
		for i := range findings {
			findings[i].Severity = verdict.Warning
		}
	case m.Is(intrusion):
		unexpected.Path, unexpected.Reference, unexpected.Expected = intrusion.path, intrusionRule, "no "+intrusion.name
		findings = []verdict.Finding{unexpected}
	case m.Is(FloorRequest):
		unexpected.Path, unexpected.Reference, unexpected.Expected = floor.MCPT, "case "+s.testCase.id, "no Floor Request, since the user made none"
		findings = append(findings, unexpected)
	}
	if len(findings) > 0 {
		s.report(m.String()+" that no step waited for", m.entry, findings...)
	}
}

// mediaEntry lists control messages and the start of our talk bursts. Other
// packets are only captured, unless something is found in them.
func mediaEntry(packet transport.Packet, direction reports.Direction) *logEntry {
	entry := &logEntry{Packet: packet, direction: direction, summary: "RTP"}
	if !floor.Holds(packet.Data) {
		const marker = 0x80
		entry.unlisted = direction == reports.FromClient || packet.Data[1]&marker == 0
		if len(packet.Data) < 2 || packet.Data[0]>>6 != 2 || floor.IsRTCP(packet.Data) {
			entry.summary = "unreadable media plane message"
		}
		return entry
	}
	var names []string
	for _, m := range floor.Scan(packet.Data) {
		names = append(names, floor.Name(m))
	}
	entry.summary = textfile.Clip(strings.Join(names, ", "), 2*maxName)
	return entry
}

// mediaText gives the fields of each control message in a datagram.
func mediaText(data []byte) string {
	if !floor.Holds(data) {
		return fmt.Sprintf("%d octets", len(data))
	}
	var lines []string
	for _, m := range floor.Scan(data) {
		lines = append(lines, floor.Summary(m))
	}
	return strings.Join(lines, "\n")
}
