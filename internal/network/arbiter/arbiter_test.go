package arbiter_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/arbiter"
)

// call is a floor on a clock of its own, with a, b and c, who queue, and d, who does not.
type call struct {
	arbiter.Floor
	t          *testing.T
	a, b, c, d *arbiter.Participant
	told       []string
	now        time.Duration
	timers     []*timer
}

type timer struct {
	due  time.Duration
	task func()
}

func newCall(t *testing.T) *call {
	c := &call{t: t, Floor: arbiter.Floor{LongestTalk: 10 * time.Second, LongestPause: 4 * time.Second}}
	c.After = func(delay time.Duration, task func()) func() {
		set := &timer{c.now + delay, task}
		c.timers = append(c.timers, set)
		return func() { set.task = nil }
	}
	c.a, c.b, c.c, c.d = c.join("a"), c.join("b"), c.join("c"), c.join("d")
	c.d.Queueing = false
	c.expect("a Idle, b Idle, c Idle, d Idle")
	return c
}

func (c *call) join(id string) *arbiter.Participant {
	p := &arbiter.Participant{ID: id, Queueing: true, Tell: func(m arbiter.Message) {
		detail := strings.TrimPrefix(fmt.Sprint(int(m.Cause)+m.Position), "0") + m.Talker
		c.told = append(c.told, strings.TrimSpace(id+" "+strings.Fields(m.Name)[1]+" "+detail))
	}}
	c.Join(p, nil)
	return p
}

func (c *call) expect(want string) {
	c.t.Helper()
	if got := strings.Join(c.told, ", "); got != want {
		c.t.Fatalf("told %q, want %q", got, want)
	}
	c.told = nil
}

// wait lets seconds pass, in which talker, if not nil, speaks.
func (c *call) wait(seconds int, talker *arbiter.Participant) {
	for range seconds {
		c.Hear(talker)
		c.now += time.Second
		for _, set := range slices.Clone(c.timers) {
			if set.due == c.now && set.task != nil {
				set.task()
			}
		}
	}
}

func (c *call) grantToA() {
	c.Request(c.a, arbiter.Claim{Priority: 1})
	c.expect("a Granted, b Taken a, c Taken a, d Taken a")
}

func TestTheQueueGoesByPriorityAndThenByArrival(t *testing.T) {
	c := newCall(t)
	c.grantToA()
	e := c.join("e")
	c.expect("e Taken a")
	c.Request(c.b, arbiter.Claim{Priority: 2})
	c.Request(c.c, arbiter.Claim{Priority: 9})
	c.Request(e, arbiter.Claim{Priority: 2})
	c.Request(c.d, arbiter.Claim{Priority: 200})
	c.expect("b Queue 1, c Queue 1, b Queue 2, e Queue 3, d Deny 1")
	c.Request(c.b, arbiter.Claim{Priority: 2}) // repeats change nothing
	c.Request(c.a, arbiter.Claim{Priority: 1})
	c.expect("b Queue 2, a Granted")
	if !c.Hear(c.a) || c.Hear(c.c) {
		t.Error("the wrong participant is heard")
	}
	c.Release(c.b)
	c.Position(c.b)
	c.expect("e Queue 2, b Taken a, b Queue 254")
	c.Release(c.a)
	c.expect("c Granted, a Taken c, b Taken c, d Taken c, e Taken c, e Queue 1")
	c.Leave(c.c)
	c.expect("e Granted, a Taken e, b Taken e, d Taken e")
}

func TestAHigherClassPreempts(t *testing.T) {
	c := newCall(t)
	c.grantToA()
	c.Request(c.b, arbiter.Claim{Priority: 255})
	c.Request(c.d, arbiter.Claim{Class: arbiter.Preemptive})
	c.expect("b Queue 1, a Revoke 4, b Queue 2")
	c.Release(c.a)
	c.expect("d Granted, a Taken d, b Taken d, c Taken d, b Queue 1")
	c.Request(c.c, arbiter.Claim{Class: arbiter.Preemptive, Priority: 9})
	c.expect("c Queue 1, b Queue 2")
	c.Request(c.a, arbiter.Claim{Class: arbiter.Emergency})
	c.expect("d Revoke 4, a Queue 1, c Queue 2, b Queue 3")
	c.wait(3, c.d) // it never lets go
	c.expect("d Revoke 4, d Revoke 4, a Granted, b Taken a, c Taken a, d Taken a, c Queue 1, b Queue 2")
}

func TestNobodyHoldsTheFloorForEver(t *testing.T) {
	c := newCall(t)
	c.grantToA()
	c.wait(4, nil)
	c.expect("a Idle, b Idle, c Idle, d Idle")
	c.grantToA()
	c.wait(9, c.a)
	c.expect("")
	c.wait(1, c.a)
	c.expect("a Revoke 2")
	c.Close()
	c.wait(9, nil)
	c.expect("")
}

func TestSomeMayNotTalk(t *testing.T) {
	c := newCall(t)
	c.b.ListenOnly = true
	c.Request(c.b, arbiter.Claim{Class: arbiter.Emergency})
	c.Leave(c.b)
	c.Leave(c.c)
	c.Leave(c.d)
	c.Request(c.a, arbiter.Claim{})
	c.expect("b Deny 5, a Deny 3")
}
