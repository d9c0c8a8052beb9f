package mcptt

import (
	"cmp"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Call is the server's dialog with one client in an MCPTT session. The
// dialog's LocalTarget is the MCPTT session identity.
type Call struct {
	*stack.Dialog
	Client *Client
	Media  *media.Session
	// Kind is what the call is now.
	Kind callkind.Kind
	// Invitation is our latest INVITE in the call, or nil, and PRACKs are those
	// for its reliable responses.
	Invitation *stack.Outgoing
	PRACKs     []*stack.Outgoing

	server  *Server
	cancel  *stack.Outgoing // of the first INVITE
	calling bool            // Invitation is the INVITE that starts the call
	offered *stack.Message  // the client's INVITE that started the call, or nil
	timer   sessionTimer
	carried carried
	keys    callKeys
	ended   bool
	// leastInterval is the Min-SE of the client's last 422, or 0.
	leastInterval time.Duration
	// leg is the client's part in the session. A pre-established one has none between calls.
	leg *leg
	// asksForFloor is true from an implicit floor request until the arbiter has had it.
	asksForFloor bool
}

// Call returns the call that a dialog belongs to, or nil.
func (s *Server) Call(d *stack.Dialog) *Call { return s.calls[d] }

// Calls returns the calls that a client is in.
func (s *Server) Calls(c *Client) []*Call {
	var calls []*Call
	for _, call := range s.calls {
		if call.Client == c {
			calls = append(calls, call)
		}
	}
	return calls
}

func (s *Server) newSessionIdentity() string { return SessionIdentity(s.pixit.ServerURI) }

// newCall returns nil, and reports the simulator's fault, when it has no media ports.
func (s *Server) newCall(c *Client, d *stack.Dialog) *Call {
	session, err := s.media.Open()
	if err != nil {
		s.composer.Failed(err)
		s.stack.EndDialog(d)
		return nil
	}
	call := &Call{Dialog: d, Client: c, Media: session, server: s}
	call.keys.call, session.Keys = call, &call.keys
	if call.PreEstablished() {
		session.PreEstablish()
	}
	s.calls[d], s.byMedia[session] = call, call
	return call
}

// callFor returns the call that an INVITE starts or changes. With nil, the
// INVITE has been refused.
func (s *Server) callFor(invite *stack.Message) *Call {
	if invite.Dialog != nil {
		call := s.calls[invite.Dialog]
		if call == nil {
			s.Respond(invite, 481)
		}
		return call
	}
	return s.Admit(invite, s.newSessionIdentity())
}

// Admit makes the call that an INVITE starts, in the session with that
// identity, and leaves it to be answered. With nil, the INVITE has been refused.
func (s *Server) Admit(invite *stack.Message, session string) *Call {
	call := s.newCall(s.Sender(invite), s.acceptDialog(invite, session))
	if call == nil {
		s.Respond(invite, 503)
		return nil
	}
	call.offered = invite
	return call
}

// Ring tells a calling client that the callee is being alerted (6.3.2.1.5.1).
func (s *Server) Ring(invite *stack.Message) {
	if s.callFor(invite) != nil {
		s.respond(invite, 180, "send-200-invite", responseValues(invite))
		invite.WithoutPRACK(func() { s.Refuse(invite, 500, stack.Content{}) }) // RFC 3262 3
	}
}

// Terms are how a call is accepted. The zero value is the ordinary way.
type Terms struct {
	// SessionExpires, if not 0, shortens the session interval.
	SessionExpires time.Duration
	// Info adds an mcptt-info body that names the callee.
	Info bool
}

// AnswerCall accepts an INVITE or a re-INVITE (6.3.2.1.5.2).
func (s *Server) AnswerCall(invite *stack.Message) *Call { return s.AnswerCallOn(invite, Terms{}) }

// AnswerCallOn is AnswerCall on other terms than the ordinary.
func (s *Server) AnswerCallOn(invite *stack.Message, terms Terms) *Call {
	call := s.callFor(invite)
	if call == nil {
		return nil
	}
	if call.inviting() { // RFC 3261 14.2
		s.Respond(invite, 491)
		return nil
	}
	if call.Kind = classify.Changed(call.Kind, invite.Message); invite == call.First {
		call.Kind = classify.CallOf(invite.Message)
	}
	call.tellFloor()
	values := call.grantSession(invite, terms.SessionExpires)
	if terms.Info {
		values.Set("callee", cmp.Or(call.Kind.Group, s.pixit.UserB))
	}
	if offer := invite.First("body/sdp"); offer != nil {
		values.Set("sdp", call.Media.Answer(offer))
	} else {
		values.Set("sdp", call.Media.Offer(true))
	}
	call.asksForFloor = call.Media.Implicit
	if !call.PreEstablished() {
		call.playOthers(true)
	}
	s.respond(invite, 200, "send-200-invite", values)
	invite.WithoutACK(func() { call.Release(nil) }) // RFC 3261 13.3.1.4
	return call
}

// tellFloor makes the Floor Indicator follow the call's kind. So does the whole
// session, if the network plays its other users.
func (c *Call) tellFloor() {
	if c.Media.Kind, c.Media.KindStated = c.Kind.Indicator(), false; c.leg != nil && c.server.alone {
		c.leg.session.kind = c.Kind
	}
}

func (s *Server) acceptInvite(invite *stack.Message) {
	s.Respond(invite, 100)
	s.AnswerCall(invite)
}

func (s *Server) acknowledged(ack *stack.Message) {
	if call, answer := s.calls[ack.Dialog], ack.First("body/sdp"); call != nil && answer != nil {
		call.Media.Learn(answer)
	}
	s.legOf(ack).acknowledged()
}

func (s *Server) update(update *stack.Message) {
	call := s.callFor(update)
	if call == nil {
		return
	}
	values := call.grantSession(update, 0)
	if offer := update.First("body/sdp"); offer != nil {
		values.Set("sdp", call.Media.Answer(offer))
	}
	s.respond(update, 200, "send-200-invite", values)
}

// cancel follows RFC 3261 9.2.
func (s *Server) cancel(cancel *stack.Message) {
	invite, known := s.stack.Cancelled(cancel)
	if !known {
		s.Respond(cancel, 481)
		return
	}
	s.Respond(cancel, 200)
	if invite != nil {
		s.Refuse(invite, 487, stack.Content{})
	}
}

// Refuse sends a final response other than 2xx, and ends the early dialog if there is one.
func (s *Server) Refuse(request *stack.Message, status stack.Status, content stack.Content) {
	s.stack.Respond(request, status, content)
	if call := s.calls[request.Dialog]; call != nil && call.First == request {
		call.End()
	}
}

func (s *Server) bye(bye *stack.Message) {
	if call := s.callFor(bye); call != nil {
		s.Respond(bye, 200)
		call.End()
	}
}

// Decline refuses the client's INVITE if the call is still ringing, and reports
// whether it was. A callee may send no BYE on an early dialog (RFC 3261 15).
func (c *Call) Decline() bool {
	if c.offered == nil || c.offered.Answered() != 0 {
		return false
	}
	c.server.Refuse(c.offered, 480, stack.Content{})
	return true
}

// Release ends the call with a BYE. If the client has yet to answer the call,
// it withdraws the INVITE instead, and returns that.
func (c *Call) Release(onResponse func(*stack.Message)) *stack.Outgoing {
	defer c.End()
	if c.ringing() {
		c.withdraw()
		return c.Invitation
	}
	return c.server.stack.Send(c.Dialog, "BYE", stack.Content{}, onResponse)
}

// End forgets the call.
func (c *Call) End() {
	c.ended = true
	c.timer.due.Stop()
	c.carried.repeat.Stop()
	c.Media.Close()
	c.server.stack.EndDialog(c.Dialog)
	delete(c.server.calls, c.Dialog)
	delete(c.server.byMedia, c.Media)
	if l := c.leg; l != nil && (l.ringing == nil || c.Invitation.Status == 0) { // or else answered is about to hear why
		l.leave()
	}
}
