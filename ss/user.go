package ss

import (
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
)

// User is the person at the device, played by the upper tester. An action
// returns at once, and is carried out while the case waits for its results.
// Actions are carried out in order.
type User struct {
	sim *Sim
	// asked is what the user last asked for, as template values.
	asked Values
}

// act asks for an action whose results the case is about to wait for.
func (u *User) act(action uppertester.Action, params uppertester.Params) {
	if params.Target != "" {
		u.asked = Values{"target": {params.Target}}
		if params.Alert != nil {
			u.asked["alert"] = []string{strconv.FormatBool(*params.Alert)}
		}
	}
	u.sim.x.Act(action, params)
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
	s.x.LetRepliesArrive()
	u.sim.x.Ask(uppertester.Indication, params)
	path := "indication/" + string(notice)
	switch reply := s.x.Settle(); reply.Result {
	case uppertester.OK:
		s.x.Checked()
		s.x.Doubt()
	case uppertester.No:
		s.x.Report("indication", nil, verdict.Finding{
			Severity: basis.Severity(true), Basis: basis, Reference: rule, Path: path,
			Expected: "the user to be told", Got: "the upper tester replied no" + run.Detail(reply),
		})
		if basis.Severity(true) == verdict.Warning {
			s.x.LeaveUnchecked(verdict.Unchecked{Path: path, Reason: "the user was not seen to be told, which the clause only recommends"})
		}
	default:
		s.x.LeaveUnchecked(verdict.Unchecked{Path: path, Reason: "the upper tester cannot tell" + run.Detail(reply)})
	}
}
