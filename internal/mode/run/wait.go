package run

import (
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Await returns the first message that is wanted, or nil. The time runs from
// when the user has done all that was asked.
func (x *Execution) Await(timeout time.Duration, wanted func(*Message) bool) *Message {
	x.Step()
	var expired <-chan time.Time
	for {
		if m := x.fromBacklog(wanted); m != nil {
			return m
		}
		if expired == nil && !x.busy() {
			expired, x.waitingSince = time.After(timeout), time.Now()
		}
		switch m, late := x.next(expired); {
		case late: // on a busy machine, a message that came in time may still be queued
			x.Drain()
			x.record.Waited += timeout.Seconds()
			x.life.tookIn = 0
			return x.fromBacklog(wanted)
		case m == nil:
		case wanted(m):
			return m
		default:
			x.setAside(m)
		}
	}
}

// WaitedOnTimer counts the last wait as one for a timer of the client's.
func (x *Execution) WaitedOnTimer(since time.Time) {
	if x.waitingSince.After(since) {
		x.record.Waited += time.Since(x.waitingSince).Seconds()
	}
}

func (x *Execution) fromBacklog(wanted func(*Message) bool) *Message {
	i := slices.IndexFunc(x.Backlog, wanted)
	if i < 0 {
		return nil
	}
	m := x.Backlog[i]
	x.Backlog = slices.Delete(x.Backlog, i, i+1)
	return m
}

// PauseUntil serves the client until the deadline.
func (x *Execution) PauseUntil(deadline time.Time) {
	x.ServeUntil(deadline, func() bool { return false })
}

// ServeUntil serves the client until done holds or the deadline has passed, and
// reports whether done holds.
func (x *Execution) ServeUntil(deadline time.Time, done func() bool) bool {
	x.Step()
	for expired := time.After(time.Until(deadline)); !done(); {
		m, late := x.next(expired)
		if late {
			x.Drain()
			return done()
		}
		if m != nil {
			x.setAside(m)
		}
	}
	return true
}

// LetRepliesArrive waits, on a lossy link, until a client that has missed the
// network's last response or ACK has asked again and got it. Before that, a
// correct client may refuse what comes next, or act on its earlier state.
func (x *Execution) LetRepliesArrive() {
	if x.PIXIT.Link.Lossy {
		x.PauseUntil(x.Network.Stack.LastReply().Add(stack.TwoRepeats + x.PIXIT.Floor.InFlight))
	}
}

// Drain serves the packets that are queued now.
func (x *Execution) Drain() {
	for range len(x.Network.Layer.Received()) {
		if m := x.receive(<-x.Network.Layer.Received()); m != nil {
			x.setAside(m)
		}
	}
}

// next serves one thing that has happened, and returns it if it is a new message.
func (x *Execution) next(expired <-chan time.Time) (m *Message, late bool) {
	select {
	case packet := <-x.Network.Layer.Received():
		m = x.receive(packet)
	case task := <-x.Network.Stack.Tasks():
		task()
	case reply := <-x.replies:
		x.replied(reply)
	case <-x.live.due:
		x.showLive()
	case <-expired:
		return nil, true
	case <-x.guard.C:
		x.Stop(verdict.Inconc, "the case outlasted ss_guard_timeout, %s", x.PIXIT.GuardTimeout)
	case <-x.ctx.Done():
		x.Stop(verdict.Error, "the run was interrupted")
	}
	x.CheckNetwork()
	return m, false
}
