package ss

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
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
// clause that forbids them. The step counts only if the device then shows that it is alive.
func (s *Sim) Silence(duration time.Duration, rule string, events ...Event) {
	m, which := s.await(duration, events)
	s.x.Checked()
	if m == nil {
		s.x.Doubt()
		return
	}
	s.x.Report("expected silence", m.in.Entry, verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: rule, Path: events[which].path,
		Expected: fmt.Sprintf("no %s for %s", events[which].name, duration), Got: m.String(),
	})
	s.x.Answer(m.in)
}

func (s *Sim) require(events []Event) (*Message, int) {
	timeout, began := s.timeout(events), time.Now()
	s.x.Step()
	defer s.x.SayAwaited(timeout, s.awaited(events))()
	m, which := s.await(timeout, events)
	if m == nil {
		s.timedOut(began, timeout, events)
	}
	s.x.Checked()
	s.take(m, events[which])
	return m, which
}

func (s *Sim) take(m *Message, e Event) {
	s.x.Take(m.in)
	if e.then != nil {
		e.then(m)
	}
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

// await returns the first message that is one of the events, or nil.
func (s *Sim) await(timeout time.Duration, events []Event) (m *Message, which int) {
	began := time.Now()
	found := s.x.Await(timeout, func(in *run.Message) bool {
		m = &Message{in, s}
		which = slices.IndexFunc(events, m.Is)
		return which >= 0
	})
	if found == nil {
		return nil, 0
	}
	if events[which].timeout > 0 {
		s.x.WaitedOnTimer(began)
	}
	return m, which
}

func (s *Sim) awaited(events []Event) string {
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = e.name
	}
	text := strings.Join(names, " or ")
	if events[0].path == "Method" {
		text += " on " + s.addresses(s.x.Client().Agreed() && !events[0].first)
	}
	return text
}

func (s *Sim) timedOut(began time.Time, timeout time.Duration, events []Event) {
	s.excuseREFER(events)
	instead := s.x.Meanwhile(began, s.is(events...))
	var subject *wirelog.Entry
	if i := slices.IndexFunc(s.x.Backlog, func(m *run.Message) bool { return !m.Routine }); i >= 0 {
		subject = s.x.Backlog[i].Entry
	}
	s.x.Backlog = nil
	why := fmt.Sprintf("no %s within %s", s.awaited(events), timeout)
	s.blameSetUp(why)
	if repeats := s.x.Unheard(began); repeats != "" && s.x.Phase != reports.Postamble {
		s.x.Stop(verdict.Inconc, "%s: our replies do not seem to reach the device: %s", why, repeats)
	}
	if events[0].first && subject == nil {
		if reply := s.x.Settle(); reply.Result == uppertester.Unsupported {
			why = "the upper tester replied unsupported to power_on" + run.Detail(reply) + "; then " + why
		}
		for _, f := range s.x.Findings() {
			if f.Path == network.StrangerPath {
				s.x.Stop(verdict.Inconc, "%s (ue_boot_timeout): expected %s, got %s", why, f.Expected, f.Got)
			}
		}
		s.x.Stop(verdict.Inconc, "%s (ue_boot_timeout): is the device on, and is that address its P-CSCF?", why)
	}
	got := "nothing"
	if len(instead) > 0 {
		got = "only " + strings.Join(instead, ", ")
	}
	got += s.blameLink(why, events[0])
	if agreed := s.x.Client().Agreed(); agreed && !s.Registered() && s.pixit.Security == settings.SecAgree {
		got += "; after a 401 the device may be sending ESP, which ss_security: sec-agree does not read"
	} else if agreed && !s.Registered() {
		got += "; check that no firewall or NAT on the way stops ESP, which is IP protocol 50"
	}
	if s.pixit.Driver == settings.DriverNone && s.x.Unanswered {
		got += "; with ut_driver none that time includes the user's, so a person needs ut_driver prompt or a longer ss_step_timeout"
	} else if events[0].timeout == 0 && !events[0].first {
		got += " (PIXIT: ss_step_timeout)"
	}
	s.x.Report("time-out", subject, verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: s.demanding(events[0]), Path: events[0].path,
		Expected: fmt.Sprintf("%s within %s", s.awaited(events), timeout), Got: got,
	})
	if len(instead) > 0 {
		why += ", but only " + strings.Join(instead, ", ")
	}
	s.x.GiveUp(why)
}

// demanding returns the clauses that call for an event: its own, and those that the case tests.
func (s *Sim) demanding(e Event) string {
	clauses := s.x.Clauses()
	if e.clause != "" && !slices.Contains(clauses, e.clause) {
		clauses = append([]string{e.clause}, clauses...)
	}
	return cmp.Or(strings.Join(clauses, "; "), s.x.Reference())
}

// addresses says where the client's next request is awaited.
func (s *Sim) addresses(protected bool) string {
	address := s.pixit.Listen
	if s.pixit.Security == settings.SecurityTLS {
		return netip.AddrPortFrom(address.Addr(), s.pixit.TLSPort).String() + " (TLS)"
	}
	if protected {
		address = netip.AddrPortFrom(address.Addr(), s.pixit.ProtectedPort)
	}
	return address.String() + " (UDP and TCP)"
}

// blameSetUp ends a case without a judgement if the client, which has not
// registered in time, and the simulator found no protection in common.
func (s *Sim) blameSetUp(timeOut string) {
	for _, f := range s.x.Findings() {
		if !s.Registered() && (f.Path == transport.HandshakePath || f.Path == ims.AlgorithmsPath) {
			s.x.Stop(verdict.Inconc, "%s: expected %s, got %s", timeOut, f.Expected, f.Got)
		}
	}
}

// blameLink ends a case without a judgement if what the client had to answer may
// never have reached it. It returns a doubt that is too slight for that.
func (s *Sim) blameLink(timeOut string, awaited Event) string {
	inSIP := awaited.path == "Method" || awaited.path == "Status-Code"
	if err := s.network.Media.Undelivered(); err != nil && (!inSIP || s.network.Media.Scripted) {
		s.x.Stop(verdict.Inconc, "%s: %v", timeOut, err)
	}
	doubt, slight := s.network.Fragments()
	if doubt == "" {
		return ""
	}
	if !slight {
		s.x.Stop(verdict.Inconc, "%s: %s", timeOut, doubt)
	}
	return "; " + doubt
}

// Pending reports whether such a message has come, and no step has taken it.
func (s *Sim) Pending(e Event) bool {
	return slices.ContainsFunc(s.x.Backlog, s.is(e))
}

func (s *Sim) is(events ...Event) func(*run.Message) bool {
	return func(in *run.Message) bool { return slices.ContainsFunc(events, (&Message{in, s}).Is) }
}
