package refclient

import (
	"errors"
	"fmt"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// noticeWait is how long an indication waits for a message still in flight.
const noticeWait = 4 * t1

// indicationProcedure tells what the user has been shown.
func indicationProcedure() procedure {
	return procedure{actions: []action{{name: uppertester.Indication, check: checkNotice, control: (*Client).indicate}}}
}

func checkNotice(params uppertester.Params) error {
	if !uppertester.Known(params.Notice) {
		return fmt.Errorf("%w: notice %q", errors.ErrUnsupported, params.Notice)
	}
	return nil
}

func (c *Client) indicate(params uppertester.Params, reply func(uppertester.Reply)) {
	d := c.device
	if d == nil || d.power.stopping {
		reply(uppertester.Reply{Result: uppertester.No, Detail: errPoweredOff.Error()})
		return
	}
	// An action that has yet to start may take the notice down again.
	shown := func() bool { return len(d.queue) == 0 && d.shows(params) }
	d.await(func() bool { return shown() || d.power.stopping }, d.link.patience(noticeWait), func() {
		switch {
		case shown():
			reply(outcome(nil))
		case d.trouble != nil:
			reply(uppertester.Reply{Result: uppertester.No, Detail: d.trouble.Error()})
		default:
			reply(uppertester.Reply{Result: uppertester.No})
		}
	})
}

func (d *device) shows(params uppertester.Params) bool {
	if n := params.Notice; n == uppertester.Affiliated || n == uppertester.NotAffiliated {
		return d.showsStatus(params, n == uppertester.Affiliated)
	}
	return d.shown[params.Notice] || d.inbox.has(params)
}
