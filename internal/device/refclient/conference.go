package refclient

import (
	"errors"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	eventConference = "conference"
	typeConference  = "application/conference-info+xml"
)

// watchConference follows the participants of the group call (TS 24.379 10.1.3.2).
func (d *device) watchConference(lasting bool) error {
	c, err := d.establishedCall()
	if err != nil {
		return err
	}
	if c.kind == callkind.Private || c.broadcast {
		return errors.New("only a group call that is no broadcast has participants to follow")
	}
	session := c.dialog.target
	if d.has(conferenceToServer) {
		session = d.pixit.ServerURI
	}
	m, dlg := d.requestTo(session, "SUBSCRIBE")
	m.add("Accept-Contact", acceptContact(icsiTag))
	m.setBody(info{wrappedURI("mcptt-request-uri", c.target)}.part())
	w := &watch{state: uppertester.CallParticipants, user: d.pixit.UserA, dialog: dlg, lasting: lasting}
	d.watches = append(d.watches, w)
	d.sendWatch(w, m)
	return nil
}
