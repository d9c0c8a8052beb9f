package ss

import (
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const maxBacklog = 200

// receive logs a packet, and returns its message if that is a new one.
func (s *Sim) receive(packet transport.Packet) *Message {
	if packet.Plane == transport.HTTP || packet.Plane == transport.Sealed {
		return s.receiveWeb(packet)
	}
	if packet.Plane == transport.Refused {
		s.receiveRefused(packet)
		return nil
	}
	if packet.Plane != transport.Signalling {
		return s.receiveMedia(packet)
	}
	sip := s.network.Receive(packet)
	entry := &logEntry{Packet: packet, direction: reports.FromClient, fields: sip.Message, summary: summarise(sip)}
	m := &Message{fields: sip.Message, sip: sip, sim: s, entry: entry, routine: routine(sip)}
	if sip.Kind == stack.Request && m.routine && s.inStorm(m) {
		return nil
	}
	s.wire.add(entry)
	switch sip.Kind {
	case stack.KeepAlive:
		return nil
	case stack.Retransmission:
		entry.note = "retransmission"
		return nil
	case stack.Request:
		m.noticed = s.network.Core.Inspect(sip)
		s.noteSetUp(m)
	}
	m.context = s.network.Context(sip)
	if sip.Refusal != "" {
		s.answerByDefault(m)
		s.refuseProtection(m.String(), entry, sip.Protection...)
	}
	m.noticed = append(m.noticed, sip.Protection...)
	return m
}

// routine reports whether a real client may send the message without being asked.
func routine(m *stack.Message) bool {
	if m.Kind != stack.Request {
		return m.Kind != stack.Unreadable
	}
	if mcptt.Neighbour(m) != "" {
		return true
	}
	switch m.Method() {
	case "REGISTER", "PUBLISH", "SUBSCRIBE", "OPTIONS", "ACK", "PRACK":
		return true
	case "UPDATE", "INVITE": // a session refresh, or a pre-established session
		return m.Dialog != nil && !m.Has("body/mcptt-info") || aboutSession(m)
	case "BYE":
		return aboutSession(m)
	case "MESSAGE": // a report of location or of MBMS reception
		return !m.Has("body/mcptt-info/alert-ind") && (m.Has("body/location-info") || m.Has("body/mbms-usage-info"))
	}
	return false
}

// setAside deals with a message for which no step is waiting. A request gets
// its ordinary answer at once, so that the client is not held up, and a later
// step can still take it.
func (s *Sim) setAside(m *Message) {
	m.entry.note = "no step waited for it"
	s.answerByDefault(m)
	if len(s.backlog) == maxBacklog {
		s.dismiss(s.backlog[0])
		s.backlog = slices.Delete(s.backlog, 0, 1)
	}
	s.backlog = append(s.backlog, m)
}

func (s *Sim) answerByDefault(m *Message) {
	if m.media != nil {
		m.media.AnswerUnasked()
	}
	if m.http != nil {
		s.answerHTTP(m)
	}
	if m.isRequest() && (m.sip.Answered() == 0 || m.sip.Method() == "ACK") {
		m.noticed = append(m.noticed, s.network.Answer(m.sip)...)
	}
}

// sweep judges what no step has taken, and empties the backlog.
func (s *Sim) sweep() {
	for _, m := range s.backlog {
		s.dismiss(m)
	}
	s.backlog = nil
}

// beforeAction keeps what came before a user action from passing for its
// result. With no upper tester, the action's time is not known.
func (s *Sim) beforeAction() {
	if s.pixit.Driver == settings.DriverNone {
		return
	}
	s.drain()
	s.backlog = slices.DeleteFunc(s.backlog, func(m *Message) bool {
		if isResponse(m) || m.Is(ACK) || m.Is(FloorAck) || m.isMedia(media.Speech) {
			return false // it follows from what the network sent
		}
		s.dismiss(m)
		return true
	})
}

// dismiss judges a message that no step took. A routine one can only warn:
// its own case judges it.
func (s *Sim) dismiss(m *Message) {
	if s.phase == reports.Postamble {
		return
	}
	if m.media != nil {
		s.dismissMedia(m)
		return
	}
	findings := append(s.syntaxOf(m), m.noticed...)
	if m.routine {
		for i := range findings {
			findings[i].Severity = verdict.Warning
		}
	} else if m.sip.Kind != stack.Unreadable || len(findings) == 0 {
		findings = []verdict.Finding{{
			Severity: verdict.Failure, Basis: verdict.Core, Reference: "case " + s.testCase.id, Path: "Method",
			Expected: "no such request, since nothing called for one", Got: m.String(),
		}}
	}
	if len(findings) > 0 {
		s.report(m.String()+" that no step waited for", m.entry, findings...)
	}
}

// A storm is this many routine requests of one kind within stormWindow.
const (
	stormSize   = 50
	stormWindow = 5 * time.Second
)

type stormWatch map[string]*burst

type burst struct {
	since time.Time
	count int
}

// inStorm answers a request that is part of a storm, and keeps it out of the
// record. The storm is one finding.
func (s *Sim) inStorm(m *Message) bool {
	kind := m.entry.summary
	if kind == "ACK" {
		return false
	}
	if s.storm == nil {
		s.storm = stormWatch{}
	}
	b := s.storm[kind]
	if b == nil || b.count < stormSize && time.Since(b.since) > stormWindow {
		b = &burst{since: time.Now()}
		s.storm[kind] = b
	}
	b.count++
	if b.count == stormSize {
		s.report("refresh storm", m.entry, verdict.Finding{
			Severity: verdict.Table.Severity(s.pixit.Profile == settings.ProfileTable), Basis: verdict.Table,
			Path: "Expires", Reference: "RFC 3261 10.2.4; RFC 3903 4.3; RFC 6665 4.1.2.2",
			Expected: "a refresh only as the granted lifetime nears its end",
			Got:      fmt.Sprintf("%d %s requests in %s; later ones are answered and not recorded", b.count, kind, time.Since(b.since).Round(time.Millisecond)),
		})
	}
	if b.count <= stormSize || kind == "REGISTER" && deregisters(m) {
		return false
	}
	s.wire.mute(true)
	defer s.wire.mute(false)
	s.network.Answer(m.sip)
	return true
}
