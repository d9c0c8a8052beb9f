package ss

import (
	"net/http"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// HTTP is any HTTP request whose path starts with prefix.
func HTTP(prefix string) Event {
	return httpEvent("HTTP request for "+prefix, func(r *web.Request) bool { return strings.HasPrefix(r.Path(), prefix) })
}

func httpEvent(name string, test func(*web.Request) bool) Event {
	return Event{name: name, path: "Request-URI", matches: func(m *Message) bool { return m.http != nil && test(m.http) }}
}

// Status returns the final status with which the network has answered a
// request, over SIP or HTTP, or 0.
func (m *Message) Status() int {
	switch {
	case m.http != nil && m.http.Response != nil:
		return m.http.Response.Status
	case m.isRequest():
		return int(m.sip.Answered())
	}
	return 0
}

// receiveWeb logs a packet of the HTTP services, and returns its request if it
// is one. A client may send any of them without being asked.
func (s *Sim) receiveWeb(packet transport.Packet) *Message {
	entry := &logEntry{Packet: packet, direction: reports.FromClient, unlisted: packet.Plane == transport.Sealed}
	if entry.unlisted {
		s.wire.add(entry)
		return nil
	}
	r := s.network.Web.Receive(packet)
	if r == nil {
		return nil
	}
	entry.Data, entry.fields, entry.summary = r.Masked(s.pixit.SignIn.Password), r.Message, r.String()
	s.wire.add(entry)
	return &Message{fields: r.Message, http: r, sim: s, entry: entry, routine: true, context: s.network.WebContext(r)}
}

// answerHTTP gives a request its service's answer, unless it has had it.
func (s *Sim) answerHTTP(m *Message) {
	if m.http.Response != nil {
		return
	}
	s.network.Web.Answer(m.http)
	m.noticed = append(m.noticed, m.http.Response.Findings...)
	if m.Status() == http.StatusOK && m.http.Path() == idms.AuthenticationPath {
		s.User.fillInLoginForm()
	}
}

// acceptHTTP ends the case if the service refused the request for a fault.
func (s *Sim) acceptHTTP(m *Message) {
	if len(m.http.Faults) > 0 || verdict.Of(m.http.Response.Findings) == verdict.Fail {
		s.refused("the client's " + m.String() + " was refused")
	}
}

// refused ends a case that a refusal leaves no way on. It cannot pass.
func (s *Sim) refused(why string) {
	if s.phase == reports.Body && s.record.Verdict != verdict.Fail {
		s.conclude(verdict.Inconc, why)
	}
	s.giveUp(why)
}
