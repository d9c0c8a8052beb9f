package ss

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Receive waits for one of the alternatives; a message that fits several is
// the first of them. A time-out is a finding, and ends the case.
func (s *Sim) Receive(alternatives ...Event) *Message {
	m, _ := s.require(alternatives)
	return m
}

// Interleave waits for all of the events, in any order.
func (s *Sim) Interleave(events ...Event) {
	for left := slices.Clone(events); len(left) > 0; {
		_, which := s.require(left)
		left = slices.Delete(left, which, which+1)
	}
}

// Optional waits like Receive, but returns nil after a time-out.
func (s *Sim) Optional(alternatives ...Event) *Message {
	m, which := s.await(s.timeout(alternatives), alternatives)
	if m != nil {
		s.take(m, alternatives[which])
	}
	return m
}

// Silence checks that none of the events comes for a while. The rule is the
// clause that forbids them.
func (s *Sim) Silence(duration time.Duration, rule string, events ...Event) {
	m, which := s.await(duration, events)
	s.checked()
	if m == nil {
		return
	}
	s.report("expected silence", m.entry, verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: rule, Path: events[which].path,
		Expected: fmt.Sprintf("no %s for %s", events[which].name, duration), Got: m.String(),
	})
	s.answerByDefault(m)
}

func (s *Sim) require(events []Event) (*Message, int) {
	timeout := s.timeout(events)
	s.step()
	defer s.sayAwaited(timeout, s.awaited(events))()
	m, which := s.await(timeout, events)
	if m == nil {
		s.timedOut(timeout, events)
	}
	s.checked()
	s.take(m, events[which])
	return m, which
}

func (s *Sim) take(m *Message, e Event) {
	m.entry.note, s.User.unanswered = "", false
	s.reportNoticed(m)
	if e.then != nil {
		e.then(m)
	}
}

func (s *Sim) reportNoticed(m *Message) {
	s.report(m.String(), m.entry, m.noticed...)
	m.noticed = nil
}

func (s *Sim) timeout(events []Event) time.Duration {
	var longest time.Duration
	for _, e := range events {
		usual := s.pixit.StepTimeout
		if e.first {
			usual = s.pixit.BootTimeout
		}
		longest = max(longest, cmp.Or(e.timeout, usual))
	}
	return longest
}

// await returns the first message that is one of the events, or nil. The time
// runs from when the user has done all that was asked.
func (s *Sim) await(timeout time.Duration, events []Event) (*Message, int) {
	s.step()
	if m, which := s.fromBacklog(events); m != nil {
		return m, which
	}
	var expired <-chan time.Time
	var since time.Time
	for {
		if expired == nil && !s.User.busy() {
			expired, since = time.After(timeout), time.Now()
		}
		m, late := s.next(expired)
		if late { // on a busy machine, a message that came in time may still be queued
			s.drain()
			s.record.Waited += timeout.Seconds()
			return s.fromBacklog(events)
		}
		if m != nil {
			if which := slices.IndexFunc(events, m.Is); which >= 0 {
				if events[which].timeout > 0 && expired != nil { // it follows a timer of the client's
					s.record.Waited += time.Since(since).Seconds()
				}
				return m, which
			}
			s.setAside(m)
		} else if m, which := s.fromBacklog(events); m != nil { // one of several in a datagram
			return m, which
		}
	}
}

func (s *Sim) fromBacklog(events []Event) (*Message, int) {
	for i, m := range s.backlog {
		if which := slices.IndexFunc(events, m.Is); which >= 0 {
			s.backlog = slices.Delete(s.backlog, i, i+1)
			return m, which
		}
	}
	return nil, 0
}

// serve serves one thing that has happened, for which no step is waiting.
func (s *Sim) serve() {
	if m, _ := s.next(nil); m != nil {
		s.setAside(m)
	}
}

// drain serves the packets that are queued now.
func (s *Sim) drain() {
	for range len(s.network.Layer.Received()) {
		if m := s.receive(<-s.network.Layer.Received()); m != nil {
			s.setAside(m)
		}
	}
}

// next serves one thing that has happened, and returns it if it is a new message.
func (s *Sim) next(expired <-chan time.Time) (m *Message, late bool) {
	select {
	case packet := <-s.network.Layer.Received():
		m = s.receive(packet)
	case task := <-s.network.Stack.Tasks():
		task()
	case reply := <-s.User.replies:
		s.User.replied(reply)
	case <-s.live.due:
		s.showLive()
	case <-expired:
		return nil, true
	case <-s.guard.C:
		s.stop(verdict.Inconc, "the case outlasted ss_guard_timeout, %s", s.pixit.GuardTimeout)
	case <-s.ctx.Done():
		s.stop(verdict.Error, "the run was interrupted")
	}
	s.checkNetwork()
	return m, false
}

func (s *Sim) checkNetwork() {
	if fault := s.network.Fault(); fault != nil {
		s.stop(verdict.Error, "the simulator failed: %v", fault)
	}
}

func (s *Sim) awaited(events []Event) string {
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = e.name
	}
	text := strings.Join(names, " or ")
	if events[0].path == "Method" {
		_, agreed := s.client().ProtectedPort()
		text += " on " + s.addresses(agreed && !events[0].first)
	}
	return text
}

func (s *Sim) timedOut(timeout time.Duration, events []Event) {
	s.excuseREFER(events)
	var instead []string
	var subject *logEntry
	for _, m := range s.backlog {
		text := m.String()
		if m.sip != nil && m.sip.Kind == stack.Stray {
			text += " whose Call-ID and CSeq fit no request"
		}
		if faults := m.fields.Faults; len(faults) > 0 {
			text += fmt.Sprintf(" (%s: expected %s, got %s)", faults[0].Path, faults[0].Expected, faults[0].Got)
		}
		if !slices.Contains(instead, text) && len(instead) < 5 {
			instead = append(instead, text)
		}
		if subject == nil && !m.routine {
			subject = m.entry
		}
	}
	s.backlog = nil
	why := fmt.Sprintf("no %s within %s", s.awaited(events), timeout)
	s.blameSetUp(why)
	if events[0].first && subject == nil {
		s.stop(verdict.Inconc, "%s (ue_boot_timeout): is the device on, and is that address its P-CSCF?", why)
	}
	got := "nothing"
	if len(instead) > 0 {
		got = "only " + strings.Join(instead, ", ")
	}
	if _, agreed := s.client().ProtectedPort(); agreed && !s.Registered() && s.pixit.Security == settings.SecAgree {
		got += "; after a 401 the device may be sending ESP, which ss_security: sec-agree does not read"
	} else if agreed && !s.Registered() {
		got += "; check that no firewall or NAT on the way stops ESP, which is IP protocol 50"
	}
	if s.pixit.Driver == settings.DriverNone && s.User.unanswered {
		got += "; with ut_driver none that time includes the user's, so a person needs ut_driver prompt or a longer ss_step_timeout"
	}
	s.report("time-out", subject, verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "case " + s.testCase.id, Path: events[0].path,
		Expected: fmt.Sprintf("%s within %s", s.awaited(events), timeout), Got: got,
	})
	s.giveUp(why)
}
