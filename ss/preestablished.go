package ss

import (
	"slices"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// The client's messages on a pre-established session. It may set one up, refresh
// it and release it at any time, so INVITE, ACK and BYE leave those requests out.
var (
	// SessionINVITE sets up the session, or modifies it.
	SessionINVITE = Request("INVITE").Where("of a pre-established session", keepsSession)
	SessionACK    = Request("ACK").Where("of a pre-established session", keepsSession)
	SessionBYE    = Request("BYE").Where("of a pre-established session", keepsSession)
	REFER         = Request("REFER")
	// Acknowledge answers a Connect or a Disconnect.
	Acknowledge = ControlMessage(floor.Acknowledge)
)

// OnSession makes User.Call use the pre-established session.
var OnSession = Option{func(a *uppertester.Params, _ *settings.PIXIT) { a.PreEstablished = true }}

func keepsSession(m *Message) bool { return m.in.Class.OfSession }

func ofCall(m *Message) bool { return !m.in.Class.OfSession }

// noteSetUp keeps the INVITE and the ACK of the latest pre-established session.
func (s *Sim) noteSetUp(m *run.Message) {
	switch {
	case m.Class.Procedure == classify.PreEstablishment:
		s.setUp = []*run.Message{m}
	case len(s.setUp) == 1 && s.is(SessionACK)(m):
		s.setUp = append(s.setUp, m)
	}
}

func (s *Sim) sessions() []*mcptt.Call { return s.network.Server.Sessions(s.x.Client()) }

// OpenSession has the user set up a pre-established session. If the client has
// done that unasked during the case, its INVITE and ACK are there for the next
// steps to take. A session from an earlier case is released first.
func (u *User) OpenSession() {
	s := u.sim
	s.x.Drain()
	if old := s.sessions(); len(old) > 0 && s.setUp == nil {
		ginkgo.By("the network releases the pre-established session of an earlier case")
		s.Receive(s.request(old[0].Release(nil)).Final())
	}
	if len(s.sessions()) == 0 {
		s.setUp = nil
		u.act(uppertester.OpenSession, uppertester.Params{})
	}
	s.x.Backlog = slices.DeleteFunc(s.x.Backlog, s.is(SessionINVITE, SessionACK))
	s.x.Backlog = append(s.x.Backlog, s.setUp...)
}

// ModifySession has the user change the pre-established session's media parameters.
func (u *User) ModifySession() { u.act(uppertester.ModifySession, uppertester.Params{}) }

// CloseSession has the user release the pre-established session, and any call on it.
func (u *User) CloseSession() { u.act(uppertester.CloseSession, uppertester.Params{}) }

// CallNotAuthorised is the notice that the user may not make the call that they asked for.
const CallNotAuthorised = uppertester.CallNotAuthorised

// ForbidPriorityCalls takes the right to make emergency and imminent peril group calls out of the user's profile.
func (u *User) ForbidPriorityCalls() { u.act(uppertester.ForbidPriorityCalls, uppertester.Params{}) }

// AllowPriorityCalls gives that right back.
func (u *User) AllowPriorityCalls() { u.act(uppertester.AllowPriorityCalls, uppertester.Params{}) }

// Carry has user B call the client on this pre-established session, with the
// options of Sim.Invite. With Manual it sends the re-INVITE, which is then the
// Invitation. Otherwise it sends nothing. Connect comes next.
func (c *Call) Carry(options ...Option) {
	s := c.sim
	s.x.Step()
	c.inProgress().Carry(s.fromUserB(mcptt.Invitation{}, options), nil)
	s.x.CheckNetwork()
}

// Connect tells the client of the call that Carry has started. After a REFER
// the network sends it by itself.
func (c *Call) Connect() {
	c.sim.x.Step()
	c.awaitPath(false)
	c.sim.sentMedia(c.carrying().Connect())
}

// Disconnect ends the call on this pre-established session, and keeps the session.
func (c *Call) Disconnect() {
	c.sim.x.Step()
	c.awaitPath(false)
	c.sim.sentMedia(c.carrying().Disconnect())
}

func (c *Call) carrying() *mcptt.Call {
	if c.inProgress().Carried() == "" {
		c.sim.Inconclusive("the pre-established session carries no call")
	}
	return c.call
}

// excuseREFER ends a case about on-demand calls whose client has, as it may,
// made the call on its pre-established session.
func (s *Sim) excuseREFER(awaited []Event) {
	if awaited[0].name == INVITE.name && len(s.sessions()) > 0 && s.Pending(REFER) {
		s.x.Stop(verdict.Inconc, "the client made the call on its pre-established session; set it to make on-demand calls for this case")
	}
}
