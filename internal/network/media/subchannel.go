package media

import (
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
)

// Subchannel is where an MBMS subchannel has its speech and its control messages.
type Subchannel struct{ Audio, Control netip.AddrPort }

// SendOn is Send over a subchannel.
func (s *Session) SendOn(to Subchannel, template string, values compose.Values) error {
	defer s.divert(to)()
	return s.Send(template, values)
}

// TalkOn is Talk over a subchannel.
func (s *Session) TalkOn(to Subchannel, first bool) error {
	defer s.divert(to)()
	return s.Talk(first)
}

// divert turns what is sent to a subchannel, in the format that bearers are
// announced with, and returns what turns it back.
func (s *Session) divert(to Subchannel) (restore func()) {
	audio, control, theirs, way, keys := s.Audio, s.Floor, s.speech.theirs, s.speech.direction, s.Keys
	s.Keys = bearerKeys{keys}
	s.Audio, s.Floor, s.speech.theirs, s.speech.direction = to.Audio, to.Control, defaultFormat, sendRecv
	return func() {
		s.Audio, s.Floor, s.speech.theirs, s.speech.direction, s.Keys = audio, control, theirs, way, keys
	}
}
