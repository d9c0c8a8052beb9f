package stack

import (
	"net/netip"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
)

const (
	// largestWhole is the largest request that is sure to cross a link unfragmented (RFC 3261 18.1.1).
	largestWhole = 1300
	// connectWait outlasts one lost SYN. A firewall may never answer at all.
	connectWait = 3 * t1
)

func (o *Outgoing) large() bool {
	return o.conn.flow.Protocol == transport.UDP && len(o.data) > largestWhole
}

// Connecting reports whether a request waits for a connection. One of Tasks will send it.
func (s *Stack) Connecting() bool { return len(s.connecting) > 0 }

// tryStream moves a large request to TCP, and reports whether there is a flow
// to try. The request goes over UDP after all if no connection is made.
func (o *Outgoing) tryStream() bool {
	s := o.stack
	if o.Dialog == nil {
		return false
	}
	flow, worthTrying := o.Dialog.Peer.Stream()
	if !worthTrying {
		return false
	}
	link, err := s.transport.Connect(flow)
	if err != nil {
		return false
	}
	if link.Old {
		o.transmitOn(flow, link)
		return true
	}
	datagrams := o.conn.flow
	s.connecting[datagrams] = slices.Clip(s.connecting[datagrams]) // later requests must not overtake it
	s.workers.Go(func() {
		next := o.transmit
		select {
		case <-link.Up:
			next = func() { o.transmitOn(flow, link) }
		case <-link.Down:
		case <-time.After(connectWait):
			next = func() {
				o.Dialog.Peer.NoStream()
				o.transmit()
			}
		case <-s.closed:
			return
		}
		s.Post(func() {
			behind := s.connecting[datagrams]
			if delete(s.connecting, datagrams); o.Status == 0 {
				next()
			}
			for _, later := range behind {
				if later.Status == 0 {
					later.start()
				}
			}
		})
	})
	return true
}

// transmitOn sends the request on a connection. If that ends before any response,
// as one does that a restarted device has forgotten, the request is sent anew.
func (o *Outgoing) transmitOn(flow transport.Flow, link transport.Link) {
	datagrams := o.conn.flow
	o.use(flow)
	o.transmit()
	fsm := o.fsm
	resend := func() {
		if o.Status != 0 || len(o.Provisionals) > 0 {
			return
		}
		o.use(datagrams)
		fsm.Terminate()
		if !link.Old || !o.tryStream() {
			o.transmit()
		}
	}
	o.stack.workers.Go(func() {
		select {
		case <-link.Down: // a response may still be queued, or come on a new connection
			o.stack.After(t1, resend)
		case <-fsm.Done():
		}
	})
}

// Fragmented is a message of ours that was too large to be sure of crossing a link.
type Fragmented struct {
	Name string
	Size int
	To   netip.Addr
}

// Fragmented returns the latest large message over UDP, if nothing shows that it
// has arrived: a request with no response, or a response to an INVITE with no ACK.
func (s *Stack) Fragmented() (Fragmented, bool) {
	if o := s.fragmented; o != nil {
		return Fragmented{o.Method, len(o.data), o.conn.flow.Remote.Addr()}, true
	}
	if r := s.fragmentedReply; r.transaction != nil && !r.transaction.acked {
		return Fragmented{"response", r.size, r.transaction.flow.Remote.Addr()}, true
	}
	return Fragmented{}, false
}

// largeReply is a final response to an INVITE.
type largeReply struct {
	transaction *serverTransaction
	size        int
}

// sendReply sends a response. If the request's TCP connection has closed, it opens
// one to the port in the Via (RFC 3261 18.2.2). A response that is lost is asked for again.
func (s *Stack) sendReply(t *serverTransaction, data []byte) {
	flow := t.flow
	if flow.Protocol == transport.TCP && t.viaPort != 0 && !s.transport.Connected(flow) {
		flow.Remote = netip.AddrPortFrom(flow.Remote.Addr(), t.viaPort)
	}
	if flow.Protocol == transport.UDP && len(data) > largestWhole && t.sequence != "" {
		s.fragmentedReply = largeReply{t, len(data)}
	}
	_ = s.transport.Send(flow, data)
}
