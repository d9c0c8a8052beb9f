package network

import (
	"slices"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// sentQueue holds what the network has sent until the history has followed it.
// Retransmission timers add to it from their own goroutines.
type sentQueue struct {
	mu      sync.Mutex
	packets []transport.Packet
	last    time.Time // of any message but speech
}

// maxQueued bounds the queue while no client sends anything.
const maxQueued = 1 << 16

func (q *sentQueue) add(packet transport.Packet) {
	if packet.Plane == transport.Sealed || packet.Plane == transport.Media && !floor.IsRTCP(packet.Data) {
		return
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.last = packet.Time; packet.Plane != transport.HTTP && len(q.packets) < maxQueued {
		q.packets = append(q.packets, packet)
	}
}

// until removes and returns the packets that were sent by that time.
func (q *sentQueue) until(t time.Time) []transport.Packet {
	q.mu.Lock()
	defer q.mu.Unlock()
	n := slices.IndexFunc(q.packets, func(p transport.Packet) bool { return p.Time.After(t) })
	if n < 0 {
		n = len(q.packets)
	}
	due := q.packets[:n:n]
	q.packets = q.packets[n:]
	return due
}

// LastSent returns when the network last sent a message, other than speech.
func (n *Network) LastSent() time.Time {
	n.sent.mu.Lock()
	defer n.sent.mu.Unlock()
	return n.sent.last
}

// followSent has the history follow what was sent by that time. A client cannot
// have known of anything later, so this is the order of a capture too.
func (n *Network) followSent(t time.Time) {
	for _, packet := range n.sent.until(t) {
		m := history.Message{Payload: payload(packet, packet.Local, packet.Remote)}
		if packet.Plane == transport.Media {
			n.history.SentMedia(&m)
		} else {
			n.history.Sent(&m)
		}
	}
}

// Overdue returns, once, the answers that clients owed and can no longer send.
func (n *Network) Overdue() []history.Missing {
	if len(n.Layer.Received()) > 0 { // one of them may be waiting
		return nil
	}
	now := time.Now()
	n.followSent(now)
	return n.history.Overdue(now)
}

// Unanswered is Overdue for a network that is about to close.
func (n *Network) Unanswered() []history.Missing {
	now := time.Now()
	n.followSent(now)
	return n.history.End(now)
}
