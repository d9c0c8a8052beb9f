package refclient

import (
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
