package run

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// user is the person at the device, played by the upper tester.
type user struct {
	// Unanswered is true from an action until a step takes a message.
	Unanswered bool
	// Asked is a time before which the user had not begun the last action.
	Asked time.Time
	// MayRefuse is true while the device may refuse an alert.
	MayRefuse bool

	// pending is the action in hand, and then those after it.
	pending []uppertester.Request
	replies chan uppertester.Reply
	cancel  context.CancelFunc
	last    uppertester.Reply
	// denied is true once the user has filled in a login form in vain.
	denied bool
}

// Act asks for an action whose results the case is about to wait for.
func (x *Execution) Act(action uppertester.Action, params uppertester.Params) {
	x.LetRepliesArrive()
	x.letClientSettle()
	x.beforeAction()
	x.Unanswered, x.Asked = true, time.Now()
	x.Ask(action, params)
}

func (x *Execution) busy() bool { return len(x.pending) > 0 }

// letClientSettle serves the client until the network has sent nothing for
// ss_user_delay. The user does not wait for ever on a network that keeps sending.
func (x *Execution) letClientSettle() {
	const mostRounds = 5
	for round := 0; round < mostRounds && time.Now().Before(x.userReady()); round++ {
		x.PauseUntil(x.userReady())
	}
}

// userReady returns when the user may act. With no upper tester, nobody is waiting to be told.
func (x *Execution) userReady() time.Time {
	if x.PIXIT.Driver == settings.DriverNone {
		return time.Time{}
	}
	return x.Network.LastSent().Add(x.PIXIT.UserDelay)
}

// Ask asks the user for an action. It is carried out, after those before it, while the case waits.
func (x *Execution) Ask(action uppertester.Action, params uppertester.Params) {
	x.Step()
	x.pending = append(x.pending, uppertester.Request{Action: action, Case: x.testCase.ID(), Params: params})
	if len(x.pending) == 1 {
		x.begin()
	}
}

func (x *Execution) begin() {
	request := x.pending[0]
	ready := x.userReady()
	var ctx context.Context
	if limit := x.PIXIT.UTTimeout; limit > 0 {
		ctx, x.cancel = context.WithTimeout(x.ctx, max(0, time.Until(ready))+limit)
	} else {
		ctx, x.cancel = context.WithCancel(x.ctx)
	}
	go func() {
		select {
		case <-time.After(time.Until(ready)):
		case <-ctx.Done(): // the driver says so
		}
		reply := x.driver.Do(ctx, request)
		if reply.Result == uppertester.Error && ctx.Err() == context.DeadlineExceeded {
			reply.Detail = fmt.Sprintf("no reply within ut_timeout, %s", x.PIXIT.UTTimeout)
		}
		x.replies <- reply
	}()
}

func (x *Execution) replied(reply uppertester.Reply) {
	request := x.pending[0]
	x.cancel()
	x.pending, x.last = x.pending[1:], reply
	x.driverWorks = x.driverWorks || reply.Result == uppertester.OK
	excused := reply.Result == uppertester.Unsupported && x.canDoWithout(request.Action) ||
		reply.Result != uppertester.Error && request.Action == uppertester.Indication ||
		reply.Result == uppertester.No && request.Action == uppertester.Alert && x.MayRefuse
	if reply.Result != uppertester.OK && !excused {
		x.pending = nil
		if x.ctx.Err() != nil {
			x.Stop(verdict.Error, "the run was interrupted")
		}
		x.Stop(verdict.Inconc, "the upper tester replied %s to %s%s", reply.Result, request.Action, Detail(reply))
	}
	if x.busy() {
		x.begin()
	}
}

// canDoWithout reports whether the case goes on if the upper tester lacks an
// action. A device may start, and sign in, by itself.
func (x *Execution) canDoWithout(action uppertester.Action) bool {
	return x.Phase == reports.Postamble ||
		x.Phase == reports.Preamble && (action == uppertester.PowerOn || action == uppertester.PowerOff || action == uppertester.SignIn)
}

// Detail returns what the upper tester added to its reply, to follow a sentence.
func Detail(reply uppertester.Reply) string {
	if reply.Detail == "" {
		return ""
	}
	return ": " + reply.Detail
}

// Settle serves the client until every action is done, and returns the last reply.
func (x *Execution) Settle() uppertester.Reply {
	for x.busy() {
		if m, _ := x.next(nil); m != nil {
			x.setAside(m)
		}
	}
	return x.last
}

// abandon ends the action in hand, and drops the rest.
func (x *Execution) abandon() {
	if x.busy() {
		x.cancel()
		<-x.replies
		x.pending = nil
	}
}

// fillInLoginForm is what the user does whenever the device asks, since a client
// chooses for itself when to sign in. A user who has been denied gives up.
func (x *Execution) fillInLoginForm() {
	occupied := slices.ContainsFunc(x.pending, func(r uppertester.Request) bool {
		return r.Action == uppertester.SignIn || r.Action == uppertester.PowerOff
	})
	if occupied || !x.deviceOn || x.denied {
		return
	}
	x.denied = x.Network.Provider.Deny
	x.Ask(uppertester.SignIn, uppertester.Params{SignInParams: uppertester.SignInParams{
		Username: x.PIXIT.SignIn.User, Password: x.PIXIT.SignIn.Password,
	}})
}
