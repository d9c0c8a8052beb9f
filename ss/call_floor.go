package ss

import (
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
)

// ImplicitGrant is how the network grants an implicit floor request.
type ImplicitGrant uint8

// The ways to grant an implicit floor request.
const (
	// GrantByMessage only accepts the request in the SDP answer. The case sends the Floor Granted.
	GrantByMessage ImplicitGrant = iota
	// GrantInAnswer grants it in the SDP answer, if the offer has mc_granted.
	GrantInAnswer
)

// ControlFloor makes the case the floor control server from now on. Until then
// the network arbitrates the floor as serve does, and floor control and speech fail no client.
func (s *Sim) ControlFloor(grant ImplicitGrant) {
	s.network.Media.Scripted, s.network.Media.GrantInAnswer = true, grant == GrantInAnswer
}

// FloorKind is the kind of a call, as the Floor Indicator gives it.
type FloorKind string

// The kinds of call.
const (
	NormalFloor        FloorKind = "normal"
	BroadcastFloor     FloorKind = "broadcast"
	EmergencyFloor     FloorKind = "emergency"
	ImminentPerilFloor FloorKind = "imminent-peril"
)

// SetFloorKind sets the Floor Indicator that is sent and expected from now on.
// Until then, and after each INVITE, it follows the kind of call that SIP set up.
func (c *Call) SetFloorKind(kind FloorKind) {
	c.call.Media.Kind, c.call.Media.KindStated = string(kind), true
}

// RequestedFloor reports whether the client's last SDP offer had an implicit
// floor request, which the answer accepted.
func (c *Call) RequestedFloor() bool { return c.call.Media.Implicit }

// HasFloor reports whether the client has been granted the floor, by a message
// or in an SDP answer, and has not released it.
func (c *Call) HasFloor() bool { return c.call.Media.Permitted() }

// SendControl sends a control message of the media plane, rendered from a send
// template such as send-floor-granted.
func (c *Call) SendControl(template string, values Values) {
	c.sim.x.Step()
	c.sim.clearFloorLink()
	c.awaitPath(false)
	c.sim.sentMedia(c.call.Media.Send(template, copyOf(values)))
}

// WithholdAcks stops the Floor Acks that the network otherwise sends by itself.
func (c *Call) WithholdAcks() { c.call.Media.WithholdAcks = true }

func (s *Sim) sentMedia(err error) {
	s.x.CheckNetwork()
	if err != nil {
		s.x.Stop(verdict.Inconc, "the network cannot reach the client's media: %v", err)
	}
}

// Talk plays the client a talk burst that lasts ss_talk_burst.
func (c *Call) Talk() {
	c.awaitPath(true)
	c.sim.playBurst(c.call.Media.Talk)
}

// awaitPath gives a client behind a NAT the time to send a first packet.
func (c *Call) awaitPath(speech bool) {
	if open := func() bool { return !c.call.Media.Shut(speech) }; !open() {
		c.sim.x.ServeUntil(time.Now().Add(c.sim.pixit.StepTimeout), open)
	}
}

func (s *Sim) playBurst(frame func(first bool) error) {
	start := time.Now()
	for played := time.Duration(0); played < s.pixit.Floor.TalkBurst; played += amrwb.FrameTime {
		s.x.PauseUntil(start.Add(played))
		s.sentMedia(frame(played == 0))
	}
}

// CheckSilent checks that the client, which does not have the floor, sends no
// speech. Speech without the floor is a finding at any time; this waits for it.
func (c *Call) CheckSilent() {
	s := c.sim
	s.Silence(s.pixit.Floor.InFlight+s.pixit.Silence, history.IntrusionRule, intrusion)
}
