package refclient

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// display tells a person what the device has begun to show.
type display struct {
	show    func(string)
	shown   map[uppertester.Notice]bool
	inCall  bool
	trouble error
}

// Display calls show with a line for each notice, as the device shows it. show
// must not call the client.
func (c *Client) Display(show func(line string)) {
	select {
	case c.events <- func() { c.display = display{show: show} }:
	case <-c.stopped:
	}
}

func (v *display) refresh(d *device) {
	if v.show == nil || d == nil {
		return
	}
	for _, notice := range slices.Sorted(maps.Keys(d.shown)) {
		if d.shown[notice] && !v.shown[notice] {
			v.show(string(notice))
		}
	}
	if v.inCall && d.call == nil {
		v.show("call-ended")
		delete(d.shown, uppertester.CallEstablished)
		delete(d.shown, uppertester.IncomingCall)
	}
	if d.trouble != nil && d.trouble != v.trouble { //nolint:errorlint // it is the same failure, not one of a kind
		v.show(d.trouble.Error())
	}
	for _, e := range d.inbox {
		v.show(strings.Join(strings.Fields(string(e.notice)+" "+e.user+" "+e.group+" "+e.text), " "))
	}
	v.shown, v.inCall, v.trouble, d.inbox = maps.Clone(d.shown), d.call != nil, d.trouble, nil
}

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
