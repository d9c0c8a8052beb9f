package mcptt

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Invitation is a call to a client.
type Invitation struct {
	Kind callkind.Kind
	// Caller is an MCPTT ID.
	Caller string
	// Alert is the caller's emergency alert, or nil.
	Alert        *Whereabouts
	Commencement callkind.Commencement
	// Session is the MCPTT session identity, or "" for a new one.
	Session string
	// Reliable requires reliable provisional responses (RFC 3262).
	Reliable bool
	// Reversed sends the bodies that follow the SDP in reverse order.
	Reversed bool
	// If a client made the call, Origin is its INVITE as the controlling function
	// got it, and Media what it negotiated.
	Origin Relayed
	Media  *media.Session
}

// Invite calls a registered client (10.1.1.4.1.1). The server sends each PRACK
// and the ACK by itself. onResponse, if not nil, then gets each new response,
// or nil when no final one came. Without media ports the call is nil.
func (s *Server) Invite(c *Client, i Invitation, onResponse func(*stack.Message)) *Call {
	if i.Session == "" {
		i.Session = s.newSessionIdentity()
	}
	call := s.PassOn(c, i, InviteMember(s.composer, i, c.User), onResponse)
	if call != nil {
		call.playOthers(false)
	}
	return call
}

// PassOn is Invite with the INVITE that another function has made (6.3.2.2.3).
func (s *Server) PassOn(c *Client, i Invitation, invite Relayed, onResponse func(*stack.Message)) *Call {
	d := s.newDialog(c)
	d.LocalTarget, d.RouteSet = addressIn(invite.Header("Contact")), s.core.RouteSet(d.Peer)
	call := s.newCall(c, d)
	if call == nil {
		return nil
	}
	if call.Kind = i.Kind; i.Media != nil {
		call.Media.Follow(i.Media)
	}
	call.keys.invite(i)
	var hops []string
	for _, hop := range d.RouteSet {
		hops = append(hops, "<"+hop+">")
	}
	invite = InviteTowardsClient(invite, c.PublicID)
	invite.set("Record-Route", hops...)
	call.send(invite, onResponse)
	return call
}

// ChangePriority tells the client by a re-INVITE that a user has upgraded the
// call, or returned it to normal (6.3.3.1.6, 6.3.3.1.10, 6.3.3.1.15).
func (c *Call) ChangePriority(priority callkind.Priority, user string, alert *Whereabouts) *stack.Outgoing {
	before, values := c.Kind.Priority, c.refreshValues()
	c.Kind.Priority = priority
	describeKind(c.Kind, c.server.pixit, values.Set("user", c.Client.User), user, before, alert)
	invite := rendered(c.server.composer, "", "send-in-call", values)
	alert.locate(&invite)
	return c.send(invite, func(response *stack.Message) {
		if response == nil || response.Code() >= 300 { // RFC 3261 14.1
			c.Kind.Priority = before
			c.tellFloor()
		}
	})
}

// invite sends the re-INVITE of a template.
func (c *Call) invite(template string, values compose.Values, onResponse func(*stack.Message)) *stack.Outgoing {
	return c.send(rendered(c.server.composer, "", template, values), onResponse)
}

// send sends an INVITE or a re-INVITE, with the offer of the call's own ports.
func (c *Call) send(invite Relayed, onResponse func(*stack.Message)) *stack.Outgoing {
	return c.transmit(attempt{invite: invite, first: c.Invitation == nil && c.First == nil, onResponse: onResponse})
}

func (c *Call) transmit(a attempt) *stack.Outgoing {
	c.tellFloor()
	a.invite.put(newPart(SDPType, []byte(c.Media.Offer(c.Kind.FloorControl))))
	if c.leastInterval > 0 { // RFC 4028 7.4
		a.invite.set("Min-SE", seconds(c.leastInterval))
	}
	c.PRACKs, c.calling = nil, a.first
	c.Invitation = c.server.stack.Send(c.Dialog, "INVITE", a.invite.Content(), func(response *stack.Message) {
		if c.retry(a, response) {
			return
		}
		c.invited(response, a.first)
		if a.onResponse != nil {
			a.onResponse(response)
		}
	})
	return c.Invitation
}

// invited takes a response to our INVITE. A call may have ended while the
// response was on its way, and the client must not be left in it.
func (c *Call) invited(response *stack.Message, first bool) {
	s := c.server
	switch {
	case response == nil || response.Code() >= 300:
		if first {
			c.End()
		} else if !c.ended && dialogLost(response) {
			c.Release(nil)
		}
	case response.Code().Success():
		response.Outgoing.Acknowledge(stack.Content{})
		switch {
		case !c.ended:
			c.learnAnswer(response)
			c.sessionGranted(response)
		case first: // RFC 3261 15
			c.Release(nil)
		}
	default:
		if response.Reliable() {
			c.learnAnswer(response)
			c.PRACKs = append(c.PRACKs, s.stack.Send(c.Dialog, "PRACK", stack.With(stack.Content{}, "RAck", response.RAck()), nil))
		}
		if c.ended && first {
			c.withdraw()
		}
	}
}

func (c *Call) learnAnswer(response *stack.Message) {
	if answer := response.First("body/sdp"); answer != nil && !c.ended {
		c.Media.Learn(answer)
	}
}

// inviting reports whether an INVITE of ours awaits its final response.
func (c *Call) inviting() bool { return c.Invitation != nil && c.Invitation.Status == 0 }

// ringing reports whether that INVITE is the one that starts the call.
func (c *Call) ringing() bool { return c.calling && c.inviting() }

// withdraw cancels the INVITE, once, as soon as RFC 3261 9.1 allows it.
func (c *Call) withdraw() {
	if c.cancel == nil && len(c.Invitation.Provisionals) > 0 {
		c.cancel = c.Invitation.Cancel(nil)
	}
}

// Cancel ends a call that the client has begun to answer, and returns the
// CANCEL. It is nil without a provisional response, or after a final one.
func (c *Call) Cancel() *stack.Outgoing {
	if c.ringing() {
		c.Release(nil)
	}
	return c.cancel
}
