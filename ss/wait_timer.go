package ss

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// timerTolerance is the share by which a client's timer may run short.
const timerTolerance = 0.1

// Time returns when the message came.
func (m *Message) Time() time.Time { return m.in.Entry.Time }

// ReceiveAfter waits for an event that the client must hold back for a timer,
// as the clause in rule demands. The timer cannot have started before since.
func (s *Sim) ReceiveAfter(since time.Time, timer time.Duration, rule string, event Event) *Message {
	earliest := since.Add(timer - time.Duration(float64(timer)*timerTolerance))
	tooLateToTell := time.Now().After(earliest)
	m := s.Receive(event.Within(timer + s.timeout([]Event{event})))
	switch {
	case m.Time().Before(earliest):
		s.x.Report(m.String()+" against its timer", m.in.Entry, verdict.Finding{
			Severity: verdict.Failure, Basis: verdict.Core, Reference: rule, Path: event.path,
			Expected: fmt.Sprintf("no %s until a timer of %s has run out", event.name, timer),
			Got:      fmt.Sprintf("one after at most %s", m.Time().Sub(since).Round(time.Millisecond)),
		})
	case tooLateToTell:
		s.x.LeaveUnchecked(verdict.Unchecked{Path: event.path, Reason: fmt.Sprintf("the timer of %s ran out during the steps before", timer)})
	}
	return m
}

// ReceiveUnconfirmed waits for an event that only an unconfirmed reading of
// the clause in rule demands. After a time-out it warns, and returns nil.
func (s *Sim) ReceiveUnconfirmed(rule string, event Event) *Message {
	began := time.Now()
	m := s.Optional(event)
	if m == nil {
		s.x.Report("time-out", nil, verdict.Finding{
			Severity: verdict.Warning, Basis: verdict.Unconfirmed, Reference: rule, Path: event.path,
			Expected: fmt.Sprintf("%s within %s", event.name, s.timeout([]Event{event})), Got: cmp.Or(strings.Join(s.x.Meanwhile(began, s.is(event)), ", "), "nothing"),
		})
	}
	return m
}
