package ss

import "github.com/mcptt-ss/mcptt-ss/internal/network/stack"

// letRepliesArrive waits, on a lossy link, until a client that has missed the
// network's last response or ACK has asked again and got it. Before that, a
// correct client may refuse what comes next, or act on its earlier state.
func (s *Sim) letRepliesArrive() {
	if s.pixit.Link.Lossy {
		s.pauseUntil(s.network.Stack.LastReply().Add(stack.TwoRepeats + s.pixit.Floor.InFlight))
	}
}

// letFloorArrive waits until the network's last control message has arrived.
func (s *Sim) letFloorArrive() {
	s.pauseUntil(s.network.Media.LastSent().Add(s.pixit.Floor.InFlight))
}

// clearFloorLink keeps what comes next from overtaking that message's copies.
func (s *Sim) clearFloorLink() {
	if s.pixit.Link.Lossy {
		s.letFloorArrive()
	}
}
