package refclient

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
)

func mediaProcedure() procedure { return join(sdpProcedure(), floorProcedure(), speechProcedure()) }

// mediaWish is what an offer asks for.
type mediaWish struct{ floorControl, implicitRequest bool }

// media is the media plane of one call.
type media struct {
	rtp, rtcp, floor *net.UDPConn
	closed           bool
	losses           map[mediaWay]recentLosses

	sessionID, version int64
	wish               mediaWish // of the last offer
	// The network's ends. One that is not in use is not valid.
	audioPeer, floorPeer netip.AddrPort
	payload              uint8
	queueing             bool

	priority    callkind.Priority
	broadcast   bool
	ssrc        uint32
	participant participant
	talk        talk
	keys        callKeys
}

func (d *device) openMedia() (*media, error) {
	floor, err := d.transport.bindUDP(0)
	if err != nil {
		return nil, fmt.Errorf("opening a floor control port: %w", err)
	}
	// RTP takes an even port and RTCP the next (RFC 3550 11).
	for range bindAttempts {
		one, err := d.transport.bindUDP(0)
		if err != nil {
			break
		}
		other, err := d.transport.bindUDP(portOf(one) ^ 1)
		if err != nil {
			d.transport.release(one)
			continue
		}
		if portOf(one)%2 == 1 {
			one, other = other, one
		}
		m := &media{rtp: one, rtcp: other, floor: floor, sessionID: time.Now().UnixMilli(), payload: offeredPayload, ssrc: rand.Uint32()}
		m.losses = map[mediaWay]recentLosses{}
		d.listen(m, floor, d.receiveFloor)
		d.listen(m, one, d.receiveSpeech)
		return m, nil
	}
	d.transport.release(floor)
	return nil, errors.New("no pair of ports is free for RTP and RTCP")
}

func (d *device) closeMedia(m *media) {
	d.leaveFloor(m)
	m.closed = true
	for _, socket := range []*net.UDPConn{m.rtp, m.rtcp, m.floor} {
		d.transport.release(socket)
	}
}

func portOf(conn *net.UDPConn) uint16 { return addrPort(conn.LocalAddr()).Port() }

// listen hands each datagram of a call's socket to the loop.
func (d *device) listen(m *media, conn *net.UDPConn, take func(*media, []byte)) {
	d.transport.listen(conn, func(data []byte) {
		d.carryMedia(m, mediaWay{conn, true}, func() {
			if !m.closed {
				take(m, d.opened(m, conn, data))
			}
		})
	})
}

// mediaChanged tells the floor participant the priority of the call that it is
// in, and whether that is a broadcast.
func (d *device) mediaChanged(m *media, priority callkind.Priority, broadcast bool) {
	m.priority, m.broadcast = priority, broadcast
}
