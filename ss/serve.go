package ss

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/backstage"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/switchboard"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// service is the network with no script. It serves the users and groups of its
// PIXIT, and judges each message that their clients send.
type service struct {
	pixit     *settings.PIXIT
	templates *templates.Set
	board     *switchboard.Board
	targets   []string
	journal   *journal
	context   templates.Context // of the latest SIP message
}

// openService opens the network's ports, and writes the bound ones into p. Run closes them.
func openService(p *settings.PIXIT, set *templates.Set, console *reports.Console) (backstage.Service, error) {
	s := &service{pixit: p, templates: set, journal: newJournal(set, console)}
	n, err := network.Open(p, set, s.journal.sent)
	if err != nil {
		return nil, err
	}
	s.board = switchboard.New(n, p, s.journal.say)
	s.targets = s.board.Targets()
	return s, nil
}

// Watch sets what is told of each message.
func (s *service) Watch(watch func(reports.Message, []reports.Finding)) {
	s.journal.mu.Lock() // the ports are open, so a TLS handshake may be writing already
	defer s.journal.mu.Unlock()
	s.journal.watch = watch
}

// Run serves until ctx ends, releases the calls that are left, and returns the record.
func (s *service) Run(ctx context.Context) reports.Result {
	for s.turn(ctx) {
		continue
	}
	for range len(s.board.Layer.Received()) { // what has come is judged
		s.guard(func() { s.receive(<-s.board.Layer.Received()) })
	}
	s.guard(s.board.Close)
	s.board.Network.Close()
	result := s.journal.result()
	result.Setups = []evidence.Setup{evidence.NewSetup(s.pixit, s.templates)}
	if s.board.Identity != nil {
		result.Cases[0].TLSKeys = s.board.Identity.TakeKeyLog()
	}
	return result
}

// turn does one piece of work, and reports whether there may be more.
func (s *service) turn(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case packet := <-s.board.Layer.Received():
		s.guard(func() { s.receive(packet) })
	case task := <-s.board.Stack.Tasks():
		s.guard(task)
	}
	return true
}

// guard keeps a fault of the simulator from ending the service and losing its record.
func (s *service) guard(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			s.journal.broke(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
		}
	}()
	work()
	if err := s.board.Fault(); err != nil {
		s.journal.broke(err.Error())
	}
}

func (s *service) receive(packet transport.Packet) {
	entry := &logEntry{Packet: packet, direction: reports.FromClient}
	switch packet.Plane {
	case transport.Signalling:
		s.receiveSIP(entry)
	case transport.Media:
		s.receiveMedia(packet)
	case transport.HTTP:
		s.receiveHTTP(entry)
	case transport.Sealed:
		entry.unlisted = true
		s.journal.add(entry)
	case transport.Refused:
		entry = refusedEntry(packet)
		s.journal.add(entry, judgement{name: entry.summary, Outcome: templates.Outcome{Findings: []verdict.Finding{*packet.Why}}})
	}
}

func (s *service) receiveSIP(entry *logEntry) {
	m := s.board.Receive(entry.Packet)
	entry.fields, entry.summary = m.Message, summarise(m)
	if m.Kind == stack.KeepAlive || m.Kind == stack.Retransmission {
		if m.Kind == stack.Retransmission {
			entry.note = "retransmission"
		}
		s.journal.add(entry)
		return
	}
	sender := s.board.Core.Sender(m)
	s.context = s.board.ContextIn(s.context, m)
	s.context.PIXIT, s.context.Values["target"] = sender.PIXIT, s.targets
	known := sender != s.board.Core.Stranger
	// No table covers the ACK of a refusal, and none can say whose identities a stranger should have.
	tabled := known && (m.Kind == stack.Response || m.Kind == stack.Request && (m.Method() != "ACK" || m.Answered().Success()))
	j := s.judge(entry.summary, m.Message, s.context, tabled)
	if known {
		j.user = sender.PIXIT.UserA
	}
	switch m.Kind {
	case stack.Request:
		j.notice(s.board.Answer(m)...)
	case stack.Response:
		j.notice(m.Protection...)
		s.board.Responded(m)
	}
	s.journal.add(entry, j)
}

func (s *service) receiveMedia(packet transport.Packet) {
	packet, refusal := s.board.Media.Unprotect(packet)
	var judgements []judgement
	if session, _ := s.board.Media.SessionAt(packet); refusal != nil && session != nil && session.Floor == packet.Remote {
		judgements = append(judgements, judgement{name: "floor control", Outcome: templates.Outcome{Findings: []verdict.Finding{*refusal}}})
	}
	for _, m := range s.board.ReceiveMedia(packet) {
		name, context := "RTP", templates.Context{PIXIT: m.Sender.PIXIT, Live: true, Values: m.Values}
		if m.Kind == media.Control {
			name = floor.Name(m.Message.Message)
		}
		j := s.judge(name, m.Message.Message, context, m.Kind == media.Control)
		if m.Kind == media.Intrusion {
			j.notice(verdict.Finding{
				Severity: verdict.Failure, Basis: verdict.Core, Reference: intrusionRule,
				Path: intrusion.path, Expected: "no " + intrusion.name, Got: "speech that went on",
			})
		}
		j.user = m.Sender.PIXIT.UserA
		judgements = append(judgements, j)
	}
	if judgements != nil || s.journal.wants(packet) {
		entry := mediaEntry(packet, reports.FromClient)
		entry.unlisted = entry.unlisted && judgements == nil
		s.journal.add(entry, judgements...)
	}
}

func (s *service) receiveHTTP(entry *logEntry) {
	r := s.board.Web.Receive(entry.Packet)
	if r == nil {
		return
	}
	var passwords []string
	for _, user := range s.board.Core.Subscribers {
		passwords = append(passwords, user.PIXIT.SignIn.Password)
	}
	entry.Data, entry.fields, entry.summary = r.Masked(passwords...), r.Message, r.String()
	j := s.judge(entry.summary, r.Message, s.board.WebContext(r), true)
	s.board.Web.Answer(r)
	j.notice(r.Response.Findings...)
	s.journal.add(entry, j)
}

// judgement is what was made of one message.
type judgement struct {
	templates.Outcome
	// table is "" if only the syntax was checked, and user if the sender is not known.
	name, table, user string
}

func (s *service) judge(name string, m *field.Message, context templates.Context, tabled bool) judgement {
	j := judgement{name: name}
	if tabled {
		j.table = s.templates.Pick(m)
	}
	context.Explain = !s.journal.full()
	var err error
	if j.Outcome, err = s.templates.Match(m, j.table, context); err != nil {
		s.journal.broke(err.Error())
	}
	return j
}

// notice adds the findings that no table has made already.
func (j *judgement) notice(findings ...verdict.Finding) {
	for _, f := range findings {
		if !slices.ContainsFunc(j.Findings, func(known verdict.Finding) bool { return known.Path == f.Path && known.Severity == f.Severity }) {
			j.Findings = append(j.Findings, f)
		}
	}
}
