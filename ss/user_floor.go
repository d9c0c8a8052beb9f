package ss

import (
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// The notices of floor control.
const (
	FloorGranted = uppertester.FloorGranted
	FloorDenied  = uppertester.FloorDenied
	FloorRevoked = uppertester.FloorRevoked
	FloorQueued  = uppertester.FloorQueued
	FloorTaken   = uppertester.FloorTaken
	SpeechPlayed = uppertester.SpeechPlayed
)

// PressPTT presses the talk button. It asks for the floor, or takes up a grant
// that has followed queueing. The user first lets the network's last message
// arrive: a client that has yet to get its Floor Idle may ignore the button.
func (u *User) PressPTT() {
	u.sim.letFloorArrive()
	u.actOnFloor(uppertester.PressPTT, floor.Request)
}

// ReleasePTT lets go of the talk button.
func (u *User) ReleasePTT() { u.actOnFloor(uppertester.ReleasePTT, floor.Release) }

// LeavePTT lets go of the talk button of a client that has no floor to release.
// No message shows that it is done, so it waits for the user.
func (u *User) LeavePTT() {
	u.sim.clearFloorLink()
	u.sim.x.Ask(uppertester.ReleasePTT, uppertester.Params{})
	u.sim.x.Settle()
}

// AskQueuePosition asks for the user's position in the floor's queue.
func (u *User) AskQueuePosition() {
	u.actOnFloor(uppertester.AskQueuePosition, floor.QueuePositionRequest)
}

func (u *User) actOnFloor(action uppertester.Action, message string) {
	u.sim.clearFloorLink()
	u.act(action, uppertester.Params{})
	u.sim.floorAction = u.sim.x.Asked
	u.sim.network.Media.Expect(message)
}

// letFloorArrive waits until the network's last control message has arrived.
func (s *Sim) letFloorArrive() {
	s.x.PauseUntil(s.network.Media.LastSent().Add(s.pixit.Floor.InFlight))
}

// clearFloorLink keeps what comes next from overtaking that message's copies.
func (s *Sim) clearFloorLink() {
	if s.pixit.Link.Lossy {
		s.letFloorArrive()
	}
}
