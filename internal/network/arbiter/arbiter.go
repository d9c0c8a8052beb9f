// Package arbiter is the floor control server of one call (TS 24.380 6.3.4): it
// decides who may talk, and what each participant is told. It has no sockets.
package arbiter

import (
	"cmp"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Class is the part of a claim that pre-empts a talker of a lower one.
type Class uint8

// The classes, from the lowest.
const (
	Ordinary Class = iota
	Preemptive
	ImminentPeril
	Emergency
)

// Claim is how strongly the floor is asked for.
type Claim struct {
	Class Class
	// Priority orders the queue within a class.
	Priority uint8
}

func (c Claim) compare(other Claim) int {
	return cmp.Or(cmp.Compare(c.Class, other.Class), cmp.Compare(c.Priority, other.Priority))
}

// Cause is a Reject Cause (TS 24.380 8.2.6.2, 8.2.10.2).
type Cause int

// The causes of a Floor Deny, and of a Floor Revoke.
const (
	Busy        Cause = 1
	Alone       Cause = 3
	ReceiveOnly Cause = 5
	QueueFull   Cause = 7

	TooLong   Cause = 2
	Preempted Cause = 4
)

const (
	longestQueue = 253 // the highest position that a message can give
	notQueued    = 254
	// A Floor Revoke is repeated at T8 for the grace period, T3.
	revokeInterval = time.Second
	revokeCopies   = 3
)

// Message is what a participant is told. Name is one of package floor's.
type Message struct {
	Name     string
	Cause    Cause
	Position int
	Priority uint8
	// Talker is the MCPTT ID in a Floor Taken.
	Talker string
}

// Participant is one party to the floor.
type Participant struct {
	ID                   string
	Queueing, ListenOnly bool
	Tell                 func(Message)

	claim Claim
}

// Floor is the right to talk in one call.
type Floor struct {
	// LongestTalk is the timer T2, and LongestPause T1.
	LongestTalk, LongestPause time.Duration
	// After runs a task later, on the floor's own goroutine, unless it is stopped.
	After func(time.Duration, func()) (stop func())

	participants, queue []*Participant
	talker              *Participant
	revoked             Cause // 0 unless the talker has been told to stop
	stopTalk, stopPause func()
}

// Join adds a participant. Unless it asks for the floor as it joins, it is told who has it.
func (f *Floor) Join(p *Participant, asks *Claim) {
	f.participants = append(f.participants, p)
	if asks == nil || f.talker != nil {
		p.Tell(f.state())
	}
	if asks != nil {
		f.Request(p, *asks)
	}
}

// Leave removes a participant, with its request and its grant.
func (f *Floor) Leave(p *Participant) {
	f.participants = without(f.participants, p)
	if f.dequeue(p); f.talker == p {
		f.pass()
	}
}

// Close stops the floor's timers.
func (f *Floor) Close() { f.vacate() }

// Request grants the floor, takes it from a weaker talker, queues the request
// or denies it. A repeated request gets the same answer.
func (f *Floor) Request(p *Participant, claim Claim) {
	deny := func(cause Cause) { p.Tell(Message{Name: floor.Deny, Cause: cause}) }
	preempts := f.talker != nil && claim.Class > f.talker.claim.Class
	switch queued := slices.Contains(f.queue, p); {
	case p.ListenOnly:
		deny(ReceiveOnly)
	case f.talker == p && f.revoked != 0:
		p.Tell(Message{Name: floor.Revoke, Cause: f.revoked})
	case f.talker == p:
		p.claim = claim
		p.Tell(Message{Name: floor.Granted, Priority: claim.Priority})
	case len(f.participants) < 2:
		deny(Alone)
	case f.talker == nil:
		p.claim = claim
		f.grant(p)
	case queued && p.claim == claim:
		f.tellPosition(p)
	case !p.Queueing && !preempts:
		deny(Busy)
	case len(f.queue) >= longestQueue && !queued && !preempts:
		deny(QueueFull)
	default:
		p.claim, f.queue = claim, without(f.queue, p)
		at := slices.IndexFunc(f.queue, func(other *Participant) bool { return other.claim.compare(claim) < 0 })
		if at < 0 {
			at = len(f.queue)
		}
		f.queue = slices.Insert(f.queue, at, p)
		if preempts {
			f.revoke(Preempted)
		}
		f.tellPositions(at)
	}
}

// Release gives up the floor, or a place in its queue.
func (f *Floor) Release(p *Participant) {
	if f.talker == p {
		f.pass()
		return
	}
	f.dequeue(p)
	p.Tell(f.state())
}

// Position answers a Floor Queue Position Request.
func (f *Floor) Position(p *Participant) {
	position := slices.Index(f.queue, p) + 1
	p.Tell(Message{Name: floor.QueuePositionInfo, Position: cmp.Or(min(position, longestQueue), notQueued), Priority: p.claim.Priority})
}

// Hear notes that a participant has sent speech, and reports whether it may be heard.
func (f *Floor) Hear(p *Participant) bool {
	if p == nil || f.talker != p {
		return false
	}
	f.stopPause()
	f.stopPause = f.After(f.LongestPause, f.pass)
	return true
}

func (f *Floor) state() Message {
	if f.talker == nil {
		return Message{Name: floor.Idle}
	}
	return Message{Name: floor.Taken, Talker: f.talker.ID}
}

func (f *Floor) announce() {
	for _, p := range f.participants {
		if p != f.talker {
			p.Tell(f.state())
		}
	}
}

func (f *Floor) grant(p *Participant) {
	f.talker = p
	f.stopTalk, f.stopPause = f.After(f.LongestTalk, func() { f.revoke(TooLong) }), f.After(f.LongestPause, f.pass)
	p.Tell(Message{Name: floor.Granted, Priority: p.claim.Priority})
	f.announce()
}

func (f *Floor) revoke(cause Cause) {
	if f.revoked == 0 {
		f.revoked = cause
		f.stopTalk()
		f.repeatRevoke(revokeCopies)
	}
}

func (f *Floor) repeatRevoke(copies int) {
	if copies == 0 {
		f.pass()
		return
	}
	f.talker.Tell(Message{Name: floor.Revoke, Cause: f.revoked})
	f.stopTalk = f.After(revokeInterval, func() { f.repeatRevoke(copies - 1) })
}

func (f *Floor) vacate() {
	if f.talker != nil {
		f.stopTalk()
		f.stopPause()
	}
	f.talker, f.revoked = nil, 0
}

// pass ends the talker's turn, and gives the floor to the head of the queue.
func (f *Floor) pass() {
	if f.vacate(); len(f.queue) == 0 {
		f.announce()
		return
	}
	next := f.queue[0]
	f.queue = without(f.queue, next)
	f.grant(next)
	f.tellPositions(0)
}

func (f *Floor) dequeue(p *Participant) {
	if at := slices.Index(f.queue, p); at >= 0 {
		f.queue = without(f.queue, p)
		f.tellPositions(at)
	}
}

// tellPositions tells those whose place in the queue has changed.
func (f *Floor) tellPositions(from int) {
	for _, p := range f.queue[from:] {
		f.tellPosition(p)
	}
}

// tellPosition leaves out one that cannot queue, and only waits for a pre-emption to end.
func (f *Floor) tellPosition(p *Participant) {
	if p.Queueing {
		f.Position(p)
	}
}

func without(list []*Participant, p *Participant) []*Participant {
	return slices.DeleteFunc(list, func(other *Participant) bool { return other == p })
}

// Resume takes over a floor that a case has been controlling, in the state that
// the case left: with that talker or none, and that queue.
func (f *Floor) Resume(talker *Participant, queue ...*Participant) {
	f.vacate()
	f.talker, f.queue, f.stopTalk, f.stopPause = talker, queue, func() {}, func() {}
}
