package ss

import (
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// repetition is the rule by which a client repeats a message.
type repetition struct {
	settings.Retransmission
	number, clause string
}

func (s *Sim) repetitionOf(m *Message) repetition {
	switch p := s.pixit.Floor; {
	case m.Is(FloorRequest):
		return repetition{p.Request, "101", "TS 24.380 6.2.4.4"}
	case m.Is(FloorRelease):
		return repetition{p.Release, "100", "TS 24.380 6.2.4.6"}
	case m.Is(FloorQueuePositionRequest):
		return repetition{p.QueuePosition, "104", "TS 24.380 6.2.4.9"}
	}
	s.x.Stop(verdict.Error, "a client does not repeat a %s on a floor control timer", m)
	return repetition{}
}

// CheckRepeats leaves a floor control message unanswered, and checks that the
// client repeats it on its timer, and stops at its counter's limit.
func (s *Sim) CheckRepeats(first *Message) {
	r, items, session := s.repetitionOf(first), s.pixit.Floor, first.in.Session
	name, timer, counter := floor.Name(first.in.Fields), "T"+r.number, "C"+r.number
	slack := r.Timer * time.Duration(items.Tolerance) / 100
	find := func(basis verdict.Basis, path, expected, got string) {
		if s.pixit.Link.Lossy {
			s.x.Stop(verdict.Inconc, "expected %s, got %s; the link may have lost or repeated a copy (ss_lossy_link)", expected, got)
		}
		s.x.Report("retransmissions", first.in.Entry, verdict.Finding{
			Severity: basis.Severity(true), Basis: basis, Reference: r.clause, Path: "MCPT/" + path, Expected: expected, Got: got,
		})
	}
	// The client may move on to another message, which has copies of its own.
	copies := session.Copies()
	has := func(count int) func() bool {
		return func() bool {
			if now := session.Copies(); now[0].Equal(first.in.Entry.Time) {
				copies = now
			}
			return len(copies) >= count
		}
	}
	// A delay can make the first copy late, but none was sent before the user acted.
	earliest := first.in.Entry.Time.Add(-items.Delay)
	if s.pixit.Driver != settings.DriverNone && s.floorAction.After(earliest) {
		earliest = s.floorAction
	}
	s.x.Checked()
	for n := 1; n < r.Limit; n++ {
		longest := r.Timer + slack + items.Delay
		if !s.x.ServeUntil(copies[n-1].Add(longest), has(n+1)) {
			find(verdict.Core, timer, fmt.Sprintf("the %s %d times, %s apart (ue_c%s, ue_t%[4]s)", name, r.Limit, r.Timer, r.number),
				fmt.Sprintf("%d, and then none for %s", n, longest))
			return
		}
		if copies[n].Sub(earliest) < time.Duration(n)*(r.Timer-slack) {
			find(verdict.Core, timer, fmt.Sprintf("copies of the %s %s apart (ue_t%s)", name, r.Timer, r.number),
				fmt.Sprintf("copy %d only %s after the first", n+1, copies[n].Sub(copies[0]).Round(time.Millisecond)))
			return
		}
	}
	// Whether the counter includes the first copy is not confirmed, so one more only warns.
	for extra, basis := range []verdict.Basis{verdict.Unconfirmed, verdict.Core} {
		count := r.Limit + extra + 1
		if !s.x.ServeUntil(copies[count-2].Add(r.Timer+slack+s.pixit.Silence), has(count)) {
			s.x.Doubt()
			return
		}
		find(basis, counter, fmt.Sprintf("the %s %d times in all (ue_c%s)", name, r.Limit, r.number), fmt.Sprintf("%d or more", count))
	}
}
