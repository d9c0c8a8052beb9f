package ss

import (
	"encoding/binary"
	"fmt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// receiveRefused reports an ESP packet, a TLS handshake or a connection that went no further.
func (s *Sim) receiveRefused(packet transport.Packet) {
	entry := refusedEntry(packet)
	s.wire.add(entry)
	s.report(entry.summary, entry, *packet.Why)
}

func refusedEntry(packet transport.Packet) *logEntry {
	entry := &logEntry{Packet: packet, direction: reports.FromClient, summary: "failed TLS handshake", note: "refused"}
	if packet.Why.Path == transport.TooManyPath {
		entry.summary = "connection"
	} else if packet.ESP {
		// Only the header is shown, since no secret in the rest could be masked.
		entry.summary, entry.Data = "ESP packet", fmt.Appendf(nil, "SPI %d, sequence number %d, %d octets",
			binary.BigEndian.Uint32(packet.Data), binary.BigEndian.Uint32(packet.Data[4:]), len(packet.Data))
	}
	entry.fields = &field.Message{Node: &field.Node{}, Raw: entry.Data}
	return entry
}

// blameSetUp ends a case without a judgement if the client, which has not
// registered in time, and the simulator found no protection in common.
func (s *Sim) blameSetUp(timeOut string) {
	for _, f := range s.record.Findings {
		if !s.Registered() && (f.Path == transport.HandshakePath || f.Path == ims.AlgorithmsPath) {
			s.stop(verdict.Inconc, "%s: expected %s, got %s", timeOut, f.Expected, f.Got)
		}
	}
}
