package run

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

const maxBacklog = 200

// setAside deals with a message for which no step is waiting. It is answered as
// serve answers it, so that the client is not held up, and a later step can still take it.
func (x *Execution) setAside(m *Message) {
	m.Entry.Note = "no step waited for it"
	if m.IsControl(floor.Request) && x.Network.Media.Scripted {
		x.answerLater(m)
	} else {
		m.Early = true
		x.Answer(m)
	}
	if len(x.Backlog) == maxBacklog {
		x.dismiss(x.Backlog[0])
		x.Backlog = slices.Delete(x.Backlog, 0, 1)
	}
	x.Backlog = append(x.Backlog, m)
}

// answerLater gives the case time to take a Floor Request, which may have overtaken
// the SIP message that a step waits for. Nor does it change what the user is being asked about.
func (x *Execution) answerLater(m *Message) {
	x.Network.Stack.After(x.PIXIT.Floor.InFlight, func() {
		switch {
		case m.taken:
		case x.busy():
			x.answerLater(m)
		default:
			x.Network.Answer(m.Message)
		}
	})
}

// Sweep judges what no step has judged, and empties the backlog.
func (x *Execution) Sweep() {
	for _, m := range x.taken {
		if m.tables == nil {
			x.warn(m, "")
		}
	}
	for _, m := range x.Backlog {
		x.dismiss(m)
	}
	for _, missing := range x.Network.Overdue() {
		missing.Finding.Severity = verdict.Warning
		x.Report("time-out after the "+missing.Name, nil, missing.Finding)
	}
	x.taken, x.Backlog = nil, nil
}

// beforeAction keeps what came before a user action from passing for its
// result. With no upper tester, the action's time is not known.
func (x *Execution) beforeAction() {
	if x.PIXIT.Driver == settings.DriverNone {
		return
	}
	x.Drain()
	x.passedOver = nil
	x.Backlog = slices.DeleteFunc(x.Backlog, func(m *Message) bool {
		ack := m.Class.Procedure == classify.Acknowledgement && m.SIP.Answered().Success() && !m.Class.OfSession
		if m.IsResponse() || ack || m.IsControl(floor.Ack) || m.Speech == history.TalkBurst {
			return false // it follows from what the network sent
		}
		x.dismiss(m)
		x.passedOver = append(x.passedOver, m)
		return true
	})
}

// dismiss judges a message that no step took. A client may give up the floor, or
// ask about its queue, when it likes.
func (x *Execution) dismiss(m *Message) {
	const untaken = " that no step waited for"
	uncalled := verdict.Finding{Severity: verdict.Failure, Basis: verdict.Core, Reference: x.Reference(), Got: m.String()}
	switch {
	case x.Phase == reports.Postamble:
	case m.Routine:
		x.warn(m, untaken)
	case m.SIP != nil && (m.SIP.Kind != stack.Unreadable || len(m.Fields.Faults) == 0):
		uncalled.Path, uncalled.Expected = "Method", "no such request, since nothing called for one"
		x.Report(m.String()+untaken, m.Entry, uncalled)
	default:
		m.SyntaxOnly, uncalled.Path, uncalled.Expected = true, floor.MCPT, "no Floor Request, since the user made none"
		j := x.judged(m, judge.Demand{})
		if m.IsControl(floor.Request) {
			j.Notice(uncalled)
		}
		x.Report(m.String()+untaken, m.Entry, j.Findings...)
		if m.Control != nil {
			m.SyntaxOnly = false
			x.warn(m, untaken)
		}
	}
}

// warn judges a message by the table that picks it. That is not what the case is
// about, so it can only warn: the message's own case judges it.
func (x *Execution) warn(m *Message, suffix string) {
	if x.Phase == reports.Postamble {
		return
	}
	j := x.judged(m, judge.Demand{})
	for i := range j.Findings {
		j.Findings[i].Severity = verdict.Warning
	}
	x.Report(j.Heading(m.String())+suffix, m.Entry, j.Findings...)
}
