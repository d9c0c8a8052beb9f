package ss

import (
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
)

// Call is a call with the client, whichever side started it. The network sends
// its ACKs and PRACKs by itself.
type Call struct {
	sim  *Sim
	call *mcptt.Call
}

// CallOf returns the call that a message belongs to. An INVITE belongs to one
// once it has been accepted. Without a call the case is inconclusive.
func (s *Sim) CallOf(m *Message) *Call {
	call := s.network.Server.Call(m.in.SIP.Dialog)
	if call == nil {
		s.x.Stop(verdict.Inconc, "the %s belongs to no call that is in progress", m)
	}
	return &Call{sim: s, call: call}
}

// Invite has user B call the client. The options are those of User.Call: GroupA
// makes it a call of that group, and UserB a private one.
func (s *Sim) Invite(options ...Option) *Call { return s.invite(mcptt.Invitation{}, options) }

// InviteReliably is Invite with Require: 100rel.
func (s *Sim) InviteReliably(options ...Option) *Call {
	return s.invite(mcptt.Invitation{Reliable: true}, options)
}

// InviteReordered is Invite with the bodies that follow the SDP in reverse order.
func (s *Sim) InviteReordered(options ...Option) *Call {
	return s.invite(mcptt.Invitation{Reversed: true}, options)
}

// fromUserB completes an invitation.
func (s *Sim) fromUserB(invitation mcptt.Invitation, options []Option) mcptt.Invitation {
	params := s.User.callParams(options)
	invitation.Caller, invitation.Alert, invitation.Commencement = s.pixit.UserB, alertOfUserB(params), params.Commencement
	invitation.Kind = callkind.Kind{Type: params.Type, Priority: params.Priority, Broadcast: params.Broadcast, FloorControl: !params.NoFloorControl}
	if params.Type != callkind.Private {
		invitation.Kind.Group = params.Target
	}
	return invitation
}

func (s *Sim) invite(invitation mcptt.Invitation, options []Option) *Call {
	s.x.Step()
	call := s.network.Server.Invite(s.registeredClient(), s.fromUserB(invitation, options), nil)
	s.x.CheckNetwork()
	return &Call{sim: s, call: call}
}

// alertOfUserB puts user B at 48.8566 N, 2.3522 E, in cell 2 of the test network.
func alertOfUserB(params uppertester.Params) *mcptt.Whereabouts {
	if !*params.Alert {
		return nil
	}
	return &mcptt.Whereabouts{Cell: "001010" + "0000000000000000000000000010", Longitude: "109620", Latitude: "4553765"}
}

// Invitation returns the network's latest INVITE in the call.
func (c *Call) Invitation() *Sent {
	if c.call.Invitation == nil {
		c.sim.x.Stop(verdict.Error, "the network has sent no INVITE in this call")
	}
	return &Sent{c.call.Invitation}
}

// PRACKs returns those that the network has sent for that INVITE's reliable responses.
func (c *Call) PRACKs() []*Sent { return c.sim.requests(c.call.PRACKs) }

// Provisional is a provisional response to the request.
func (r *Sent) Provisional() Event {
	return Event{name: "provisional response to the " + r.outgoing.Method, path: "Status-Code", matches: func(m *Message) bool {
		return m.in.IsResponse() && r.answeredBy(m) && !m.in.SIP.Code().Final()
	}}
}

// Pending reports whether the request still awaits its final response.
func (r *Sent) Pending() bool { return r.latest().Status == 0 || r.latest().Retried }

// Cancel sends the CANCEL for a call that is ringing.
func (c *Call) Cancel() *Sent {
	cancel := c.call.Cancel()
	if cancel == nil {
		c.sim.x.Stop(verdict.Inconc, "the call is not ringing, so the network cannot cancel it")
	}
	return c.sim.request(cancel)
}

// ChangePriority sends the re-INVITE by which user B makes the call an Emergency
// one, perhaps WithAlert, or an ImminentPeril one. With no option, the call
// returns to normal.
func (c *Call) ChangePriority(options ...Option) *Sent {
	params := c.sim.User.callParams(options)
	return c.sim.request(c.inProgress().ChangePriority(params.Priority, c.sim.pixit.UserB, alertOfUserB(params)))
}

// Refresh refreshes the session: with INVITE, by one that has SDP alone, and
// with UPDATE, by one that has no body.
func (c *Call) Refresh(method string) *Sent { return c.sim.request(c.inProgress().Refresh(method)) }

// Release sends the client a BYE.
func (c *Call) Release() *Sent { return c.sim.request(c.inProgress().Release(nil)) }

func (c *Call) inProgress() *mcptt.Call {
	c.sim.x.LetRepliesArrive()
	if c.sim.network.Server.Call(c.call.Dialog) == nil {
		c.sim.Inconclusive("the call has ended before its time")
	}
	return c.call
}

// SessionInterval returns the time within which the client has to refresh the
// session, or 0 if it has not taken that on.
func (c *Call) SessionInterval() time.Duration {
	if interval, byClient := c.call.SessionInterval(); byClient {
		return interval
	}
	return 0
}

// Ring answers the client's INVITE with 100 and 180.
func (s *Sim) Ring(invite *Message) {
	s.proceed(invite)
	s.network.Server.Ring(invite.in.SIP)
	s.x.CheckNetwork()
}

// AcceptBriefly accepts an INVITE with the session interval ss_short_session,
// or the client's Min-SE if that is longer.
func (s *Sim) AcceptBriefly(invite *Message) {
	s.acceptCall(invite, mcptt.Terms{SessionExpires: s.pixit.Calls.ShortSession})
}

// AcceptWithInfo accepts an INVITE with a 200 that has an mcptt-info after its SDP.
func (s *Sim) AcceptWithInfo(invite *Message) { s.acceptCall(invite, mcptt.Terms{Info: true}) }

func (s *Sim) acceptCall(invite *Message, terms mcptt.Terms) {
	s.proceed(invite)
	s.network.Server.AnswerCallOn(invite.in.SIP, terms)
	s.x.CheckNetwork()
}

func (s *Sim) proceed(invite *Message) {
	s.x.Step()
	s.inspect(invite)
	if answered := invite.in.SIP.Answered(); answered != 0 {
		s.x.Stop(verdict.Inconc, "the %s came before its step and got %d", invite, answered)
	}
	s.network.Server.Respond(invite.in.SIP, 100)
}
