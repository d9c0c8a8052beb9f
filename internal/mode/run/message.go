package run

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// Message is a message from the client, on its way through a case.
type Message struct {
	*network.Message
	// Routine marks what a client may send without being asked.
	Routine bool
	// Early is true if it was answered before a step took it.
	Early bool

	// taken is true once a step has it, and tables are those that have judged it.
	taken  bool
	tables []string
}

// String names the message, as in "INVITE" or "200 OK to BYE".
func (m *Message) String() string {
	if m.Fields.Has("Status-Code") {
		const maxMethod = 40
		return m.Name + " to " + textfile.Clip(cmp.Or(m.Fields.Text("CSeq/method"), "nothing"), maxMethod)
	}
	return m.Name
}

// IsRequest reports whether the message is a SIP request.
func (m *Message) IsRequest() bool { return m.SIP != nil && m.SIP.Kind == stack.Request }

// IsResponse reports whether the message is a SIP response to a request of the network's.
func (m *Message) IsResponse() bool { return m.SIP != nil && m.SIP.Kind == stack.Response }

// IsControl reports whether the message is that control message of the media plane.
func (m *Message) IsControl(name string) bool { return m.Control != nil && m.Name == name }

// receive logs a packet, and returns its message if that is a new one. Several
// in one datagram go to the backlog, in order.
func (x *Execution) receive(packet transport.Packet) *Message {
	entry, received := x.Network.Receive(packet)
	x.life.heard(entry, received)
	var news []*Message
	for _, r := range received {
		m := &Message{Message: r, Routine: x.routine(r)}
		if m.IsRequest() && m.Routine && x.inStorm(m) {
			return nil
		}
		news = append(news, m)
	}
	if entry != nil {
		x.wire.add(entry)
	}
	if news = slices.DeleteFunc(news, x.admit); len(news) == 1 {
		return news[0]
	}
	for _, m := range news {
		x.setAside(m)
	}
	return nil
}

// admit does what no step has a say in, and reports whether that leaves a step nothing to take.
func (x *Execution) admit(m *Message) (dealtWith bool) {
	scripted := x.Network.Media.Scripted
	switch {
	case m.Entry.Plane == transport.Refused:
		x.Report(m.Name, m.Entry, m.Noticed...)
		return true
	case m.Untrusted && m.SIP == nil && m.Noticed[0].Path == "RTP" && !scripted: // no step is about it
		return false
	case m.Untrusted: // nothing that follows from it could be judged
		x.Answer(m)
		m.Entry.Note = "refused"
		if x.Report(m.String(), m.Entry, m.Noticed...); x.Phase != reports.Postamble {
			x.Refused("the protection of the client's " + m.String() + " was refused")
		}
		return m.SIP == nil
	case m.Control != nil && !scripted:
		x.Answer(m)
	case m.Speech == history.TalkBurst:
		m.Noticed = x.judged(m, judge.Demand{}).Findings
	case m.IsRequest() && x.Received != nil:
		x.Received(m)
	}
	return false
}

func (x *Execution) routine(m *network.Message) bool {
	switch {
	case m.HTTP != nil:
		return true
	case m.SIP == nil:
		return !x.Network.Media.Scripted
	case m.SIP.Kind != stack.Request:
		return m.SIP.Kind != stack.Unreadable
	case m.Class.Service.Other(), m.Class.OfSession && m.Class.Procedure != classify.InDialog:
		return true
	}
	switch m.Class.Procedure {
	case classify.Reinvite, classify.Update: // a session refresh
		return m.SIP.Dialog != nil && !m.Fields.Has("body/mcptt-info")
	case classify.Registration, classify.Capabilities, classify.Acknowledgement, classify.LocationReport, classify.MBMSReport:
		return true
	default:
		return slices.Contains([]string{"PUBLISH", "SUBSCRIBE", "PRACK"}, m.SIP.Method())
	}
}

// Take gives a message to the present step, with what was noticed of it.
func (x *Execution) Take(m *Message) {
	m.Entry.Note, m.taken, x.Unanswered = "", true, false
	x.life.took(m, len(x.record.Steps))
	if len(x.taken) < maxLogged {
		x.taken = append(x.taken, m)
	}
	x.reportNoticed(m)
}

func (x *Execution) reportNoticed(m *Message) {
	x.Report(m.String(), m.Entry, m.Noticed...)
	m.Noticed = nil
}

// Answer answers a message as serve would.
func (x *Execution) Answer(m *Message) { x.answer(m, x.Network.Answer) }

// Accept gives a step's message its ordinary answer, unless it has had one.
func (x *Execution) Accept(m *Message) {
	x.Step()
	if m.Control == nil { // the case answers that itself, or the network has
		x.answer(m, x.Network.Accept)
	}
	x.reportNoticed(m)
	x.CheckNetwork()
}

func (x *Execution) answer(m *Message, how func(*network.Message) []verdict.Finding) {
	unanswered := m.HTTP != nil && m.HTTP.Response == nil
	m.Noticed = append(m.Noticed, how(m.Message)...)
	if unanswered && m.HTTP.Response.Status == http.StatusOK && m.HTTP.Path() == idms.AuthenticationPath {
		x.fillInLoginForm()
	}
}

func (x *Execution) judged(m *Message, d judge.Demand) judge.Judgement {
	j, err := judge.Message(x.config.Templates, m.Fields, &m.Known, d)
	if err != nil {
		x.Stop(verdict.Error, "the check could not be made: %v", err)
	}
	return j
}

// Match judges a message for the present step. A lab's own table that picks the
// message, and starts from no other, judges it too.
func (x *Execution) Match(m *Message, d judge.Demand) (judge.Judgement, error) {
	set := x.config.Templates
	if d.Explain = true; x.config.Matched != nil {
		x.config.Matched(m.Fields, d.Table, d.Context(&m.Known))
	}
	j, err := judge.Message(set, m.Fields, &m.Known, d)
	if err != nil {
		return j, err
	}
	x.keep(m, j)
	if own := set.PickOwn(m.Fields, m.Context); own != "" && !m.SyntaxOnly && !slices.Contains(m.tables, own) && set.Base(own) == "" {
		also := x.judged(m, judge.Demand{Table: own, Values: d.Values, Explain: true})
		x.keep(m, also)
		j.Notice(also.Findings...)
	}
	return j, nil
}

func (x *Execution) keep(m *Message, j judge.Judgement) {
	x.excuseLeftover(m, j.Findings)
	if x.Checked(); j.Table != "" {
		m.tables = append(m.tables, j.Table)
		x.keepMatch(m.Entry, x.tables.Record(x.config.Templates, j.Table, j.Outcome))
	}
	x.Report(j.Heading(m.String()), m.Entry, j.Findings...)
	x.LeaveUnchecked(j.Unchecked...)
}
