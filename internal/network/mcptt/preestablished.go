package mcptt

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// A Connect or a Disconnect is repeated until it is acknowledged (TS 24.380 9.3, T55 and T56).
const (
	controlInterval = time.Second
	controlCopies   = 4
)

// sessionTypes are those of the MCPTT Session Identity field (TS 24.380 8.3.3.3).
var sessionTypes = map[callkind.Type]string{callkind.Private: "1", callkind.Prearranged: "3", callkind.Chat: "4"}

// carried is the call on a pre-established session.
type carried struct {
	identity string // "" while there is none
	caller   string // "" if the client started it
	repeat   *stack.Timer
}

// PreEstablished reports whether the dialog is a pre-established session. Its
// Kind is then that of the call that it carries, or last carried.
func (c *Call) PreEstablished() bool { return c.First != nil && c.First.Class.OfSession }

// Carried returns the identity of the call on a pre-established session, or "".
func (c *Call) Carried() string { return c.carried.identity }

// Sessions returns a client's pre-established sessions.
func (s *Server) Sessions(c *Client) []*Call {
	return slices.DeleteFunc(s.Calls(c), func(call *Call) bool { return !call.PreEstablished() })
}

// SessionFor returns the pre-established session that a REFER is meant for, or
// nil. One that misnames its sender's only session is still taken, and judged.
func (s *Server) SessionFor(refer *stack.Message) *Call {
	sessions := s.Sessions(s.Sender(refer))
	for _, c := range sessions {
		if callID, _, _ := c.Identifiers(); len(sessions) == 1 || refer.Holds("Target-Dialog", callID) || refer.Holds("Request-URI", c.LocalTarget) {
			return c
		}
	}
	return nil
}

// acceptRefer answers a REFER whose call reaches no other client.
func (s *Server) acceptRefer(request *stack.Message) {
	if c := s.refer(request); c != nil && c.Carried() != "" {
		c.playOthers(true)
	}
}

// refer answers a REFER, which starts a call on a pre-established session
// (10.1.1.3.1.2, 11.1.1.3.1.2) or leaves one. It returns the session, or nil
// after a refusal.
func (s *Server) refer(refer *stack.Message) *Call {
	c := s.SessionFor(refer)
	switch {
	case c == nil:
		s.Respond(refer, 404)
		return nil
	case !refer.Has("referred"):
		s.Respond(refer, 400)
		return nil
	}
	values := compose.Values{}.Set("contact", c.LocalTarget)
	c.leg.leave()
	c.vacate()
	if refer.Class.Procedure == classify.ReferredLeave {
		s.respond(refer, 200, "send-200-refer", values)
		return c
	}
	c.Kind = classify.CallOf(refer.Message)
	c.tellFloor()
	if answer := c.Media.Refer(refer.First("body/sdp")); answer != "" {
		values.Set("sdp", answer)
	}
	c.asksForFloor = c.Media.Implicit
	s.respond(refer, 200, "send-200-refer", values)
	c.carried.identity = s.newSessionIdentity()
	_ = c.Connect() // a client that cannot be reached gives up by itself
	return c
}

// Carry puts a call to the client on a pre-established session. One with
// manual commencement starts with the re-INVITE that is returned (6.3.2.2.6.3).
// Either way, Connect comes next.
func (c *Call) Carry(i Invitation, onResponse func(*stack.Message)) *stack.Outgoing {
	c.leg.leave()
	c.vacate()
	c.Kind, c.carried.caller, c.carried.identity = i.Kind, i.Caller, cmp.Or(i.Session, c.server.newSessionIdentity())
	c.tellFloor()
	c.keys.invite(i)
	c.playOthers(false)
	if i.Commencement != callkind.Manual {
		return nil
	}
	values := c.refreshValues()
	describeKind(c.Kind, c.server.pixit, values.Set("user", c.Client.User), i.Caller, callkind.Normal, i.Alert)
	return c.invite("send-manual-reinvite", values, func(response *stack.Message) {
		if response == nil || response.Code() >= 300 {
			c.leg.leave()
			c.vacate()
		}
		if onResponse != nil {
			onResponse(response)
		}
	})
}

// Connect tells the client of the call that the session carries. The error says
// why the client cannot be reached.
func (c *Call) Connect() error {
	values := c.controlValues().Set("group", c.Kind.Group).Set("caller", c.carried.caller).Set("streams", c.streams()).Set("pck", hex.EncodeToString(c.keys.sent))
	return c.control("send-connect", values, controlCopies)
}

// streams gives the places of speech and floor control among the m= lines, with 0 for none.
func (c *Call) streams() string {
	var lines []string
	if offer := c.First.First("body/sdp"); offer != nil {
		for _, stream := range offer.Children {
			if stream.Has("proto") {
				lines = append(lines, stream.Name)
			}
		}
	}
	speech, control := slices.Index(lines, "audio")+1, slices.Index(lines, "application")+1
	if !c.Kind.FloorControl {
		control = 0
	}
	return fmt.Sprint(speech, control)
}

// Disconnect ends the call that the session carries, and keeps the session.
func (c *Call) Disconnect() error {
	values := c.controlValues()
	c.leg.leave()
	c.vacate()
	return c.control("send-disconnect", values, controlCopies)
}

func (c *Call) controlValues() compose.Values {
	return compose.Values{}.Set("session-type", cmp.Or(sessionTypes[c.Kind.Type], "0")).Set("session", c.carried.identity)
}

func (c *Call) control(template string, values compose.Values, copies int) error {
	c.carried.repeat.Stop()
	if copies > 1 {
		c.carried.repeat = c.server.stack.After(controlInterval, func() {
			if c.Media.AwaitsAcknowledge() {
				_ = c.control(template, values, copies-1) // the first copy told of any error
			}
		})
	}
	return c.Media.Send(template, values)
}

func (c *Call) vacate() {
	c.carried.repeat.Stop()
	c.carried, c.keys = carried{}, callKeys{call: c, gmk: c.keys.gmk, group: c.keys.group}
	c.asksForFloor = false
	c.Media.Vacate()
}
