package ss

import (
	"context"
	"fmt"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// User is the person at the device, played by the upper tester. An action
// returns at once, and is carried out while the case waits for its results.
// Actions are carried out in order.
type User struct {
	sim *Sim
	// pending is the action in hand, and then those after it.
	pending []uppertester.Request
	replies chan uppertester.Reply
	cancel  context.CancelFunc
	last    uppertester.Reply
	// asked is what the user last asked for, as template values.
	asked Values
	// unanswered is true from an action until a step takes a message.
	unanswered bool
	// mayRefuse is true while the device may refuse an alert.
	mayRefuse bool
	// denied is true once the user has filled in a login form in vain.
	denied bool
}

func newUser(s *Sim) *User {
	return &User{sim: s, replies: make(chan uppertester.Reply, 1), asked: Values{}}
}

func (u *User) busy() bool { return len(u.pending) > 0 }

// act asks for an action whose results the case is about to wait for.
func (u *User) act(action uppertester.Action, params uppertester.Params) {
	u.sim.letRepliesArrive()
	u.sim.beforeAction()
	if params.Target != "" {
		u.asked = Values{"target": {params.Target}}
		if params.Alert != nil {
			u.asked["alert"] = []string{strconv.FormatBool(*params.Alert)}
		}
	}
	u.unanswered = true
	u.ask(action, params)
}

func (u *User) ask(action uppertester.Action, params uppertester.Params) {
	u.sim.step()
	u.pending = append(u.pending, uppertester.Request{Action: action, Case: u.sim.testCase.id, Params: params})
	if len(u.pending) == 1 {
		u.begin()
	}
}

func (u *User) begin() {
	s, request := u.sim, u.pending[0]
	var ctx context.Context
	if limit := s.pixit.UTTimeout; limit > 0 {
		ctx, u.cancel = context.WithTimeout(s.ctx, limit)
	} else {
		ctx, u.cancel = context.WithCancel(s.ctx)
	}
	go func() {
		reply := s.driver.Do(ctx, request)
		if reply.Result == uppertester.Error && ctx.Err() == context.DeadlineExceeded {
			reply.Detail = fmt.Sprintf("no reply within ut_timeout, %s", s.pixit.UTTimeout)
		}
		u.replies <- reply
	}()
}

func (u *User) replied(reply uppertester.Reply) {
	s, request := u.sim, u.pending[0]
	u.cancel()
	u.pending, u.last = u.pending[1:], reply
	s.driverWorks = s.driverWorks || reply.Result == uppertester.OK
	excused := reply.Result == uppertester.Unsupported && s.phase != reports.Body ||
		reply.Result != uppertester.Error && request.Action == uppertester.Indication ||
		reply.Result == uppertester.No && request.Action == uppertester.Alert && u.mayRefuse
	if reply.Result != uppertester.OK && !excused {
		u.pending = nil
		if s.ctx.Err() != nil {
			s.stop(verdict.Error, "the run was interrupted")
		}
		s.stop(verdict.Inconc, "the upper tester replied %s to %s%s", reply.Result, request.Action, detail(reply))
	}
	if u.busy() {
		u.begin()
	}
}

func detail(reply uppertester.Reply) string {
	if reply.Detail == "" {
		return ""
	}
	return ": " + reply.Detail
}

// settle serves the client until every action is done.
func (u *User) settle() {
	for u.busy() {
		u.sim.serve()
	}
}

// abandon ends the action in hand, and drops the rest.
func (u *User) abandon() {
	if u.busy() {
		u.cancel()
		<-u.replies
		u.pending = nil
	}
}

// Notice is something that a device shows or tells its user.
type Notice = uppertester.Notice

// Sees checks that the device has given its user a notice, as the clause in
// rule demands. An upper tester that cannot tell leaves it unchecked.
func (u *User) Sees(notice Notice, rule string, options ...Option) {
	u.sees(notice, verdict.Core, rule, options)
}

// ShouldSee is Sees for a notice that the clause only recommends: its lack is a warning.
func (u *User) ShouldSee(notice Notice, rule string, options ...Option) {
	u.sees(notice, verdict.Unconfirmed, rule, options)
}

func (u *User) sees(notice Notice, basis verdict.Basis, rule string, options []Option) {
	s, params := u.sim, u.params(uppertester.Params{Notice: notice}, options)
	s.letRepliesArrive()
	u.ask(uppertester.Indication, params)
	u.settle()
	path := "indication/" + string(notice)
	switch u.last.Result {
	case uppertester.OK:
		s.checked()
	case uppertester.No:
		s.report("indication", nil, verdict.Finding{
			Severity: basis.Severity(true), Basis: basis, Reference: rule, Path: path,
			Expected: "the user to be told", Got: "the upper tester replied no" + detail(u.last),
		})
	default:
		s.leaveUnchecked(verdict.Unchecked{Path: path, Reason: "the upper tester cannot tell" + detail(u.last)})
	}
}
