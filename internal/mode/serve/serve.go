// Package serve runs the network with no script. It serves the users and groups
// of its PIXIT, and judges each message that their clients send.
package serve

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Service is the network and its record.
type Service struct {
	network   *network.Network
	templates *templates.Set
	journal   *journal
	setups    []evidence.Setup
	keeper    keeper
	// keys are the TLS secrets so far.
	keys []byte
}

// Open opens the network's ports. Run closes them.
func Open(p *settings.PIXIT, set *templates.Set, console *reports.Console) (s *Service, err error) {
	s = &Service{templates: set, journal: newJournal(set, console)}
	if s.network, err = network.Open(p, set, s.journal.sent); err != nil {
		return nil, err
	}
	s.network.ServeUsers(s.journal.say)
	s.setups = []evidence.Setup{evidence.NewSetup(s.network.PIXIT, set)}
	return s, nil
}

// PIXIT returns the settings, with the ports that were bound.
func (s *Service) PIXIT() *settings.PIXIT { return s.network.PIXIT }

// Watch sets, before Run, what is told of each message in either direction, with
// its findings. Calls come one at a time, and must not block.
func (s *Service) Watch(watch func(reports.Message, []reports.Finding)) {
	s.journal.mu.Lock() // the ports are open, so a TLS handshake may be writing already
	defer s.journal.mu.Unlock()
	s.journal.watch = watch
}

// Run serves until ctx ends, releases the calls that are left, and returns the record.
func (s *Service) Run(ctx context.Context) reports.Result {
	n, everySecond, saveDue := s.network, time.Tick(time.Second), time.Tick(savePeriod)
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case packet := <-n.Layer.Received():
			s.guard(func() { s.receive(packet) })
		case task := <-n.Stack.Tasks():
			s.guard(task)
		case <-everySecond:
			s.guard(func() { s.miss(n.Overdue()) })
		case <-saveDue:
			s.guard(s.saveNews)
		}
	}
	for range len(n.Layer.Received()) { // what has come is judged
		s.guard(func() { s.receive(<-n.Layer.Received()) })
	}
	s.guard(func() { s.miss(n.Unanswered()) })
	s.guard(n.Server.Close)
	for n.Stack.Connecting() {
		s.guard(<-n.Stack.Tasks())
	}
	n.Close()
	s.keeper.running.Wait()
	return s.completed(s.journal.result())
}

// completed adds to the journal's record what only the network knows.
func (s *Service) completed(result reports.Result) reports.Result {
	if s.network.Identity != nil {
		s.keys = append(s.keys, s.network.Identity.TakeKeyLog()...)
	}
	result.Setups, result.Cases[0].TLSKeys = s.setups, s.keys
	return result
}

// guard keeps a fault of the simulator from ending the service and losing its record.
func (s *Service) guard(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			s.journal.broke(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
		}
	}()
	work()
	if err := s.network.Fault(); err != nil {
		s.journal.broke(err.Error())
	}
}

func (s *Service) receive(packet transport.Packet) {
	entry, messages := s.network.Receive(packet)
	var judgements []judgement
	for _, m := range messages {
		judged, err := judge.Message(s.templates, m.Fields, &m.Known, judge.Demand{Explain: !s.journal.full()})
		if err != nil {
			s.journal.broke(err.Error())
		}
		judged.Notice(s.network.Answer(m)...)
		j := judgement{Judgement: judged, name: m.Name}
		if m.Sender != nil {
			j.user = m.Sender.PIXIT.UserA
		}
		judgements = append(judgements, j)
		s.journal.admissions.note(m, j.user)
	}
	if entry != nil && (judgements != nil || s.journal.wants(entry.Packet)) {
		s.journal.add(entry, judgements...)
	}
}

// miss records the answers that did not come. They have no message to show.
func (s *Service) miss(answers []history.Missing) {
	for _, a := range answers {
		j := judgement{name: "time-out after the " + a.Name}
		j.Notice(a.Finding)
		for _, subscriber := range s.network.Core.Subscribers {
			if subscriber.PublicID == a.User {
				j.user = subscriber.PIXIT.UserA
			}
		}
		s.journal.add(&wirelog.Entry{Packet: transport.Packet{Time: time.Now(), Flow: transport.Flow{Remote: a.To}}, Direction: reports.FromClient, Summary: j.name, Unlisted: true}, j)
	}
}

// judgement is what was made of one message. user is "" if its sender is not known.
type judgement struct {
	judge.Judgement
	name, user string
}
