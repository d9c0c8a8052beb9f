// Package media is the network's end of a call's media: its ports, the SDP
// that negotiates them, floor control and speech.
package media

import (
	"maps"
	"math/rand/v2"
	"net/netip"
	"time"

	"github.com/pion/sdp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// A session's ports are neighbours: RTP, RTCP and floor control.
const (
	floorOffset = 2
	blockLength = 3
)

// resting is how many blocks stay unused before one is used again, so that a
// call's late packets do not reach the next call.
const resting = 4

// Pool hands out media ports. They stay open between calls.
type Pool struct {
	// Scripted is true while a case plays the floor control server.
	Scripted bool
	// GrantInAnswer grants an implicit request in the SDP answer, where the offer allows that.
	GrantInAnswer bool
	// ClientOf returns the host of a session's signalling, and whether that shows a NAT.
	ClientOf func(*Session) (host netip.Addr, nat bool)
	// Blocked is told, once for a stream, that a NAT keeps the network from speaking first.
	Blocked func(error)

	composer compose.Composer
	lastSent time.Time
	pixit    *settings.PIXIT
	layer    *transport.Layer
	free     []uint16
	sessions map[uint16]*Session // by first port; a closed one stays, for its late packets
}

// NewPool returns a pool that opens ports within ss_media_ports as they are needed.
func NewPool(p *settings.PIXIT, layer *transport.Layer, composer compose.Composer) *Pool {
	return &Pool{pixit: p, layer: layer, composer: composer, sessions: map[uint16]*Session{},
		ClientOf: func(*Session) (netip.Addr, bool) { return netip.Addr{}, false }, Blocked: func(error) {}}
}

// Reset forgets the script and the closed sessions.
func (p *Pool) Reset() {
	p.Scripted, p.GrantInAnswer = false, false
	maps.DeleteFunc(p.sessions, func(_ uint16, s *Session) bool { return s.closed })
}

// Session is the media of one dialog.
type Session struct {
	// The client's ends, as negotiated. One that is not in use is not valid.
	Audio, Floor netip.AddrPort
	// Kind is the Floor Indicator's bit for the call, such as normal or emergency.
	Kind string
	// KindStated is true if a case has set Kind, and so expects it of the client too.
	KindStated bool
	// Implicit is true if the last answer accepted an implicit floor request.
	Implicit bool
	// WithholdAcks leaves a message that asks for a Floor Ack without one.
	WithholdAcks bool
	Keys         Keys

	pool        *Pool
	port        uint16
	id, version uint64
	described   string          // the last SDP that we sent
	lines       []sdp.MediaName // its media lines
	closed      bool
	control     control
	speech      speech
	ice         ice
	standby     standby
	paths       [2]path // of speech and of floor control
}

// Open returns a session with ports of its own.
func (p *Pool) Open() (*Session, error) {
	port, err := p.take()
	if err != nil {
		return nil, err
	}
	s := &Session{pool: p, port: port, id: uint64(rand.Uint32()), version: 1, Kind: "normal", Keys: noKeys{}}
	s.control.ssrc, s.control.priority, s.control.terms = rand.Uint32(), 1, firstTerms
	s.control.named = rand.Uint32()
	s.speech.ours, s.speech.theirs = defaultFormat, defaultFormat
	s.speech.ssrc, s.speech.sequence = rand.Uint32(), uint16(rand.Uint32())
	p.sessions[port] = s
	return s, nil
}

func (p *Pool) take() (uint16, error) {
	if len(p.free) <= resting {
		ports := p.pixit.MediaPorts
		port, err := p.layer.ListenMedia(p.pixit.Listen.Addr(), blockLength, ports.First, ports.Last)
		if err == nil || len(p.free) == 0 {
			return port, err
		}
	}
	port := p.free[0]
	p.free = p.free[1:]
	return port, nil
}

// Close gives the session's ports back.
func (s *Session) Close() {
	if !s.closed {
		s.closed = true
		s.pool.free = append(s.pool.free, s.port)
	}
}
