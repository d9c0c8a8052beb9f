package refclient

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// The timers of RFC 3261 17.
const (
	t1        = 500 * time.Millisecond
	t2        = 4 * time.Second
	txTimeout = 64 * t1
)

// clientTx is a client transaction (RFC 3261 17.1).
type clientTx struct {
	request *message
	// background keeps user actions from waiting for this transaction.
	background bool

	flow       flow
	done       func(*message)
	proceeding bool
	final      *message
	ack        []byte // sent again for each repeat of final
	resend     *timer
	timeout    *timer
}

func (tx *clientTx) key() string { return tx.request.branch() + " " + tx.request.method }

// request sends m to the P-CSCF, and later calls done once with the final
// response. A time-out is a 408 and a transport error a 503 (RFC 3261 8.1.3.1).
func (d *device) request(m *message, done func(*message)) *clientTx {
	tx := &clientTx{request: m, flow: d.outbound(), done: done}
	d.clientTxs[tx.key()] = tx
	tx.timeout = d.after(txTimeout, func() { d.abandon(tx, 408, "no response") })
	data := d.written(m)
	if d.tooLargeForUDP(tx.flow, data) {
		tx.flow.tcp = true
		m.set("Via", strings.Replace(m.get("Via"), "/UDP", "/TCP", 1))
		data = d.written(m)
	}
	d.transmit(tx, data, t1)
	return tx
}

const largeOverTCP habitName = "large-over-tcp"

func transportProcedure() procedure {
	return procedure{habits: map[habitName]habit{
		largeOverTCP: {"a request of more than 1,300 bytes goes over TCP on loopback too, though the client registered over UDP", "RFC 3261 18.1.1; pjsip"},
	}}
}

// tooLargeForUDP follows RFC 3261 18.1.1. Only of loopback is the MTU known.
func (d *device) tooLargeForUDP(f flow, data []byte) bool {
	const largestWhole = 1300
	return !f.tcp && f.esp == nil && len(data) > largestWhole && (d.does(largeOverTCP) || !f.remote.Addr().IsLoopback())
}

func (d *device) transmit(tx *clientTx, data []byte, interval time.Duration) {
	if err := d.send(tx.flow, tx.request, data); err != nil {
		tx.resend = d.after(0, func() { d.abandon(tx, 503, err.Error()) })
		return
	}
	if tx.flow.tcp {
		return
	}
	tx.resend = d.after(interval, func() {
		next := 2 * interval
		if tx.request.method != "INVITE" && (tx.proceeding || next > t2) {
			next = t2
		}
		d.transmit(tx, data, next)
	})
}

func (d *device) abandon(tx *clientTx, status int, reason string) {
	delete(d.clientTxs, tx.key())
	tx.finish(&message{status: status, reason: reason})
}

func (tx *clientTx) finish(final *message) {
	tx.resend.stop()
	tx.timeout.stop()
	tx.final = final
	tx.done(final)
}

func (d *device) receiveResponse(m *message) {
	_, method := m.cseq()
	tx := d.clientTxs[m.branch()+" "+method]
	if tx != nil && method == "REGISTER" {
		_, seenAs, stamped := strings.Cut(m.get("Via"), ";received=")
		seenAs, _, _ = strings.Cut(seenAs, ";")
		d.behindNAT = stamped && seenAs != d.transport.local.WithZone("").String()
	}
	switch {
	case tx == nil: // a repeat, for a transaction that has ended
	case tx.final != nil:
		if m.status >= 200 && tx.ack != nil && m.tag("To") == tx.final.tag("To") {
			d.sendACK(tx)
		}
	case m.status < 200:
		tx.proceeding = true
		if method == "INVITE" {
			tx.resend.stop()
			tx.timeout.stop()
			tx.background = tx.background || m.status == 180 // the user may give up a call that rings
		}
	case method == "INVITE":
		d.after(txTimeout, func() { delete(d.clientTxs, tx.key()) })
		if !m.succeeded() {
			ack := tx.sibling("ACK")
			ack.set("To", m.get("To"))
			d.acknowledge(tx, ack)
		}
		tx.finish(m)
	default:
		delete(d.clientTxs, tx.key())
		tx.finish(m)
	}
}

// acknowledge sends ack now, and again whenever the final response is repeated.
func (d *device) acknowledge(tx *clientTx, ack *message) {
	tx.ack = d.written(ack)
	d.sendACK(tx)
}

func (d *device) sendACK(tx *clientTx) {
	if err := d.send(tx.flow, tx.request, tx.ack); err != nil {
		d.trouble = fmt.Errorf("sending ACK: %w", err)
	}
}

// sibling builds a request that shares an INVITE's branch: its CANCEL, or the
// ACK of a refusal (RFC 3261 9.1, 17.1.1.3).
func (tx *clientTx) sibling(method string) *message {
	m := &message{method: method, uri: tx.request.uri}
	for _, h := range tx.request.headers {
		if slices.Contains([]string{"Via", "Route", "From", "To", "Call-ID"}, h.name) {
			m.add(h.name, h.value)
		}
	}
	number, _ := tx.request.cseq()
	m.add("CSeq", fmt.Sprintf("%d %s", number, method))
	m.add("Max-Forwards", maxForwards)
	return m
}
