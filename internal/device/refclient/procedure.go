package refclient

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// procedures lists everything that the client can do.
func procedures() []procedure {
	return []procedure{
		powerProcedure(),
		indicationProcedure(),
		optionsProcedure(),
		routingProcedure(),
		spellingProcedure(),
		transportProcedure(),
		registerProcedure(),
		authenticateProcedure(),
		secAgreeProcedure(),
		locationProcedure(),
		signInProcedure(),
		documentsProcedure(),
		keysProcedure(),
		settingsProcedure(),
		alertProcedure(),
		affiliationProcedure(),
		sessionProcedure(),
		callProcedure(),
		emergencyProcedure(),
		releaseProcedure(),
		mediaProcedure(),
	}
}

// join makes one procedure of several.
func join(parts ...procedure) procedure {
	whole := procedure{faults: map[faultName]string{}, habits: map[habitName]habit{}}
	for _, part := range parts {
		whole.actions = append(whole.actions, part.actions...)
		whole.handlers = append(whole.handlers, part.handlers...)
		maps.Copy(whole.faults, part.faults)
		maps.Copy(whole.habits, part.habits)
	}
	return whole
}

// procedure is what one file adds to the client.
type procedure struct {
	actions  []action
	handlers []handler
	faults   map[faultName]string // the requirement that each breaks
	habits   map[habitName]habit
}

// action is how the client carries out one user action. It has either run or
// control.
type action struct {
	name uppertester.Action
	// check, if set, refuses bad parameters before the action is accepted.
	check func(uppertester.Params) error
	// run takes its turn after earlier actions and their transactions.
	run func(*device, uppertester.Params) error
	// control starts at once, even with the power off, and replies exactly
	// once, when it chooses.
	control func(*Client, uppertester.Params, func(uppertester.Reply))
}

// handler answers incoming requests. The first one that fits gets the request.
type handler struct {
	method string
	// accepts, if set, picks this procedure's requests among those of a method.
	accepts func(*serverTx) bool
	serve   func(*device, *serverTx)
}

var errPoweredOff = errors.New("the reference client is powered off")

func (c *Client) dispatch(name uppertester.Action, params uppertester.Params, reply func(uppertester.Reply)) {
	a, known := c.actions[name]
	if !known {
		reply(outcome(fmt.Errorf("%w: action %q", errors.ErrUnsupported, name)))
		return
	}
	if a.check != nil {
		if err := a.check(params); err != nil {
			reply(outcome(err))
			return
		}
	}
	d := c.device
	switch {
	case d != nil && d.breakdown.deaf:
		d.pretend(a, params, reply)
	case a.control != nil:
		a.control(c, params, reply)
	case d == nil || d.power.stopping:
		reply(outcome(errPoweredOff))
	case d.idle():
		reply(outcome(a.run(d, params)))
	default:
		// The caller may be the one who has yet to answer the pending
		// transaction, so it must not be kept waiting.
		d.queue = append(d.queue, func() {
			if err := a.run(d, params); err != nil {
				d.trouble = fmt.Errorf("%s: %w", name, err)
			}
		})
		reply(outcome(nil))
	}
}

func outcome(err error) uppertester.Reply {
	switch {
	case err == nil:
		return uppertester.Reply{Result: uppertester.OK}
	case errors.Is(err, errors.ErrUnsupported):
		return uppertester.Reply{Result: uppertester.Unsupported, Detail: err.Error()}
	default:
		return uppertester.Reply{Result: uppertester.Error, Detail: err.Error()}
	}
}

type faultName string

// Fault is a deliberate defect that ref_faults can turn on.
type Fault struct {
	Name   string
	Breaks string // what goes wrong, and the requirement that forbids it
}

// Faults lists every fault, by name.
func Faults() []Fault {
	var all []Fault
	for _, proc := range procedures() {
		for name, breaks := range proc.faults {
			all = append(all, Fault{string(name), breaks})
		}
	}
	slices.SortFunc(all, func(a, b Fault) int { return strings.Compare(a.Name, b.Name) })
	return all
}
