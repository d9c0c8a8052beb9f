package stack

import (
	"time"
)

// Tasks is the queue of work that timers and other goroutines have left for
// the goroutine that owns the stack.
func (s *Stack) Tasks() <-chan func() { return s.tasks }

// Post queues a task from any goroutine but the owner's.
func (s *Stack) Post(task func()) {
	select {
	case s.tasks <- task:
	case <-s.closed:
	}
}

// Timer is a task that is due later.
type Timer struct {
	timer *time.Timer
	task  func()
}

// After runs task on the owner's goroutine when delay has passed.
func (s *Stack) After(delay time.Duration, task func()) *Timer {
	t := &Timer{task: task}
	t.timer = time.AfterFunc(delay, func() {
		s.Post(func() {
			if t.task != nil {
				t.task()
			}
		})
	})
	return t
}

// Stop cancels the task, even if it is due and queued. A nil Timer is stopped.
func (t *Timer) Stop() {
	if t != nil {
		t.timer.Stop()
		t.task = nil
	}
}
