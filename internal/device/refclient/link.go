package refclient

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const (
	// mostLosses is how many datagrams one exchange may lose. A floor participant
	// sends a message three times in all, so no client survives a third.
	mostLosses = 2
	// mediaExchange is how many datagrams in a row count as one exchange on a
	// media port: three rounds of a Floor Release, its Floor Ack and a Floor Idle.
	mediaExchange = 9
)

// link spoils the client's datagrams as ref_loss, ref_duplicates and ref_delay
// say. TCP hides all of that from SIP, so it is left alone.
type link struct {
	settings.Link
	// Speech has dice of its own, since its number of packets varies from run to run.
	control, speech *rand.Rand
}

func newLink(items settings.Link) link {
	dice := func(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(uint64(items.RefSeed), stream)) }
	return link{items, dice(1), dice(2)}
}

// fate returns the delay of each copy of a datagram that arrives.
func (l link) fate(dice *rand.Rand, mayLose bool) []time.Duration {
	lost, doubled := dice.IntN(100) < l.RefLoss, dice.IntN(100) < l.RefDuplicates
	delay := func() time.Duration { return time.Duration(dice.Int64N(int64(l.RefDelay) + 1)) }
	switch {
	case lost && mayLose:
		return nil
	case doubled:
		return []time.Duration{delay(), delay()}
	}
	return []time.Duration{delay()}
}

// patience stretches a wait of the client's own that several exchanges must fit in.
func (l link) patience(usual time.Duration) time.Duration {
	if l.Impaired() {
		return 4 * usual
	}
	return usual
}

// carrySIP calls arrive for each copy of m that crosses the link. An exchange is
// a request with its responses, and an INVITE's ACK and CANCEL.
func (d *device) carrySIP(m *message, arrive func()) {
	number, _ := m.cseq()
	exchange := fmt.Sprint(m.get("Call-ID"), " ", m.tag("From"), " ", number)
	delays := d.link.fate(d.link.control, d.losses[exchange] < mostLosses)
	if delays == nil {
		d.losses[exchange]++
		d.after(2*txTimeout, func() { delete(d.losses, exchange) })
	}
	for _, delay := range delays {
		d.after(delay, arrive)
	}
}

// send sends data, which is request or a response to it.
func (d *device) send(f flow, request *message, data []byte) error {
	if d.breakdown.mute {
		return nil
	}
	defer d.count()
	if f.tcp || !d.link.Impaired() {
		return d.transport.send(f, data)
	}
	d.carrySIP(request, func() { _ = d.transport.send(f, data) }) // a failure is one more loss
	return nil
}

func (d *device) receiveOverLink(m *message, from flow) {
	if d.count(); d.breakdown.deaf {
		return
	}
	if from.tcp || !d.link.Impaired() {
		d.receive(m, from)
		return
	}
	d.carrySIP(m, func() { d.receive(m, from) })
}

// recentLosses has a bit for each of the latest datagrams, set if it was lost.
type recentLosses uint16

func (r recentLosses) count() (n int) {
	for i := range mediaExchange {
		n += int(r >> i & 1)
	}
	return n
}

// mediaWay is the datagrams that share a count of losses: all of floor
// control, or one direction of speech.
type mediaWay struct {
	conn     *net.UDPConn
	incoming bool
}

// carryMedia calls arrive for each copy of a datagram that crosses the link.
func (d *device) carryMedia(m *media, way mediaWay, arrive func()) {
	if !d.link.Impaired() {
		arrive()
		return
	}
	dice := d.link.speech
	if way.conn == m.floor {
		dice, way.incoming = d.link.control, false
	}
	delays := d.link.fate(dice, m.losses[way].count() < mostLosses)
	if m.losses[way] <<= 1; delays == nil {
		m.losses[way] |= 1
	}
	for _, delay := range delays {
		d.after(delay, arrive)
	}
}

// sendMedia sends a datagram, which like any other may be lost.
func (d *device) sendMedia(m *media, conn *net.UDPConn, to netip.AddrPort, data []byte) {
	if d.breakdown.mute {
		return
	}
	if conn == m.floor {
		defer d.count()
	}
	data = d.sealed(m, conn, data)
	d.carryMedia(m, mediaWay{conn: conn}, func() { _, _ = conn.WriteToUDPAddrPort(data, to) })
}
